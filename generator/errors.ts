/**
 * A fault in the config, the arguments or the output folder. Its message is meant for the user as it is.
 * @example
 * const fault: unknown = await generate({ out: "src/arrays", ranks: [99] }).catch((error: unknown) => error);
 * fault instanceof GeneratorError; // true
 */
export class GeneratorError extends Error {
  override readonly name = "GeneratorError";
}

/** The `code` of a file system error. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
