// Functions that change an array in place.

import { axisOf, typedView, viewOf, type Untyped } from "../../dynamic/arguments.js";
import { checkShape, unsupported } from "../../dynamic/errors.js";
import { isList } from "../../dynamic/lists.js";
import type {
  Arrayed,
  Axis,
  AxisOption,
  Beside,
  ElementIn,
  RankOf,
  Seen,
  WritableView,
} from "../../dynamic/operand-types.js";
import { fitted, policyOf, type OverflowOption, type Policy } from "../../dynamic/overflow.js";
import { converted, create, partsOf, asStrided } from "../../dynamic/results.js";
import { checkConvertible } from "../../runtime/bulk.js";
import { elementType, isIntegral } from "../../runtime/dtype-table.js";
import { checkElement, checkValue, type Dtype } from "../../runtime/dtype.js";
import { broadcastLayout } from "../../runtime/layout.js";
import { mayOverlap } from "../../runtime/traversal.js";
import { checkView, View } from "../../runtime/view.js";
import { checkStretches } from "../broadcast.js";
import { where } from "../elementwise/logic.js";
import { reshaped } from "../manipulation/reshaping.js";
import { summingOptions } from "../options.js";
import { delivered } from "../output.js";
import { BATCH, positionsAlong } from "./positions.js";

/** Values of the kind of the elements of `target`, as an array. Those that are written out get `dtype`, which must hold them. */
function valuesFor(target: View, given: unknown, dtype: Dtype): View {
  if (!(given instanceof View) && (target.dtype === "generic" || !isList(given))) {
    checkElement(target.dtype, given);
    checkValue(dtype, given);
    return create(target, dtype, { shape: [1], bases: [0] }).fill(given);
  }
  const values = viewOf(given, dtype);
  checkConvertible(values, target.dtype);
  return values;
}

/**
 * Stores values wherever a mask is true, and returns the array. The mask and the values broadcast to it. As in NumPy, the
 * value for a position is the one at that position, and a vector that does not broadcast repeats through index order.
 * @throws RangeError if the mask or the values do not broadcast to the array, or `OVERFLOW` if an element of theirs does not fit; TypeError for a value written out that does not.
 * @example
 * putMask(arange(4), [true, false, false, true], 9).toNested(); // [9, 1, 2, 9]
 */
export function putMask<A extends WritableView<T>, T = ElementIn<A>>(
  a: A & Seen<T, number>,
  mask: Arrayed<boolean>,
  values: Beside<NoInfer<T>>,
): A;
export function putMask(a: unknown, mask: unknown, given: unknown): unknown {
  checkView(a);
  const flags = viewOf(mask);
  let values = valuesFor(a, given, a.dtype);
  checkStretches(flags.shape, a.shape);
  if (values.rank === 1 && values.size > 1 && values.size !== a.shape.at(-1)) {
    const [vector, [base]] = [values, values.bases];
    let n = 0;
    values = create(a, vector.dtype, a).fillWith(() => vector.get(base! + (n++ % vector.size)));
  }
  checkStretches(values.shape, a.shape);
  const choose = where as unknown as Untyped;
  if (values.dtype !== a.dtype && isIntegral(a.dtype)) {
    // Only the values that are stored need fit, and nothing is written unless they do.
    const wide = elementType(a.dtype) === "bigint" ? converted(values, "generic") : values;
    return delivered(choose(flags, wide, a), a.dtype, a, policyOf("putMask"));
  }
  if (values.dtype !== a.dtype && elementType(values.dtype) !== "number") values = converted(values, a.dtype);
  const isScalar = values.size === 1 && elementType(values.dtype) === "number";
  return choose(flags, isScalar ? values.at(values.bases) : values, a, { out: a });
}

/** Positions in a storage, with a term for each. The types say number for bigints too. */
type Batches = Generator<[positions: ArrayLike<number>, terms: Float64Array], void, void>;

/** Adds terms in turn, until an element does not keep its sum. It gives how many it has added, or -1 for all. */
function addWhileKept(storage: Float64Array, batches: Batches): number {
  let done = 0;
  for (const [positions, terms] of batches) {
    for (let n = 0; n < positions.length; n++) {
      const at = positions[n]!;
      const old = storage[at]!;
      const total = (storage[at] = old + terms[n]!);
      if (storage[at] !== total) return ((storage[at] = old), done + n);
    }
    done += positions.length;
  }
  return -1;
}

