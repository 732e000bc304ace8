import type { Diagnostic } from "./diagnostic";
import type { ParameterName } from "./smile/parameters";

let wording = ({ code, figures }: Diagnostic): string => `${code} ${JSON.stringify(figures)}`;
let naming = (parameter: ParameterName): string => JSON.stringify(parameter);

/** An `Error` must have its message when it is made, and the layers that make one know no words: `io` lends them. */
export function wordErrorsWith(describe: typeof wording, nameParameter: typeof naming): void {
  wording = describe;
  naming = nameParameter;
}

/** An error that is no defect of ours. A host that has its own names for the options words `diagnostic` again. */
export class SeqsError extends Error {
  readonly diagnostic?: Diagnostic;

  constructor(problem: Diagnostic | string) {
    super(typeof problem === "string" ? problem : wording(problem));
    if (typeof problem !== "string") this.diagnostic = problem;
  }
}

/** The caller's input is wrong. The message names the value and the remedy; a cell shows it as #VALUE!. */
export class InputError extends SeqsError {
  override readonly name: string = "InputError";
}

/** The input is valid but the question has no answer; a cell shows it as #N/A. */
export class NoAnswerError extends SeqsError {
  override readonly name: string = "NoAnswerError";
}

/** Smile parameters that describe no distribution. `parameter` is the model-table column at fault, such as `KnotL2`. */
export class ParameterError extends InputError {
  override readonly name: string = "ParameterError";

  readonly parameter: string;

  constructor(parameter: ParameterName | string, problem: Diagnostic | string) {
    super(problem);
    this.parameter = typeof parameter === "string" ? parameter : naming(parameter);
  }
}

/** A chain lacks a fact, or leaves it in doubt. `option` settles it, with one of `choices` where there is a list. */
export class MissingFactError extends InputError {
  override readonly name: string = "MissingFactError";

  constructor(
    readonly option: string,
    problem: Diagnostic | string,
    readonly choices: readonly string[] = [],
  ) {
    super(problem);
  }
}

/** What an error says, to stand among another diagnostic's figures. */
export function causeOf({ diagnostic, message }: SeqsError): Diagnostic {
  return diagnostic ?? { code: "text", severity: "error", place: {}, figures: { text: message } };
}

/** The work's result, or undefined if it ends in an error that is no defect. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SeqsError) return undefined;
    throw error;
  }
}
