import { serveJob } from "../excel/background";
import { runNamedJob } from "./jobs/jobs";

serveJob(runNamedJob);
