// Sums of exponentials, shifted by the largest element so that they do not overflow.

import { axesIn, numbersOf, viewOf, type Untyped } from "../../dynamic/arguments.js";
import type { Arrayed, AxesFor, OutFor, OutOption, OutOr, Ranked, RankIn } from "../../dynamic/operand-types.js";
import { policyOf } from "../../dynamic/overflow.js";
import { create, asStrided } from "../../dynamic/results.js";
import { isFloat } from "../../runtime/dtype-table.js";
import type { Passed } from "../../runtime/option-types.js";
import type { AnyView } from "../../runtime/types.js";
import type { View } from "../../runtime/view.js";
import { expressionOf, type Options } from "../elementwise/apply.js";
import { divide } from "../elementwise/arithmetic.js";
import { evaluate } from "../engine/evaluate.js";
import type { LazyExpression } from "../engine/lazy-expression.js";
import * as loops from "../generated/elementwise.js";
import { checkResult, reduceOptions, softmaxOptions } from "../options.js";
import { checkOut, delivered } from "../output.js";
import { floating } from "../promotion.js";
import type { Result } from "../result.js";
import { reductionOf, resultOf, type ReduceOptions } from "./reduction.js";
import { max, sum, type Axes, type NaNOption, type Reducing } from "./reductions.js";

const largest = max as unknown as Untyped;
const total = sum as unknown as Untyped;
const over = divide as unknown as Untyped;

/** The exponentials of the elements minus `shifts`, in float64. */
function exponentials(view: View, shifts: View): LazyExpression {
  const gaps = expressionOf(
    { name: "subtract", loops: loops.subtract, gives: "same" },
    [view, shifts],
    undefined,
    "float64",
  );
  return expressionOf({ name: "exp", loops: loops.exp, gives: "float" }, [gaps]);
}

/**
 * The exponentials, scaled so that they add up to 1 along an axis or some, by default the last.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * softmax([[1000, 1000], [0, -Infinity]]).toNested(); // [[0.5, 0.5], [1, 0]]
 */
export function softmax<
  A extends Arrayed<number>,
  const Given extends Axes<A> = undefined,
  Out extends OutFor<N, number> = undefined,
  N extends number = RankIn<A>,
  const Asked = never,
>(
  a: Ranked<A, N>,
  ...options: Passed<
    Asked,
    [
      options?: {
        /** The default is the last axis. */
        readonly axis?: AxesFor<Given, N> | undefined;
      } & OutOption<Out>,
    ]
  >
): OutOr<Asked, Out, Result<AnyView<number>, "floatUnary", A>>;
export function softmax(a: unknown, options?: Options & { axis?: unknown }): unknown {
  const [source, { axis = -1, out }] = [viewOf(a), softmaxOptions(options)];
  const [along, view] = [{ axis: axesIn(source, axis), keepDims: true }, numbersOf("softmax", source)];
  if (out !== undefined) checkOut(out, view.shape, "float64");
  checkResult(options, out?.dtype ?? floating(view.dtype));
  const policy = policyOf("softmax", options);
  const result = out && isFloat(out.dtype) ? out : create(view, out ? "float64" : floating(view.dtype), view);
  if (view.size > 0) {
    evaluate(exponentials(view, largest(view, along)), result);
    over(result, total(result, along), { out: result });
  }
  return out && out !== result ? delivered(result, out.dtype, out, policy) : result;
}

/**
 * The logarithm of the sum of the exponentials. Of no elements, it is -Infinity.
 * @throws RangeError for an axis that the array lacks, or an `out` of another shape; TypeError for a dtype that it does not take.
 * @example
 * logSumExp([1000, -Infinity]); // 1000
 */
export const logSumExp: Reducing<"float64", NaNOption, Arrayed<number>> = (...[a, given]: unknown[]): never => {
  const [source, options] = [viewOf(a), reduceOptions(given as ReduceOptions | undefined)];
  const [axis, view] = [axesIn(source, options.axis), numbersOf("logSumExp", source)];
  const [whole, along] = [reductionOf(view, { ...options, axis }), { axis, keepDims: true, skipNaN: options.skipNaN }];
  return resultOf("logSumExp", whole, options, "float64", ({ layout, size, count }) => {
    if (size === 0 || count === 0) return new Float64Array(size).fill(-Infinity);
    const part = asStrided(view, layout, view.bases);
    const shifts = largest(part, { ...along, dtype: "float64" }) as View;
    const finite = shifts.storage as Float64Array;
    finite.forEach((it, n) => (finite[n] = Number.isFinite(it) ? it : 0));
    const sums = (total(exponentials(part, shifts), along) as View).storage as Float64Array;
    return sums.map((it, n) => Math.log(it) + finite[n]!);
  }) as never;
};
