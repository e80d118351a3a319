/** The stable reason of a {@link RankwiseRangeError}: a value of the right kind does not fit. */
export type RangeErrorCode =
  | "INDEX_OUT_OF_BOUNDS"
  | "RANGE_OUT_OF_BOUNDS"
  | "INVALID_RANGE"
  | "INVALID_SHAPE"
  | "INVALID_AXIS"
  | "INVALID_ORDER"
  | "SHAPE_MISMATCH"
  | "TOO_LARGE"
  | "INVALID_FILE"
  | "OVERFLOW"
  | "DIVISION_BY_ZERO"
  | "NOT_FINITE"
  | "SINGULAR"
  | "NOT_SYMMETRIC"
  | "NOT_POSITIVE_DEFINITE"
  | "NO_CONVERGENCE";

/** The stable reason of a {@link RankwiseTypeError}: a value is of the wrong kind. */
export type TypeErrorCode =
  "INVALID_ARGUMENT" | "RANK_MISMATCH" | "DTYPE_MISMATCH" | "UNSUPPORTED_DTYPE" | "VERSION_MISMATCH";

/**
 * A `RangeError` with a `code` that never changes between releases.
 * @example
 * try {
 *   Array1D.zeros([2]).get(2);
 * } catch (error) {
 *   if (error instanceof RankwiseRangeError) console.log(error.code); // INDEX_OUT_OF_BOUNDS
 * }
 */
export class RankwiseRangeError extends RangeError {
  declare readonly code: RangeErrorCode;

  constructor(code: RangeErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/**
 * A `TypeError` with a `code` that never changes between releases.
 * @example
 * try {
 *   Array1D.from(JSON.parse('["one"]') as number[]);
 * } catch (error) {
 *   if (error instanceof RankwiseTypeError) console.log(error.code); // DTYPE_MISMATCH
 * }
 */
export class RankwiseTypeError extends TypeError {
  declare readonly code: TypeErrorCode;

  constructor(code: TypeErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Text in quotes, with the characters escaped that could steer a terminal, hide, or reorder a line. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (char) =>
    char.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}

/** A key that only the arrays of this copy of the package have. */
export const OWN = /* @__PURE__ */ Symbol();

/** Any value as short text for a message. It never runs the value's own code. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === "string") return quoted(value.slice(0, 60));
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value) && value.length <= 16 && depth < 2) {
    return `[${Array.from(value, (item) => show(item, depth + 1)).join(", ")}]`;
  }
  if (Object(value) !== value) return String(value);
  const isForeign = "holdsNumbers" in (value as object) && !(OWN in (value as object));
  return isForeign ? "an array of another copy of rankwise; two copies are loaded" : {}.toString.call(value);
}

/** The error for an argument of the wrong kind. */
export function invalidArgument(expected: string, value: unknown): RankwiseTypeError {
  return new RankwiseTypeError("INVALID_ARGUMENT", `expected ${expected}, got ${show(value)}`);
}

/** Checks that there is one of something for each axis. */
export function checkCount(rank: number, what: string, count: number): void {
  if (count !== rank) {
    throw new RankwiseTypeError("RANK_MISMATCH", `expected ${rank} ${what}, one for each axis, got ${count}`);
  }
}

/** Checks that `list` is an array with one item for each axis. */
export function listOf(rank: number, what: string, list: unknown): unknown[] {
  if (!Array.isArray(list)) throw invalidArgument(`a list of ${what}`, list);
  checkCount(rank, what, list.length);
  return [...(list as unknown[])];
}
