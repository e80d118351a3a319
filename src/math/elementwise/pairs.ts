// Functions of two operands that need no generated loop.

import { numberOf, typedView } from "../../dynamic/arguments.js";
import { withExecutor } from "../../dynamic/engine/executor.js";
import { readerOf } from "../../dynamic/engine/staging.js";
import { unsupported } from "../../dynamic/errors.js";
import { vectorOn } from "../../dynamic/lists.js";
import type { ElementIn, Holding, Input, OutFor, Seen, Top } from "../../dynamic/operand-types.js";
import { create } from "../../dynamic/results.js";
import { isFloat } from "../../runtime/dtype-table.js";
import type { ElementOf, TypedDtype } from "../../runtime/dtype.js";
import { checkFunction } from "../../runtime/factories.js";
import { broadcastLayout } from "../../runtime/layout.js";
import type { DtypeAsked, Passed } from "../../runtime/option-types.js";
import { flagOf } from "../../runtime/options.js";
import { checkWhole } from "../../runtime/storage.js";
import { traverse, type BlockVisitor } from "../../runtime/traversal.js";
import { View } from "../../runtime/view.js";
import { checkResult, toleranceOptions, zipOptions } from "../options.js";
import { checkOut } from "../output.js";
import { promote } from "../promotion.js";
import type { Each, Rank2, Result } from "../result.js";
import { combined, domainOfOperands } from "./apply.js";

type Combine<X, Y, U> = (a: NoInfer<X>, b: NoInfer<Y>) => U;

/**
 * A new array of any values, which `combine` gives for each pair of elements.
 * @throws RangeError if the shapes do not broadcast.
 * @example
 * zip(Array1D.from([1, 2]), "px", (size, unit) => size + unit, { dtype: "generic" }).toNested(); // ["1px", "2px"]
 */
export function zip<A, B, U, X = ElementIn<A>, Y = ElementIn<B>, N extends number = Rank2<A, B>>(
  a: Holding<A, X, N>,
  b: Holding<B, Y, N>,
  combine: Combine<X, Y, U>,
  options: {
    /** The dtype of the result. */
    readonly dtype: "generic";
  },
): Result<Each<U, N>, "pair", A, B, [U, "generic"]>;
/**
 * Stores what `combine` gives for each pair of elements in `out`, which may overlap an operand.
 * @throws RangeError if the shapes do not broadcast.
 */
export function zip<
  A,
  B,
  Out extends NonNullable<OutFor<Top<N>, unknown>>,
  X = ElementIn<A>,
  Y = ElementIn<B>,
  N extends number = Rank2<A, B>,
  U = ElementIn<Out>,
>(
  a: Holding<A, X, N>,
  b: Holding<B, Y, N>,
  combine: Combine<X, Y, NoInfer<U>>,
  options: {
    /** Receives the result, and is returned. */
    readonly out: Out & Seen<U, number>;
  },
): Out;
/**
 * A new array of what `combine` gives for each pair of elements, in index order. The operands broadcast.
 * The dtype is float64 unless another is named.
 * @throws RangeError if the shapes do not broadcast.
 * @example
 * zip(Array1D.from([3, 5]), Array1D.from([4, 12]), Math.hypot).toNested(); // [5, 13]
 */
export function zip<
  A,
  B,
  D extends TypedDtype = "float64",
  X = ElementIn<A>,
  Y = ElementIn<B>,
  N extends number = Rank2<A, B>,
  const Given = never,
>(
  a: Holding<A, X, N>,
  b: Holding<B, Y, N>,
  combine: Combine<X, Y, NoInfer<ElementOf<DtypeAsked<Given, D>>>>,
  ...options: Passed<
    Given,
    [
      options?: {
        /** The dtype of the result. */
        readonly dtype?: D | undefined;
        readonly out?: undefined;
      },
    ]
  >
): Result<
  Each<ElementOf<DtypeAsked<Given, D>>, N>,
  "pair",
  A,
  B,
  [ElementOf<DtypeAsked<Given, D>>, DtypeAsked<Given, D>]
>;
export function zip(
  a: unknown,
  b: unknown,
  combine: (a: never, b: never) => unknown,
  options?: { dtype?: View["dtype"] | undefined; out?: unknown },
): unknown {
  checkFunction(combine);
  const { dtype, out } = zipOptions(options);
  const views = [a, b].filter((operand) => operand instanceof View) as View[];
  views.forEach(checkWhole);
  const domain = domainOfOperands(views);
  if (out !== undefined) checkOut(out, views.length > 0 ? domain.shape : [], "generic");
  checkResult(options, out?.dtype ?? dtype ?? "float64");
  if (views.length === 0) return combine(a as never, b as never);
  return combined(out ?? create(views[0], dtype ?? "float64", domain), a, b, combine);
}

/** The options of {@link allClose}. */
export interface Tolerances {
  /** The allowed difference as a share of `b`. The default is 1e-5. */
  readonly rtol?: number;
  /** The allowed difference on top of that. The default is 1e-8. */
  readonly atol?: number;
  /** Whether NaN is close to NaN. */
  readonly equalNaN?: boolean;
}

/**
 * Whether `|a - b| <= atol + rtol * |b|` everywhere, as in NumPy. The operands broadcast.
 * @throws RangeError if the shapes do not broadcast.
 * @example
 * allClose(Array1D.from([0.1 + 0.2]), 0.3); // true
 */
export function allClose(a: Input<number>, b: Input<number>, options?: Tolerances): boolean {
  const given = toleranceOptions(options);
  const equalNaN = flagOf("equalNaN", given.equalNaN);
  const [rtol, atol] = [numberOf("rtol", given.rtol ?? 1e-5), numberOf("atol", given.atol ?? 1e-8)];
  const operands = [a, b].map((operand) => (typeof operand === "number" ? operand : typedView(operand)));
  const dtype = promote([...operands, 0]);
  if (!isFloat(dtype)) throw unsupported("allClose", dtype);
  const { shape } = domainOfOperands(operands);
  const views = operands.map((it) =>
    typeof it === "number" ? vectorOn(Float64Array.of(dtype === "float32" ? Math.fround(it) : it)) : it,
  );
  let isClose = true;
  withExecutor({ kernels: [], size: 0, storages: [], slots: 4 }, (executor) => {
    const readers = views.map((it) => readerOf(executor, it, "float64", executor.capacity));
    const visit: BlockVisitor = (rows, columns, at, down, step) => {
      if (!isClose) return;
      const [left, right] = readers.map((read, n) => read(at[n]!, down[n]!, step[n]!, rows, columns) as Float64Array);
      let close = true;
      for (let n = 0; n < rows * columns && close; n++) {
        const x = left![n]!;
        const y = right![n]!;
        const gap = Math.abs(x - y);
        close = (gap <= atol + rtol * Math.abs(y) && gap < Infinity) || x === y || (equalNaN && x !== x && y !== y);
      }
      isClose = close;
    };
    traverse(
      views.map((it) => broadcastLayout(it, shape)),
      visit,
      executor.capacity,
      0,
    );
  });
  return isClose;
}
