import { checkElement, elementType } from "./dtype.js";
import { RankwiseTypeError } from "./errors.js";
import { mayOverlap, traverse } from "./traversal.js";
import type { View } from "./view.js";

/** Copies a block of `rows` by `columns` elements. See `BlockVisitor` for the positions and steps. */
export type CopyLoop<To, From> = (
  to: To,
  toAt: number,
  toDown: number,
  toAcross: number,
  from: From,
  fromAt: number,
  fromDown: number,
  fromAcross: number,
  rows: number,
  columns: number,
) => void;

/**
 * The inner loops of one dtype. They are generated for each, because a loop that has met more than
 * four kinds of typed array runs ten times slower or worse.
 */
export interface Loops<S, Stored> {
  fill(to: S, at: number, down: number, across: number, rows: number, columns: number, value: Stored): void;
  /** How many leading elements of two runs are `===`. */
  match(a: S, aAt: number, aStep: number, b: S, bAt: number, bStep: number, count: number): number;
  copy: CopyLoop<S, S>;
  /** For number dtypes, which convert to each other by way of float64. */
  widen?: CopyLoop<Float64Array, S>;
  narrow?: CopyLoop<S, Float64Array>;
}

/** From this length on, the engine's own `fill` and `set` beat a loop. */
const NATIVE_RUN = 64;

/** Holds one block on its way between two dtypes. It fits in the fastest cache. */
const staging = new Float64Array(2048);

/** Stores `value` in every element of `target`. */
export function fill(target: View, value: unknown): void {
  checkElement(target.dtype, value);
  const { loops } = target;
  const storage = target.storage as unknown[];
  const stored = target.dtype === "bool" ? Number(value) : value;
  if (target.order) storage.fill(stored);
  else {
    traverse([target], (rows, columns, at, down, across) => {
      if (across[0] !== 1 || columns < NATIVE_RUN) loops.fill(storage, at[0]!, down[0]!, across[0]!, rows, columns, stored);
      else for (let p = at[0]!; rows > 0; rows--, p += down[0]!) storage.fill(stored, p, p + columns);
    });
  }
}

/** Checks that every element of `source` can be stored in `dtype`. */
export function checkConvertible(source: View, dtype: View["dtype"]): void {
  if (dtype === "generic") return;
  if (source.dtype === "generic") for (const [index, value] of source.entries()) checkElement(dtype, value, index);
  else if (elementType(source.dtype) !== elementType(dtype)) {
    throw new RankwiseTypeError("DTYPE_MISMATCH", `cannot convert dtype ${source.dtype} to ${dtype}: use map`);
  }
}

/** Copies `source` to `target`, by position. Their shapes match and their elements convert. */
export function copy(target: View, source: View): void {
  if (target.size === 0) return;
  if (mayOverlap(target, source)) source = source.clone();
  const same = target.dtype === source.dtype;
  const typed = target.dtype !== "generic";
  if (typed === (source.dtype === "generic")) {
    const values = source.values();
    target.fillWith(() => values.next().value);
    return;
  }
  const to = target.storage as Float64Array;
  const from = source.storage as Float64Array;
  const { narrow } = target.loops;
  const { widen } = source.loops;
  const direct =
    same || !narrow ? target.loops.copy : source.dtype === "float64" ? narrow : target.dtype === "float64" && widen!;
  traverse(
    [target, source],
    (rows, columns, at, down, across) => {
      let t = at[0]!;
      let f = at[1]!;
      if (same && typed && columns >= NATIVE_RUN && across[0] === 1 && across[1] === 1) {
        for (; rows > 0; rows--, t += down[0]!, f += down[1]!) to.set(from.subarray(f, f + columns), t);
      } else if (direct) {
        direct(to, t, down[0]!, across[0]!, from, f, down[1]!, across[1]!, rows, columns);
      } else {
        widen!(staging, 0, columns, 1, from, f, down[1]!, across[1]!, rows, columns);
        narrow!(to, t, down[0]!, across[0]!, staging, 0, columns, 1, rows, columns);
      }
    },
    direct ? Infinity : staging.length,
  );
}
