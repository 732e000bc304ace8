import { useEffect, useState } from "react";
import { inBackground } from "../../excel/background";
import type { Watch } from "../../excel/pace";
import { messageOf } from "../state/store";
import type { JobName, JobReply, JobRequest, NamedRequest } from "./jobs";

const background = inBackground<NamedRequest, unknown>(
  () => new Worker("taskpane-worker.js"),
  async (request, watch) => (await import("./jobs")).runNamedJob(request, watch),
);

/** Runs one of `JOBS` off the page's thread. */
export function runJob<Name extends JobName>(
  name: Name,
  request: JobRequest<Name>,
  watch: Watch = {},
): Promise<JobReply<Name>> {
  return background({ name, request }, watch) as Promise<JobReply<Name>>;
}

export interface Outcome<Result> {
  /** The last result, which stays while the next is worked out. */
  readonly result?: Result;
  readonly error?: string;
  readonly busy: boolean;
}

/** Runs `work` whenever it changes, and cancels the run before. Make it with `useCallback`. */
export function useWork<Result>(work: (watch: Watch) => Promise<Result>): Outcome<Result> {
  const [settled, setSettled] = useState<{ work?: unknown; result?: Result; error?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    work({ signal }).then(
      (result) => signal.aborted || setSettled({ work, result }),
      (error) => signal.aborted || setSettled({ work, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [work]);
  return { result: settled.result, error: settled.error, busy: settled.work !== work };
}
