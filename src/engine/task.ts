export interface Progress {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

/** Long work that pauses every few milliseconds, so that its caller can report progress, yield a thread or give up. */
export type Task<Result> = Generator<Progress, Result, void>;

/** Runs a task to its end. */
export function complete<Result>(task: Task<Result>, onProgress?: (progress: Progress) => void): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}
