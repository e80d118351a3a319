// The distinct elements of an array, and tests against them. 0 equals -0.

import { viewOf } from "../../dynamic/arguments.js";
import { isPrimitive, vectorOn } from "../../dynamic/lists.js";
import type { AnyList, Beside, ItemIn, Made } from "../../dynamic/operand-types.js";
import { boundOf, orderOf, sortStretch } from "../../dynamic/ordering.js";
import { converted, create } from "../../dynamic/results.js";
import { flagOf } from "../../runtime/options.js";
import type { AnyView } from "../../runtime/types.js";
import { View } from "../../runtime/view.js";
import { keysOf } from "../lanes.js";
import { memberOptions, uniqueOptions } from "../options.js";
import { writtenBeside } from "../promotion.js";
import type { Result } from "../result.js";
import { gatherFrom } from "./positions.js";
import { mapValues, type Indices, type Sortable } from "./sorting.js";

type Values<A> = Result<AnyView<ItemIn<A>>, "flatCopy", A>;
type Numbers = Made<1, number, "float64">;

interface Groups {
  readonly view: View;
  /** The places in index order of the elements, sorted, and where each run of equal ones starts among those. */
  readonly order: Uint32Array;
  readonly starts: Uint32Array;
  readonly values: View;
}

function groupsOf(a: unknown, equalNaN = false): Groups {
  const view = viewOf(a);
  const [order, keys] = [orderOf(keysOf(view), view.size), keysOf(view)];
  const all = new Uint32Array(view.size);
  let count = 0;
  for (let n = 0; n < order.length; n++) {
    const [key, before] = [keys[order[n]!], keys[order[n > 0 ? n - 1 : 0]!]];
    if (n === 0 || (key !== before && !(equalNaN && key !== key && before !== before))) all[count++] = n;
  }
  const [starts, values] = [all.subarray(0, count), create(view, view.dtype, { shape: [count], bases: [0] })];
  gatherFrom(
    values,
    0,
    1,
    view.order === "c" ? view : converted(view),
    0,
    starts.map((it) => order[it]!),
  );
  return { view, order, starts, values };
}

const numbersOf = ({ view, starts }: Groups, numberOf: (start: number, n: number) => number): View => {
  const numbers = new Float64Array(starts.length);
  for (let n = 0; n < numbers.length; n++) numbers[n] = numberOf(starts[n]!, n);
  return vectorOn(numbers, view);
};

const countsOf = (it: Groups): View => numbersOf(it, (start, n) => (it.starts[n + 1] ?? it.view.size) - start);

function inverseOf({ view, order, starts }: Groups): View {
  const result = create(view, "float64", view);
  const storage = result.storage as Float64Array;
  for (let n = 0, group = -1; n < order.length; n++) storage[order[n]!] = group += Number(starts[group + 1] === n);
  return result;
}

/**
 * The distinct elements in rising order, as a vector. As in NumPy, all NaNs count as one, unless `equalNaN` is false.
 * @example
 * unique([3, 1, 3]).toNested(); // [1, 3]
 */
export function unique<A extends Sortable>(
  a: A,
  options?: {
    /** Whether all NaNs count as one, which is the default. */
    readonly equalNaN?: boolean | undefined;
  },
): Values<A>;
export function unique(a: unknown, options?: { equalNaN?: unknown }): unknown {
  return groupsOf(a, flagOf("equalNaN", uniqueOptions(options).equalNaN, true)).values;
}

/**
 * The distinct elements in rising order, as a vector. As the Array API asks of this and the next three, each NaN is distinct.
 * @example
 * uniqueValues([NaN, 1, NaN]).toNested(); // [1, NaN, NaN]
 */
export function uniqueValues<A extends Sortable>(a: A): Values<A>;
export function uniqueValues(a: unknown): unknown {
  return groupsOf(a).values;
}

/**
 * The distinct elements in rising order, and how often each comes.
 * @example
 * uniqueCounts([3, 1, 3]).counts.toNested(); // [1, 2]
 */
export function uniqueCounts<A extends Sortable>(a: A): { values: Values<A>; counts: Numbers };
export function uniqueCounts(a: unknown): unknown {
  const groups = groupsOf(a);
  return { values: groups.values, counts: countsOf(groups) };
}

/**
 * The distinct elements in rising order, and for each element of the array, its index among those.
 * @example
 * uniqueInverse([3, 1, 3]).inverseIndices.toNested(); // [1, 0, 1]
 */
export function uniqueInverse<A extends Sortable>(a: A): { values: Values<A>; inverseIndices: Indices<A> };
export function uniqueInverse(a: unknown): unknown {
  const groups = groupsOf(a);
  return { values: groups.values, inverseIndices: inverseOf(groups) };
}

/**
 * All that `uniqueCounts` and `uniqueInverse` give, and where each value first comes: in a vector its real index, and
 * otherwise its place in index order, from 0.
 * @example
 * uniqueAll([3, 1, 3]).indices.toNested(); // [1, 0]
 */
export function uniqueAll<A extends Sortable>(
  a: A,
): { values: Values<A>; indices: Numbers; inverseIndices: Indices<A>; counts: Numbers };
export function uniqueAll(a: unknown): unknown {
  const groups = groupsOf(a);
  const { view, values, order } = groups;
  const base = view.rank === 1 ? view.bases[0]! : 0;
  const indices = numbersOf(groups, (start) => base + order[start]!);
  return { values, indices, inverseIndices: inverseOf(groups), counts: countsOf(groups) };
}

/**
 * Whether each element is among some values, or with `invert`, is not. NaN is among none.
 * @throws TypeError for dtypes that do not mix.
 * @example
 * isIn([1, 2, 3], [3, 1]).toNested(); // [true, false, true]
 */
export function isIn<A extends AnyView | AnyList | number | bigint | boolean>(
  a: A,
  values: NoInfer<Beside<ItemIn<A>> | readonly ItemIn<A>[]>,
  options?: {
    /** Gives true for the elements that are not among the values. */
    readonly invert?: boolean | undefined;
  },
): Result<AnyView<boolean> | boolean, "cast", A, undefined, [boolean, "bool"]>;
export function isIn(a: unknown, given: unknown, options?: { invert?: unknown }): unknown {
  const inverts = flagOf("invert", memberOptions(options).invert);
  const operand = isPrimitive(a)
    ? undefined
    : viewOf(a, given instanceof View ? writtenBeside(given as View) : undefined);
  const list = isPrimitive(given) ? [given] : given;
  const isPlain = Array.isArray(list) && (operand?.dtype === "generic" || list.length === 0);
  const among = isPlain ? vectorOn(list) : viewOf(list, operand && writtenBeside(operand));
  if (among.dtype === "generic" || operand?.dtype === "generic") {
    const members = new Set(among.values());
    return mapValues(operand ?? a, vectorOn([]), "bool", (it) => Number((it === it && members.has(it)) !== inverts));
  }
  const sorted = keysOf(among) as Float64Array;
  sortStretch(sorted, 0, sorted.length);
  return mapValues(operand ?? a, among, "bool", (it) =>
    Number((sorted[boundOf(sorted, it, false)] === it) !== inverts),
  );
}
