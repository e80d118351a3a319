// Functions of the main entry that few programs need, and so are not members.

import { checkValue } from "./dtype.js";
import { invalidArgument } from "./errors.js";
import { checkFunction } from "./factories.js";
import { blank, classOf } from "./family.js";
import { axesOf, domainOf, orderOf, sameList, type Order } from "./layout.js";
import { endsOn, range, toRange, type Range } from "./selectors/range.js";
import { checkLength, checkView } from "./view.js";

/**
 * A range with the ends that it has on an axis, which is given as in a shape. They are not checked to lie on it.
 * @example
 * rangeOn(range().stride(-1), range(1, 5)).bounds; // { start: 4, finish: 0, stride: -1 }
 */
export function rangeOn(open: Range, axis: number | Range): Range {
  const { shape, bases } = domainOf(1, [axis]);
  const [base, end] = [bases[0]!, bases[0]! + shape[0]!];
  const { first, limit, step } = endsOn(toRange(open), end);
  return range(first ?? (step > 0 ? base : end - 1), limit ?? (step > 0 ? end : base - 1), step);
}

/**
 * Stores the values of any iterable in index order, and returns `a`.
 * @throws RangeError if there are more or fewer of them than elements; TypeError for one that the dtype cannot hold. Nothing is then written.
 * @example
 * fillFrom(Array1D.zeros([2]), new Set([4, 5])).toNested(); // [4, 5]
 */
export function fillFrom<A, T>(
  a: A & { fill(value: T): unknown; values(): Iterable<T> },
  values: Iterable<NoInfer<T>>,
): A;
export function fillFrom(a: unknown, values: unknown): unknown {
  checkView(a);
  if (!(Symbol.iterator in Object(values))) throw invalidArgument("an iterable", values);
  // The values may be the array's own, or turn out to be wrong, so they are gathered first.
  const gathered = blank(classOf(a.family, a.dtype), a, "c");
  let count = 0;
  for (const value of values as Iterable<unknown>) {
    if (count === a.size) checkLength(a.shape, "more");
    checkValue(a.dtype, value);
    gathered.storage[count++] = value;
  }
  checkLength(a.shape, count);
  return a.assign(gathered);
}

/**
 * Whether two storage orders lay elements out alike. A name equals the general order that it stands for.
 * @throws RangeError for what is not an order.
 * @example
 * sameOrder("fortran", { ordering: [0, 1], ascending: [true, true] }); // true
 */
export function sameOrder(a: Order, b: Order): boolean {
  const rankOf = (order: Order): number | undefined =>
    (order as { ordering?: unknown[] } | undefined)?.ordering?.length;
  // Two names differ at any rank but 1.
  const [first, second] = [a, b].map((given) => {
    const rank = rankOf(given) ?? rankOf(a) ?? rankOf(b) ?? 2;
    const order = orderOf(rank, given ?? null);
    if (typeof order === "object") return [...order.ordering, ...order.ascending.map(Number)];
    return [...(order === "c" ? axesOf(rank).reverse() : axesOf(rank)), ...axesOf(rank).fill(1)];
  });
  return sameList(first!, second!);
}

/**
 * A `clone` whose object elements are copied too. `copy` is by default `structuredClone`, which makes a plain
 * object of a class's instance.
 * @throws what the function that copies throws, such as a `DataCloneError`.
 * @example
 * const cells = Array1D.generate([2], (i) => ({ mass: i }), { dtype: "generic" });
 * deepClone(cells).get(0) === cells.get(0); // false
 */
export function deepClone<Copy, T>(
  a: { clone(): Copy; values(): Iterable<T> },
  copy?: (element: T) => NoInfer<T>,
): Copy;
export function deepClone(a: unknown, copy: (element: unknown) => unknown = structuredClone): unknown {
  checkView(a);
  checkFunction(copy);
  const result = a.clone();
  return a.dtype === "generic" ? result.fillWith((...index) => copy(a.get(...index))) : result;
}
