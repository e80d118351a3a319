import { axesAsGiven, integerOf } from "../../dynamic/arguments.js";
import type { AxesFor, Axis, ElementIn, PerAxis, RankOf, Seen } from "../../dynamic/operand-types.js";
import { converted, create, part } from "../../dynamic/results.js";
import { copy } from "../../runtime/bulk.js";
import { elementType } from "../../runtime/dtype-table.js";
import { checkValue } from "../../runtime/dtype.js";
import { invalidArgument, listOf, RankwiseRangeError, RankwiseTypeError, show } from "../../runtime/errors.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { axisOptions, checkResult, padOptions } from "../options.js";
import type { Result } from "../result.js";
import { flattened } from "./reshaping.js";

const MODES = ["constant", "edge", "wrap", "reflect"] as const;

/** The options of {@link pad}. */
export interface PadOptions<T> {
  /** What the border holds: `value` (the default), the nearest element, the far side, or a mirror image that does not repeat the edge. */
  readonly mode?: (typeof MODES)[number];
  /** For the constant mode. The default is zero, which dtype generic lacks. */
  readonly value?: T;
}

/** Fills an axis from position `end` on, given that the `length` positions before it are filled. */
function extend(view: View, axis: number, end: number, length: number, { mode, value }: PadOptions<unknown>): void {
  const total = view.shape[axis]!;
  if (mode === "constant") return void part(view, axis, end, total - end).fill(value);
  if (mode === "edge" || length === 1)
    return copy(part(view, axis, end, total - end), part(view, axis, end - 1, total - end, 0));
  // A border may be wider than the array, so it grows by one period at a time.
  for (let at = end; at < total;) {
    const count = Math.min(total - at, mode === "wrap" ? length : length - 1);
    copy(
      part(view, axis, at, count),
      mode === "wrap" ? part(view, axis, at - length, count) : part(view, axis, at - 2, count, -1),
    );
    at += count;
  }
}

/**
 * A new array with a border, under the same bases. `widths` is one number for all sides, or for each
 * axis a number or `[before, after]`.
 * @throws RangeError unless each width is an integer of 0 or more; TypeError if the dtype cannot hold the value.
 * @example
 * pad(Array1D.from([1, 2, 3]), [[2, 1]], { mode: "reflect" }).toNested(); // [3, 2, 1, 2, 3, 2]
 */
export function pad<A extends AnyView, T = ElementIn<A>, N extends number = RankOf<A>>(
  a: A & Seen<T, N>,
  widths: number | PerAxis<number | readonly [before: number, after: number], N>,
  options?: PadOptions<NoInfer<T>>,
): Result<AnyView<T>, "copy", A>;
export function pad(a: unknown, widths: unknown, options?: PadOptions<unknown>): unknown {
  checkView(a);
  const given = padOptions(options);
  checkResult(options, a.dtype);
  const zero = { number: 0, bigint: 0n, boolean: false, unknown: undefined }[elementType(a.dtype)];
  const { mode = "constant", value = zero } = given;
  if (!MODES.includes(mode)) throw invalidArgument(`one of ${MODES.join(", ")} as mode`, mode);
  if (mode === "constant" && zero === undefined && !("value" in given)) {
    throw new RankwiseTypeError("UNSUPPORTED_DTYPE", "dtype generic has no zero: give pad a value");
  }
  checkValue(a.dtype, value);
  const sides = listOf(a.rank, "widths", typeof widths === "number" ? a.shape.map(() => widths) : widths).map(
    (width, axis) => {
      const pair = (Array.isArray(width) && width.length === 2 ? width : [width, width]).map((side) =>
        integerOf("each width", side, 0),
      );
      if (mode !== "constant" && a.shape[axis] === 0 && pair.some(Boolean)) {
        throw new RankwiseRangeError(
          "INVALID_SHAPE",
          `mode ${mode} needs elements to repeat, got shape ${show(a.shape)}`,
        );
      }
      return pair as [number, number];
    },
  );

  const result = create(a, a.dtype, {
    shape: a.shape.map((extent, axis) => sides[axis]![0] + extent + sides[axis]![1]),
    bases: a.bases,
  });
  /** The result without the borders of the axes from `first` on. */
  const core = (first: number): View =>
    sides.reduce((view, [before], axis) => (axis < first ? view : part(view, axis, before, a.shape[axis]!)), result);
  copy(core(0), a);
  sides.forEach(([before, after], axis) => {
    const [view, length] = [core(axis + 1), a.shape[axis]!];
    extend(view, axis, before + length, length, { mode, value });
    extend(view.flip(axis), axis, after + length, length, { mode, value });
  });
  return result;
}

/**
 * A copy with the elements moved `shift` places up an axis, and those that fall off the end put at the start.
 * Without an axis, they move through index order. A list of axes takes one shift for all, or one for each.
 * @throws RangeError for an axis that the array lacks, or a shift that is no integer.
 * @example
 * roll(arange(4), 1).toNested(); // [3, 0, 1, 2]
 */
export function roll<
  A extends AnyView,
  const Given extends Axis<A> | readonly Axis<A>[] = number,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  shift: number | readonly number[],
  options?: {
    /** One axis or some. Without one, the elements roll in index order. */
    readonly axis?: AxesFor<Given, N> | undefined;
  },
): Result<AnyView<T>, "copy", A>;
export function roll(a: unknown, shift: unknown, options?: { axis?: unknown }): unknown {
  checkView(a);
  const given = axisOptions(options).axis;
  const axes = axesAsGiven(a, given ?? 0);
  const shifts = listOf(axes.length, "shifts", Array.isArray(shift) ? shift : axes.map(() => shift));
  const counts = shifts.map((it) => integerOf("shift", it));
  checkResult(options, a.dtype);
  const result = create(a, a.dtype, a);
  if (a.size === 0) return result;
  function move(to: View, from: View, n: number): void {
    const axis = axes[n];
    if (axis === undefined) return copy(to, from);
    const length = to.shape[axis]!;
    const moved = ((counts[n]! % length) + length) % length;
    move(part(to, axis, moved, length - moved), part(from, axis, 0, length - moved), n + 1);
    if (moved > 0) move(part(to, axis, 0, moved), part(from, axis, length - moved, moved), n + 1);
  }
  if (given === undefined && a.rank > 1) move(flattened(result), flattened(a.order === "c" ? a : converted(a)), 0);
  else move(result, a, 0);
  return result;
}
