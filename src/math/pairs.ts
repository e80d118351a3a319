// Functions of two operands that need no generated loop.

import type { ElementOf, TypedDtype } from "../runtime/dtype.js";
import { optionsOf } from "../runtime/errors.js";
import { checkFunction } from "../runtime/factories.js";
import { checkView, View } from "../runtime/view.js";
import { domainOfOperands, sweptOperand } from "./apply.js";
import { numberOf, typedView } from "./arguments.js";
import { stretched } from "./broadcast.js";
import { checkOut, spoils } from "./output.js";
import { promote, unsupported } from "./promotion.js";
import { converted, create, relaid } from "../dynamic/results.js";
import { sweep } from "./sweep.js";
import type { ElementIn, Larger, Made, Operand, OutFor, RankOf } from "./types.js";

type Rank<A, B> = Larger<RankOf<A>, RankOf<B>>;
type Combine<A, B, Result> = (a: ElementIn<A>, b: ElementIn<B>) => Result;

/**
 * A new array of any values, which `combine` gives for each pair of elements.
 * @example
 * zip(Array1D.from([1, 2]), "px", (size, unit) => size + unit, { dtype: "generic" }).toNested(); // ["1px", "2px"]
 */
export function zip<A, B, U>(
  a: A,
  b: B,
  combine: Combine<A, B, U>,
  options: { readonly dtype: "generic" },
): Made<Rank<A, B>, U, "generic">;
/** Stores what `combine` gives for each pair of elements in `out`, which may overlap an operand. */
export function zip<A, B, Out extends NonNullable<OutFor<Rank<A, B>, unknown>>>(
  a: A,
  b: B,
  combine: Combine<A, B, NoInfer<ElementIn<Out>>>,
  options: { readonly out: Out },
): Out;
/**
 * A new array of what `combine` gives for each pair of elements, in index order. The operands broadcast.
 * The dtype is float64 unless another is named.
 * @example
 * zip(Array1D.from([3, 5]), Array1D.from([4, 12]), Math.hypot).toNested(); // [5, 13]
 */
export function zip<A, B, D extends TypedDtype = "float64">(
  a: A,
  b: B,
  combine: Combine<A, B, NoInfer<ElementOf<D>>>,
  options?: { readonly dtype?: D },
): NoInfer<Made<Rank<A, B>, ElementOf<D>, D>>;
export function zip(
  a: unknown,
  b: unknown,
  combine: (a: never, b: never) => unknown,
  options?: { dtype?: View["dtype"]; out?: unknown },
): unknown {
  checkFunction(combine);
  const { dtype = "float64", out } = optionsOf(options);
  const domain = domainOfOperands([a, b]);
  const like = [a, b].find((operand) => operand instanceof View) as View | undefined;
  if (!like) return combine(a as never, b as never);
  if (out !== undefined) checkOut(out, domain.shape, "generic");
  const result = out ?? create(like, dtype, domain);
  const [left, right] = [a, b].map((operand): ((...index: number[]) => unknown) => {
    if (!(operand instanceof View)) return () => operand;
    checkView(operand);
    const safe = out?.size && spoils(out, operand, stretched(operand, domain.shape)) ? converted(operand) : operand;
    const view = relaid(safe, stretched(safe, domain.shape), result.bases);
    return view.get.bind(view);
  });
  return result.fillWith((...index) => combine(left!(...index) as never, right!(...index) as never));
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
 * @example
 * allClose(Array1D.from([0.1 + 0.2]), 0.3); // true
 */
export function allClose(a: Operand<number>, b: Operand<number>, options?: Tolerances): boolean {
  const given = optionsOf(options);
  const [rtol, atol] = [numberOf("rtol", given.rtol ?? 1e-5), numberOf("atol", given.atol ?? 1e-8)];
  const operands = [a, b].map((operand) => (typeof operand === "number" ? operand : typedView(operand)));
  const dtype = promote([...operands, 0]);
  if (!dtype.startsWith("float")) throw unsupported("allClose", dtype);
  const { shape } = domainOfOperands(operands);
  let isClose = true;
  sweep(
    operands.map((operand) => sweptOperand(operand, shape, "float64")),
    (storages, at, down, step, rows, columns) => {
      const [left, right] = storages as [Float64Array, Float64Array];
      const [leftStep, rightStep] = step as [number, number];
      let close = isClose;
      for (let row = 0; row < rows && close; row++) {
        for (
          let n = 0, p = at[0]! + row * down[0]!, q = at[1]! + row * down[1]!;
          n < columns && close;
          n++, p += leftStep, q += rightStep
        ) {
          const x = left[p]!;
          const y = right[q]!;
          const gap = Math.abs(x - y);
          close =
            (gap <= atol + rtol * Math.abs(y) && gap < Infinity) ||
            x === y ||
            (given.equalNaN === true && x !== x && y !== y);
        }
      }
      isClose = close;
    },
    false,
  );
  return isClose;
}
