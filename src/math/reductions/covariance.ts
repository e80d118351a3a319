// How variables vary together.

import { numberOf, numbersOf, type Untyped } from "../../dynamic/arguments.js";
import { checkShape } from "../../dynamic/errors.js";
import { isList } from "../../dynamic/lists.js";
import type { Arrayed, Made, RankIn } from "../../dynamic/operand-types.js";
import { converted, part, withAxis } from "../../dynamic/results.js";
import { RankwiseTypeError } from "../../runtime/errors.js";
import { flagOf } from "../../runtime/options.js";
import { View } from "../../runtime/view.js";
import { divide, subtract } from "../elementwise/arithmetic.js";
import { matmul } from "../linear-algebra.js";
import { join } from "../manipulation/joining.js";
import { checkResult, covarianceOptions } from "../options.js";
import { mean } from "./reductions.js";

/** The choice of what the rows of a matrix are. */
export interface VariablesOption {
  /** Whether each row is a variable, as in NumPy and by default. For a table with a column for each, it is false. */
  readonly rowVar?: boolean | undefined;
}

/** The options of {@link cov}. */
export interface CovarianceOptions extends VariablesOption {
  /** What to take off the count before dividing: 1, the default, for a sample, and 0 for a population. */
  readonly ddof?: number | undefined;
}

type Matrix = Made<2, number, "float64">;
type OfVariables<A> = RankIn<A> extends 1 ? number : number extends RankIn<A> ? number | Matrix : Matrix;

/** Brings each row of an extreme size near 1 by a power of 2, so that its squares neither overflow nor vanish. */
function normalise(table: View): void {
  const [data, count] = [table.storage as Float64Array, table.shape[1]!];
  for (let start = 0; start < data.length; start += count) {
    let largest = 0;
    for (let at = start; at < start + count; at++) largest = Math.max(largest, Math.abs(data[at]!));
    if (largest > 1e-100 && largest < 1e100) continue;
    const factor = 2 ** Math.min(-Math.round(Math.log2(largest)), 1000);
    for (let at = start; at < start + count; at++) data[at]! *= factor;
  }
}

/** The matrix, and whether one vector alone was given. */
function covariances(name: string, a: unknown, rest: readonly unknown[]): [View, boolean] {
  const hasSecond = rest[0] instanceof View || isList(rest[0]);
  const options = rest[Number(hasSecond)] as CovarianceOptions | undefined;
  const { rowVar, ddof = 1 } = covarianceOptions(options);
  const [byRows, less] = [flagOf("rowVar", rowVar, true), numberOf("ddof", ddof)];
  checkResult(options, "float64");
  const views = (hasSecond ? [a, rest[0]] : [a]).map((it) => numbersOf(name, it));
  const tables = views.map((view) => {
    if (view.rank > 2)
      throw new RankwiseTypeError("RANK_MISMATCH", `${name} takes vectors and matrices, got rank ${view.rank}`);
    return converted(view.rank === 1 ? withAxis(view, 0) : byRows ? view : view.transpose(), "float64");
  });
  const count = tables[0]!.shape[1]!;
  checkShape("each variable of the second operand", tables.at(-1)!.shape.slice(1), [count]);
  const table = hasSecond ? join(tables, 0) : tables[0]!;
  const [centre, without, times, over] = [mean, subtract, matmul, divide] as unknown as [
    Untyped,
    Untyped,
    Untyped,
    Untyped,
  ];
  // Less its first value, a constant is exactly 0, whereas its mean may be rounded.
  if (count > 0) without(table, converted(part(table, 1, 0, 1)), { out: table });
  if (name === "corrcoef") normalise(table);
  without(table, centre(table, { axis: 1, keepDims: true }), { out: table });
  const sums = times(table, table.transpose());
  return [over(sums, Math.max(count - less, 0), { out: sums }), !hasSecond && views[0]!.rank === 1];
}

/**
 * The covariance of each pair of variables, which are the rows of a matrix. Of one vector, it is the variance.
 * @throws RangeError if the operands have different numbers of observations.
 * @example
 * cov([[1, 2, 3], [6, 4, 2]]).toNested(); // [[1, -2], [-2, 4]]
 */
export function cov<A extends Arrayed<number>>(a: A, options?: CovarianceOptions): OfVariables<A>;
/**
 * The same for the variables of two operands together.
 * @throws RangeError if the operands have different numbers of observations.
 */
export function cov(a: Arrayed<number>, b: Arrayed<number>, options?: CovarianceOptions): Matrix;
export function cov(a: unknown, ...rest: unknown[]): unknown {
  const [matrix, isOne] = covariances("cov", a, rest);
  return isOne ? matrix.storage[0] : matrix;
}

/**
 * Pearson's correlation of each pair of variables, which are the rows of a matrix. One that is constant gives NaN.
 * @throws RangeError if the operands have different numbers of observations.
 * @example
 * corrcoef([[1, 2, 3], [6, 4, 2]]).toNested(); // [[1, -1], [-1, 1]]
 */
export function corrcoef<A extends Arrayed<number>>(a: A, options?: VariablesOption): OfVariables<A>;
/**
 * The same for the variables of two operands together.
 * @throws RangeError if the operands have different numbers of observations.
 */
export function corrcoef(a: Arrayed<number>, b: Arrayed<number>, options?: VariablesOption): Matrix;
export function corrcoef(a: unknown, ...rest: unknown[]): unknown {
  const [matrix, isOne] = covariances("corrcoef", a, rest);
  const [data, count] = [matrix.storage as Float64Array, matrix.shape[0]!];
  const spreads = Float64Array.from({ length: count }, (_, n) => Math.sqrt(data[n * (count + 1)]!));
  for (let i = 0, at = 0; i < count; i++)
    for (let j = 0; j < count; j++, at++) data[at] = Math.min(Math.max(data[at]! / spreads[i]! / spreads[j]!, -1), 1);
  return isOne ? data[0] : matrix;
}