/** Adds terms to integers. Only the total of each element need fit, and only that loses its fraction. */
function addExactly(a: View, batches: () => Batches, policy: Policy): void {
  const storage = a.storage as Float64Array;
  const done = addWhileKept(storage, batches());
  if (done < 0) return;
  /** What the elements would be with the first `count` terms added, or taken off, in a sparse list by position. */
  function totalsOf(count: number, isUndone: boolean): number[] {
    const totals: number[] = [];
    let left = count;
    for (const [positions, terms] of batches()) {
      for (let n = 0; n < positions.length && left-- > 0; n++) {
        const at = positions[n]!;
        totals[at] = (totals[at] ?? storage[at]!) + (isUndone ? -terms[n]! : terms[n]!);
      }
    }
    return totals;
  }
  function store(totals: number[]): void {
    for (const [positions] of batches())
      for (let n = 0; n < positions.length; n++)
        storage[positions[n]!] = totals[positions[n]!] ?? storage[positions[n]!]!;
  }
  store(totalsOf(done, true));
  const totals = totalsOf(Infinity, false);
  for (const [positions] of batches())
    for (let n = 0; n < positions.length; n++) totals[positions[n]!] = fitted(totals[positions[n]!]!, a.dtype, policy);
  store(totals);
}

/** Rounds each total once, since a float32 that is rounded after every term drifts. */
function addInFloat64(storage: Float64Array, terms: () => Batches, places: () => Iterable<ArrayLike<number>>): void {
  const totals = new Float64Array(storage.length);
  for (const [positions, values] of terms())
    for (let n = 0; n < positions.length; n++) totals[positions[n]!]! += values[n]!;
  for (const positions of places()) {
    for (let n = 0; n < positions.length; n++) {
      storage[positions[n]!]! += totals[positions[n]!]!;
      totals[positions[n]!] = 0;
    }
  }
}

/**
 * Adds values to the parts of an array at some real indices of an axis, by default the first, and returns the array. An index
 * may come many times, as in `np.add.at`. `indices` is a vector, or has the array's rank, as for `takeAlongAxis`.
 * The values broadcast to the shape that `take` or `takeAlongAxis` would give.
 * @throws RangeError if an index is outside the axis, or `OVERFLOW` if an integer total does not fit. Nothing is then written.
 * @example
 * scatterAdd(zeros([3]), [0, 2, 0], [1, 2, 3]).toNested(); // [4, 0, 2]
 */
export function scatterAdd<
  A extends WritableView<number> | WritableView<bigint>,
  const Given extends Axis<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  indices: Arrayed<number | bigint>,
  values: Beside<NoInfer<T>>,
  options?: AxisOption<Given, N> & OverflowOption,
): A;
export function scatterAdd(
  a: unknown,
  indices: unknown,
  given: unknown,
  options?: { axis?: unknown; overflow?: unknown },
): unknown {
  checkView(a);
  const [axis, policy] = [axisOf(a, summingOptions(options).axis ?? 0), policyOf("scatterAdd", options)];
  if (!["number", "bigint"].includes(elementType(a.dtype))) throw unsupported("scatterAdd", a.dtype);
  // A term need not fit the dtype, and may be negative where that has no sign.
  const wide = elementType(a.dtype) === "number" ? "float64" : "generic";
  const [list, values] = [typedView(indices), valuesFor(a, given, wide)].map((it) =>
    it.size > 0 && a.size > 0 && mayOverlap(a, it) ? converted(it) : it,
  ) as [View, View];
  const along =
    list.rank === 1
      ? reshaped(
          list,
          a.shape.map((_, n) => (n === axis ? list.size : 1)),
        )
      : list;
  const { shape, batches } = positionsAlong(a, axis, along);
  checkShape("what the indices reach", shape.with(axis, a.shape[axis]!), a.shape);
  checkStretches(values.shape, shape);
  for (const checked = batches(); !checked.next().done;);

  const spread = asStrided(
    values,
    broadcastLayout(values, shape),
    shape.map(() => 0),
  );
  function* each(): Batches {
    const pieces = partsOf(spread, BATCH);
    const dtype = wide === "float64" ? wide : values.dtype;
    for (const positions of batches())
      yield [positions, converted(pieces.next().value!, dtype).storage as Float64Array];
  }
  const storage = a.storage as Float64Array;
  if (isIntegral(a.dtype) && (policy.overflow !== "wrap" || !isIntegral(values.dtype))) addExactly(a, each, policy);
  else if (a.dtype === "float32") addInFloat64(storage, each, batches);
  else
    for (const [positions, terms] of each())
      for (let n = 0; n < positions.length; n++) storage[positions[n]!]! += terms[n]!;
  return a;
}
