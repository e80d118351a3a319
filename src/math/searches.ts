import * as loops from "./generated/searches.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";
import { traverse } from "../runtime/traversal.js";
import type { Tuple } from "../runtime/types.js";
import type { SearchLoops } from "./loops.js";
import { checkNotEmpty, counting, reductionOf, resultOf, totalsOf, type ReduceOptions } from "./reduction.js";
import type { NaNOption } from "./reductions.js";
import type { Axis, AxisOption, Made, NumericView, RankOf, Reduced } from "./types.js";

/** Finds an element: its whole index, or with an axis, its index on that axis for each lane. */
export type Searching = <A extends NumericView, const Given extends Axis<A> | undefined = undefined>(
  a: A,
  options?: AxisOption<Given, RankOf<A>> & NaNOption,
) => NoInfer<
  Given extends undefined
    ? number extends RankOf<A>
      ? number[]
      : [...Tuple<number, RankOf<A>>]
    : Made<Reduced<A, Given>, number, "float64">
>;

function searching(name: string, byDtype: SearchLoops, sign: 1 | -1): (a: unknown, options?: ReduceOptions) => never {
  return (a, options) => {
    if (Array.isArray(options?.axis)) throw invalidArgument(`one axis for ${name}`, options.axis);
    const it = reductionOf(a, options);
    checkNotEmpty(name, it);
    const { view, size, axes } = it;
    const places = totalsOf(size, Infinity) as Float64Array;
    const state = {
      values: totalsOf(size, it.isBig ? BigInt(sign) * 2n ** 64n : sign * Infinity),
      places,
      skipNaN: it.skipsNaN,
    };
    const loop = byDtype[view.dtype]!;
    const order = counting(it, "reduced");
    traverse(
      [view, counting(it, "kept"), order],
      (rows, columns, at, down, step) => loop(view.storage, state, at, down, step, rows, columns),
      Infinity,
      0,
    );
    if (places.includes(Infinity))
      throw new RankwiseRangeError("INVALID_SHAPE", `${name} needs at least one element to choose from, got only NaNs`);

    const { bases, shape } = view;
    if (options?.axis !== undefined)
      return resultOf(
        it,
        places.map((place) => place + bases[axes[0]!]!),
        "float64",
      ) as never;
    return bases.map((base, axis) => base + (Math.floor(places[0]! / order.strides[axis]!) % shape[axis]!)) as never;
  };
}

/**
 * The real index of the first smallest element in index order, or of the first NaN.
 * @throws RangeError if there is no element to choose from.
 * @example
 * argmin(Array2D.from([[3, 1], [1, 2]]).reindex(1)); // [1, 2]
 */
export const argmin: Searching = /* @__PURE__ */ searching("argmin", loops.argmin, 1);

/**
 * The real index of the first largest element in index order, or of the first NaN.
 * @throws RangeError if there is no element to choose from.
 * @example
 * argmax(Array2D.from([[3, 1], [1, 2]]), { axis: 1 }).toNested(); // [0, 1]
 */
export const argmax: Searching = /* @__PURE__ */ searching("argmax", loops.argmax, -1);
