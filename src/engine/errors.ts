/** The caller's input is wrong. The message names the value and the remedy; a cell shows it as #VALUE!. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** The input is valid but the question has no answer; a cell shows it as #N/A. */
export class NoAnswerError extends Error {
  override readonly name: string = "NoAnswerError";
}

/** Smile parameters that describe no distribution. `parameter` is the model-table column at fault, such as `KnotL2`. */
export class ParameterError extends InputError {
  override readonly name: string = "ParameterError";

  constructor(
    readonly parameter: string,
    message: string,
  ) {
    super(message);
  }
}

/** A number as a message shows it. */
export function brief(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** A chain lacks a fact, or leaves it in doubt. `option` settles it, with one of `choices` where there is a list. */
export class MissingFactError extends InputError {
  override readonly name: string = "MissingFactError";

  constructor(
    readonly option: string,
    message: string,
    readonly choices: readonly string[] = [],
  ) {
    super(message);
  }
}
