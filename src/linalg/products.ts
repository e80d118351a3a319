// Diagonals, traces and cross products, which need no factorisation.

import { axisOf, numbersOf, type Untyped } from "../dynamic/arguments.js";
import { checkLeastRank } from "../dynamic/errors.js";
import type {
  Arrayed,
  AxisFor,
  ElementIn,
  Larger,
  Minus,
  NoArray,
  Ranked,
  RankIn,
  RankOf,
  ViewOf,
} from "../dynamic/operand-types.js";
import { asFloat64, converted, part } from "../dynamic/results.js";
import * as math from "../math/index.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { optionsReader } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import type { BothFloats, Matrices, PerMatrix } from "./types.js";

interface OffsetOption extends NoArray {
  /** How far above the main diagonal, or if negative below it. */
  readonly offset?: number | undefined;
}

const offsetOptions = /* @__PURE__ */ optionsReader(["offset"], {
  k: "offset",
  axes: "",
  axis1: "",
  axis2: "",
  dtype: "",
});
const crossOptions = /* @__PURE__ */ optionsReader(["axis"], { dim: "axis" });

const call = (own: unknown, ...values: unknown[]): View => (own as Untyped)(...values);

function diagonalOf(name: string, a: View, options: OffsetOption | undefined): View {
  checkLeastRank(name, a.rank, 2);
  return call(math.diagonal, a, { axes: [-2, -1], offset: offsetOptions(options).offset });
}

/**
 * A view of a diagonal of the last two axes.
 * @throws TypeError for a vector.
 * @example
 * diagonal(Array2D.from([[1, 2], [3, 4]])).toNested(); // [1, 4]
 */
export function diagonal<A extends AnyView, N extends number = RankOf<A>>(
  a: Matrices<A, N>,
  options?: OffsetOption,
): ViewOf<A, Minus<N, 1>, ElementIn<A>>;
export function diagonal(a: unknown, options?: OffsetOption): unknown {
  checkView(a);
  return diagonalOf("diagonal", a, options);
}

/**
 * The sum of a diagonal of the last two axes, in float64.
 * @throws TypeError for a vector.
 * @example
 * trace([[1, 2], [3, 4]]); // 5
 */
export function trace<A extends Arrayed<number>, N extends number = RankIn<A>>(
  a: Matrices<A, N>,
  options?: OffsetOption,
): PerMatrix<N, "float64">;
export function trace(a: unknown, options?: OffsetOption): unknown {
  return call(math.sum, diagonalOf("trace", numbersOf("trace", a), options), { axis: -1 });
}

/**
 * The cross products of vectors of 3 along an axis, by default the last. The other axes broadcast.
 * @throws RangeError unless the axis has an extent of 3.
 * @example
 * cross([1, 0, 0], [0, 1, 0]).toNested(); // [0, 0, 1]
 */
export function cross<
  A extends Arrayed<number>,
  B extends Arrayed<number>,
  const Given extends number = -1,
  N extends number = RankIn<A>,
  M extends number = RankIn<B>,
>(
  a: Ranked<A, N>,
  b: Ranked<B, M>,
  options?: {
    /** The axis of the vectors, by default the last. */
    readonly axis?: AxisFor<Given, Larger<N, M>> | undefined;
  },
): BothFloats<A, B, Larger<N, M>>;
export function cross(first: unknown, second: unknown, options?: { axis?: unknown }): unknown {
  const views = [first, second].map((it) => numbersOf("cross", it));
  const rank = Math.max(...views.map((it) => it.rank));
  const axis = axisOf({ rank }, crossOptions(options).axis ?? -1) - rank;
  const [a, b] = views.map((view) => {
    if (view.shape.at(axis) !== 3)
      throw new RankwiseRangeError(
        "SHAPE_MISMATCH",
        `cross needs an extent of 3 on axis ${axis}, got shape ${show(view.shape)}`,
      );
    const wide = asFloat64(view);
    return (k: number): View => part(wide, view.rank + axis, k % 3, 1);
  }) as [(k: number) => View, (k: number) => View];
  const times = (i: number, j: number): View => call(math.multiply, a(i), b(j));
  const result = call(
    math.concat,
    [1, 2, 3].map((k) => call(math.subtract, times(k, k + 1), times(k + 1, k))),
    { axis },
  );
  return views.every(({ dtype }) => dtype === "float32") ? converted(result, "float32") : result;
}
