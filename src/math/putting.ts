// Functions that change an array in place.

import { axisOf, typedView, viewOf, type Untyped } from "../dynamic/arguments.js";
import { checkShape, unsupported } from "../dynamic/errors.js";
import { isList } from "../dynamic/lists.js";
import type {
  Arrayed,
  Axis,
  AxisOption,
  Beside,
  ElementIn,
  RankOf,
  Seen,
  WritableView,
} from "../dynamic/operand-types.js";
import { converted, create, partsOf, relaid } from "../dynamic/results.js";
import { checkConvertible } from "../runtime/bulk.js";
import { checkValue, elementType } from "../runtime/dtype.js";
import { stretched } from "../runtime/layout.js";
import { mayOverlap } from "../runtime/traversal.js";
import { checkView, View } from "../runtime/view.js";
import { checkStretches } from "./broadcast.js";
import { where } from "./logic.js";
import { axisOptions } from "./options.js";
import { BATCH, positionsAlong } from "./positions.js";
import { reshaped } from "./reshaping.js";

/** Values for the elements of `target`: an array, or a single one as an array. */
function valuesFor(target: View, given: unknown): View {
  if (!(given instanceof View) && (target.dtype === "generic" || !isList(given))) {
    checkValue(target.dtype, given);
    const dtype = elementType(target.dtype) === "number" ? "float64" : target.dtype;
    return create(target, dtype, { shape: [1], bases: [0] }).fill(given);
  }
  const values = viewOf(given);
  checkConvertible(values, target.dtype);
  return values.dtype === target.dtype || elementType(values.dtype) === "number"
    ? values
    : converted(values, target.dtype);
}

/**
 * Stores values wherever a mask is true, and returns the array. The mask and the values broadcast to it. As in NumPy, the
 * value for a position is the one at that position, and a vector that does not broadcast repeats through index order.
 * @throws RangeError if the mask or the values do not broadcast to the array.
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
  let values = valuesFor(a, given);
  checkStretches(flags.shape, a.shape);
  if (values.rank === 1 && values.size > 1 && values.size !== a.shape.at(-1)) {
    const [vector, [base]] = [values, values.bases];
    let n = 0;
    values = create(a, vector.dtype, a).fillWith(() => vector.get(base! + (n++ % vector.size)));
  }
  checkStretches(values.shape, a.shape);
  const isScalar = values.size === 1 && elementType(values.dtype) === "number";
  return (where as unknown as Untyped)(flags, isScalar ? values.at(values.bases) : values, a, { out: a });
}

/**
 * Adds values to the parts of an array at some real indices of an axis, by default the first, and returns the array. An index
 * may come many times, as in `np.add.at`. `indices` is a vector, or has the array's rank, as for `takeAlongAxis`.
 * The values broadcast to the shape that `take` or `takeAlongAxis` would give.
 * @throws RangeError if an index is outside the axis. Nothing is then written.
 * @example
 * scatterAdd(zeros([3]), [0, 2, 0], [1, 2, 3]).toNested(); // [4, 0, 2]
 */
export function scatterAdd<
  A extends WritableView<number> | WritableView<bigint>,
  const Given extends Axis<A> = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(a: A & Seen<T, N>, indices: Arrayed<number | bigint>, values: Beside<NoInfer<T>>, options?: AxisOption<Given, N>): A;
export function scatterAdd(a: unknown, indices: unknown, given: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const axis = axisOf(a, axisOptions(options).axis ?? 0);
  if (!["number", "bigint"].includes(elementType(a.dtype))) throw unsupported("scatterAdd", a.dtype);
  const [list, values] = [typedView(indices), valuesFor(a, given)].map((it) =>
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

  const storage = a.storage as Float64Array;
  const pieces = partsOf(
    relaid(
      values,
      stretched(values, shape),
      shape.map(() => 0),
    ),
    BATCH,
  );
  for (const positions of batches()) {
    const terms = converted(pieces.next().value!, elementType(a.dtype) === "number" ? "float64" : a.dtype)
      .storage as Float64Array;
    for (let n = 0; n < positions.length; n++) storage[positions[n]!]! += terms[n]!;
  }
  return a;
}
