import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PICTURES } from "./pictures";

const FOLDER = path.resolve(__dirname, "../../docs/pictures");

mkdirSync(FOLDER, { recursive: true });
for (const [name, draw] of Object.entries(PICTURES)) writeFileSync(path.join(FOLDER, name), draw());
