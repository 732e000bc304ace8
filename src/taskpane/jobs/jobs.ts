/** Everything that the pane does off the page's thread. */
import type { ModelTable } from "../../domain/model/table";
import { utcOffsetOn } from "../../domain/time/zones";
import { SeqsError } from "../../engine/errors";
import type { Job } from "../../excel/background";
import type { Call } from "../../excel/long-calls";
import { type Watch, pace } from "../../excel/pace";
import { findFunction } from "../../functions/registry";
import { startFunction } from "../../functions/runtime/run";
import { type Cell, type Grid, isCellError } from "../../io/cells";
import { nextSampleChain, sampleBook, sampleChain } from "../../io/sample";
import { loadModel } from "../../io/model-table/load";
import { writeModel } from "../../io/model-table/write";
import { readFile } from "../../io/files/read-file";
import { writeCsv } from "../../io/files/write-csv";
import { describeError } from "../../io/messages/describe";
import { settingsOf } from "../state/options";
import { PANE_VOICE, voiceOf } from "../voice";
import { assess } from "./assessment";
import { readSource } from "./chain-view";
import { polishFit, previewFit, wholeFit } from "./fits";
import { type PackedChain, packChain } from "./packed";
import { tidyOf } from "./reading";
import type { ChainProblem, ChainRequest } from "./types";
import { volMap } from "./vol-map";

/** A worksheet function, so that the pane's figures are the sheet's. An error that spoils all of it is thrown. */
async function call({ name, given }: Call, watch: Watch): Promise<Cell[][]> {
  const result = await pace(startFunction(findFunction(name)!, given, voiceOf(name)), watch);
  const [[first]] = result;
  if (result.length === 1 && result[0].length === 1 && isCellError(first))
    throw new Error(first.message ?? first.error);
  return result;
}

async function callForModel(request: Call, watch: Watch): Promise<{ cells: Grid; table: ModelTable }> {
  const cells = await call(request, watch);
  return { cells, table: loadModel(cells).table };
}

async function read(request: ChainRequest, watch: Watch): Promise<{ chain?: PackedChain; problem?: ChainProblem }> {
  const { chain, problem } = await readSource(request, watch);
  return { chain: chain && packChain(chain), problem };
}

/** Code runs several times slower the first time, so the sample goes the way that the user's first file will. */
async function warmUp(_: undefined, watch: Watch): Promise<void> {
  const content = new TextEncoder().encode(writeCsv(sampleChain()));
  const source = { id: 0, content, reading: {}, exclusions: new Map() };
  await read(source, watch);
  // Many files give their time with a zone, and the browser is slow to load its table of them.
  utcOffsetOn("America/New_York", 0);
  const request = { source, settings: settingsOf({}), tenor: 1 / 12 };
  await previewFit(request, watch);
  await wholeFit(request, watch);
}

/** Reading a model builds and checks every smile. */
async function model(cells: Grid): Promise<{ table?: ModelTable; problem?: string }> {
  try {
    return { table: loadModel(cells).table };
  } catch (error) {
    if (error instanceof SeqsError) return { problem: describeError(error, PANE_VOICE) };
    throw error;
  }
}

const JOBS = {
  warmUp,
  sample: async (): Promise<Grid> => sampleChain(),
  nextSample: async (): Promise<Grid> => nextSampleChain(),
  sampleBook: async (): Promise<Grid> => sampleBook(),
  file: (bytes: Uint8Array) => readFile(bytes),
  read,
  model,
  tidy: async (request: ChainRequest) => JSON.stringify(await tidyOf(request)),
  preview: previewFit,
  fit: wholeFit,
  polish: polishFit,
  assess,
  volMap: (request: Parameters<typeof volMap>[0], watch: Watch) => pace(volMap(request), watch),
  call,
  callForModel,
  mark: ({ table, marks }: { table: ModelTable; marks: Grid }, watch: Watch) =>
    callForModel({ name: "MARK", given: [writeModel(table), marks] }, watch),
};

export type JobName = keyof typeof JOBS;
export type JobRequest<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobReply<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export interface NamedRequest {
  readonly name: JobName;
  readonly request: unknown;
}

// `runJob` has matched the request with the job's name.
export const runNamedJob: Job<NamedRequest, unknown> = ({ name, request }, watch) =>
  (JOBS[name] as Job<unknown, unknown>)(request, watch);
