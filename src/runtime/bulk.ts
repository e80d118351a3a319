import { elementType } from "./dtype-table.js";
import { checkElement, storageClassOf, type AnyStorage, type Dtype, type TypedDtype } from "./dtype.js";
import { RankwiseTypeError } from "./errors.js";
import { sameList, broadcastLayout, type Layout } from "./layout.js";
import { checkWhole } from "./storage.js";
import { traverse } from "./traversal.js";
import type { View } from "./view.js";

/**
 * The inner loops of one dtype. They are generated for each, because a loop that has met more than
 * four kinds of typed array runs ten times slower or worse. A block of `rows` by `columns` elements
 * starts at position `at`, and moves by `down` from row to row and by `step` from column to column.
 */
export interface Loops<S, Stored> {
  fill(to: S, toAt: number, toDown: number, toStep: number, value: Stored, rows: number, columns: number): void;
  // prettier-ignore
  copy(
    to: S, toAt: number, toDown: number, toStep: number,
    from: S, fromAt: number, fromDown: number, fromStep: number,
    rows: number, columns: number,
  ): void;
  /** How many leading elements of two runs are `===`. */
  match(a: S, aAt: number, aStep: number, b: S, bAt: number, bStep: number, count: number): number;
}

/** From this length on, the engine's own `fill` and `set` beat a loop. */
const NATIVE_RUN = 128;

/** How many elements convert at a time, so that they stay in the fastest cache. */
const STAGED = 2048;
const staging = [new ArrayBuffer(8 * STAGED), new ArrayBuffer(8 * STAGED)];

/** Stores `value` in every element of `target`. */
export function fill(target: View, value: unknown): void {
  checkElement(target.dtype, value);
  checkWhole(target);
  const storage = target.storage as unknown[];
  const stored = target.dtype === "bool" ? Number(value) : value;
  traverse([target], (rows, columns, at, down, step) => {
    let t = at[0]!;
    if (step[0] !== 1 || columns < NATIVE_RUN) target.loops.fill(storage, t, down[0]!, step[0]!, stored, rows, columns);
    else for (; rows > 0; rows--, t += down[0]!) storage.fill(stored, t, t + columns);
  });
}

/** Checks that every element of `source` can be stored in `dtype`. */
export function checkConvertible(source: View, dtype: Dtype): void {
  if (dtype === "generic") return;
  if (source.dtype === "generic") for (const [index, value] of source.entries()) checkElement(dtype, value, index);
  else if (elementType(source.dtype) !== elementType(dtype)) {
    throw new RankwiseTypeError("DTYPE_MISMATCH", `cannot convert dtype ${source.dtype} to ${dtype}: use map`);
  }
}

/** Copies a block. Runs go to the engine's `set`, which also converts; anything else must be of one dtype. */
// prettier-ignore
export function copyBlock(
  loops: View["loops"],
  to: AnyStorage, toAt: number, toDown: number, toStep: number,
  from: AnyStorage, fromAt: number, fromDown: number, fromStep: number,
  rows: number, columns: number,
): void {
  if (toStep !== 1 || fromStep !== 1 || columns < NATIVE_RUN || Array.isArray(to)) {
    loops.copy(to, toAt, toDown, toStep, from, fromAt, fromDown, fromStep, rows, columns);
  } else for (; rows > 0; rows--, toAt += toDown, fromAt += fromDown) {
    (to as Uint8Array).set((from as Uint8Array).subarray(fromAt, fromAt + columns), toAt);
  }
}

/** Copies between typed dtypes: each side's own loop does its strides, and the engine converts in between. */
function convert(target: View, source: View, layouts: Layout[]): void {
  const [gathered, converted] = [source, target].map(
    ({ dtype }, n) => new (storageClassOf(dtype as TypedDtype))(staging[n]!, 0, STAGED) as Uint8Array,
  ) as [Uint8Array, Uint8Array];
  traverse(
    layouts,
    (rows, columns, at, down, step) => {
      copyBlock(source.loops, gathered, 0, columns, 1, source.storage, at[1]!, down[1]!, step[1]!, rows, columns);
      converted.set(gathered.subarray(0, rows * columns));
      copyBlock(target.loops, target.storage, at[0]!, down[0]!, step[0]!, converted, 0, columns, 1, rows, columns);
    },
    STAGED,
  );
}

/** Copies `source` to `target`, by position. The source broadcasts to the target, their elements convert, and they do not overlap. */
export function copy(target: View, source: View): void {
  checkWhole(target);
  checkWhole(source);
  const layouts = [target, broadcastLayout(source, target.shape)];
  const isPlain = target.dtype === "generic" || source.dtype === "generic";
  // One long run goes to the engine, whatever the dtypes.
  const isRun = target.order && target.size >= NATIVE_RUN && sameList(target.strides, layouts[1]!.strides);
  if (target.dtype === source.dtype || (isRun && !isPlain)) {
    traverse(layouts, (rows, columns, at, down, step) => {
      copyBlock(
        target.loops,
        target.storage,
        at[0]!,
        down[0]!,
        step[0]!,
        source.storage,
        at[1]!,
        down[1]!,
        step[1]!,
        rows,
        columns,
      );
    });
  } else if (isPlain) {
    const { offset, strides } = layouts[1]!;
    const { bases } = target;
    target.fillWith((...index) =>
      source.read(index.reduce((at, i, axis) => at + (i - bases[axis]!) * strides[axis]!, offset)),
    );
  } else convert(target, source, layouts);
}
