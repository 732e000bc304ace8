import { writeFileSync } from "node:fs";
import path from "node:path";
import { referencePage } from "./page";

writeFileSync(path.resolve(__dirname, "../../docs/functions.md"), referencePage());
