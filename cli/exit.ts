// How the command ends.

import { GeneratorError } from "../generator/errors.js";

export const OUT_OF_DATE = 1;
const FAILED = 2;

/** Prints an error and sets the exit code. A user's mistake gets no stack trace. */
export function fail(error: unknown): void {
  console.error(error instanceof GeneratorError ? `rankwise: ${error.message}` : error);
  process.exitCode = FAILED;
}
