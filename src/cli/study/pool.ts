import { setFlagsFromString } from "node:v8";
import { Worker, parentPort } from "node:worker_threads";
import type { CurveFit } from "../../engine/calibration/result";
import { type FileJob, type FileResult, type Job, type RefitJob, runJob } from "./jobs";

/** How many jobs a worker may be ahead of the oldest unfinished one. Their results wait in memory for their turn. */
const LEAD = 4;

/** A worker's side of the pool. */
export function serveJobs(): void {
  parentPort!.on("message", async (job: Job) => parentPort!.postMessage(await runJob(job)));
}

/** Runs jobs on some threads, or on this one if the size is 1. A job that throws or ends its thread gives an error. */
export class Pool {
  private readonly idle: Worker[] = [];
  private readonly all = new Set<Worker>();
  private readonly waiting: (() => void)[] = [];
  private busy = 0;

  constructor(private readonly size: number) {
    // Left alone, V8 lets the garbage of finished files grow to four times the live heap in every thread.
    setFlagsFromString("--heap-growing-percent=30");
  }

  /** The results in the jobs' order, so that nothing depends on the number of threads. */
  results(jobs: Iterable<FileJob>): AsyncGenerator<[FileJob, FileResult | Error]>;
  results(jobs: Iterable<RefitJob>): AsyncGenerator<[RefitJob, CurveFit | Error]>;
  async *results(jobs: Iterable<Job>): AsyncGenerator<[Job, unknown]> {
    const started: Promise<[Job, unknown]>[] = [];
    for (const job of jobs) {
      started.push(this.run(job).then((result) => [job, result]));
      if (started.length > LEAD * (this.size - 1)) yield await started.shift()!;
    }
    while (started.length > 0) yield await started.shift()!;
  }

  async close(): Promise<void> {
    this.waiting.length = 0;
    await Promise.all([...this.all].map((worker) => worker.terminate()));
  }

  private async run(job: Job): Promise<unknown> {
    if (this.size === 1) return runJob(job).catch((error: Error) => error);
    if (this.busy < this.size) this.busy++;
    else await new Promise<void>((resume) => this.waiting.push(resume));
    const result = await this.send(job);
    const next = this.waiting.shift();
    if (next) next();
    else this.busy--;
    return result;
  }

  private send(job: Job): Promise<unknown> {
    // The command is one bundle, which serves jobs when it finds itself on a worker's thread.
    const worker = this.idle.pop() ?? new Worker(__filename);
    this.all.add(worker);
    return new Promise((resolve) => {
      const answered = (result: unknown) => {
        this.idle.push(worker.off("error", resolve));
        resolve(result);
      };
      worker.once("message", answered).once("error", resolve).postMessage(job);
    });
  }
}
