import { serveJob } from "./background";
import { runCall } from "./long-calls";

serveJob(runCall);
