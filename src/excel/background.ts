import { type Remote, expose, proxy, wrap } from "comlink";
import type { Progress } from "../engine/task";
import type { Watch } from "./pace";

/** Work that can run on either thread. Its request and its reply are plain data. */
export type Job<Request, Reply> = (request: Request, watch: Watch) => Promise<Reply>;

interface Service {
  listen(listener: (id: number, progress: Progress) => void): void;
  run(id: number, request: unknown): Promise<unknown>;
  cancel(id: number): void;
}

/** The worker's side: answers the requests of `inBackground`. */
export function serveJob<Request, Reply>(job: Job<Request, Reply>): void {
  const running = new Map<number, AbortController>();
  let report: (id: number, progress: Progress) => void = () => undefined;
  expose({
    listen: (listener) => void (report = listener),
    cancel: (id) => running.get(id)?.abort(),
    run(id, request) {
      const controller = new AbortController();
      running.set(id, controller);
      const watch: Watch = { signal: controller.signal, onProgress: (progress) => report(id, progress) };
      return job(request as Request, watch).finally(() => running.delete(id));
    },
  } satisfies Service);
}

/** A host that blocks workers may say nothing at all. */
const START_MILLISECONDS = 15_000;

/** Starts a worker. `lost` is told if it fails, whether at the start or later. */
function connect(
  startWorker: () => Worker,
  listener: (id: number, progress: Progress) => void,
  lost: () => void,
): Remote<Service> {
  const worker = startWorker();
  const service = wrap<Service>(worker);
  const giveUp = (): void => {
    clearTimeout(timer);
    worker.terminate();
    lost();
  };
  const timer = setTimeout(giveUp, START_MILLISECONDS);
  worker.addEventListener("error", giveUp);
  void service.listen(proxy(listener)).then(() => clearTimeout(timer));
  return service;
}

/**
 * The page's side: a job that runs in a worker, started on first use. If the worker cannot start or dies, the requests
 * under way and all later ones run on this thread instead.
 */
export function inBackground<Request, Reply>(
  startWorker: () => Worker,
  inline: Job<Request, Reply>,
): Job<Request, Reply> {
  const pending = new Map<number, { watch: Watch; runInline: () => void }>();
  let service: Remote<Service> | undefined;
  let failed = false;
  let lastId = 0;

  function fallBack(): void {
    failed = true;
    for (const { runInline } of pending.values()) runInline();
    pending.clear();
  }

  return (request, watch) =>
    new Promise((resolve, reject) => {
      const { signal } = watch;
      signal?.throwIfAborted();
      const runInline = (): void => void inline(request, watch).then(resolve, reject);
      if (failed) return runInline();

      const id = ++lastId;
      pending.set(id, { watch, runInline });
      try {
        service ??= connect(startWorker, (call, progress) => pending.get(call)?.watch.onProgress?.(progress), fallBack);
      } catch {
        return fallBack();
      }
      const cancel = (): void => {
        if (pending.delete(id)) void service?.cancel(id);
        reject(signal?.reason);
      };
      signal?.addEventListener("abort", cancel);
      void (service.run(id, request) as Promise<Reply>).then(resolve, reject).finally(() => {
        pending.delete(id);
        signal?.removeEventListener("abort", cancel);
      });
    });
}
