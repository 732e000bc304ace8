import type { Progress, Task } from "../engine/task";

export interface Watch {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

const SLICE_MILLISECONDS = 20;

/** Lets the thread's other work run. Unlike a timer, a message is not throttled while the pane is hidden. */
function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Runs a task in short slices, so that its thread stays responsive and can be told to stop. */
export async function pace<Result>(task: Task<Result>, { signal, onProgress }: Watch = {}): Promise<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const end = performance.now() + SLICE_MILLISECONDS;
    let step = task.next();
    while (!step.done && performance.now() < end) step = task.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
    await breathe();
  }
}
