// New arrays with the shape, bases and order of another.

import { viewOf } from "../../dynamic/arguments.js";
import { cast, checkDtype, recast, ZEROS } from "../../dynamic/casting.js";
import { dtypeFor, innermostOf, isList } from "../../dynamic/lists.js";
import type { ElementIn, List, NumericView, RankOf, Seen, Viewing } from "../../dynamic/operand-types.js";
import { create } from "../../dynamic/results.js";
import { checkValue, type Dtype, type ElementOf, type TypedDtype } from "../../runtime/dtype.js";
import { invalidArgument } from "../../runtime/errors.js";
import type { OptionIn, Passed, Solid } from "../../runtime/option-types.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { likeOptions } from "../options.js";
import type { Result } from "../result.js";
import type { DtypeOption } from "./making.js";

/** The result for an operand `A` with elements `T`, where `D` is the dtype that is asked for, if any. */
type Alike<A, T, D> = D extends TypedDtype
  ? Result<AnyView<ElementOf<D>>, "pair", A, undefined, [ElementOf<D>, D]>
  : Result<AnyView<T>, "copy", A>;

type Value<T, D> = D extends TypedDtype ? ElementOf<D> : T;

function filledLike(a: unknown, options: unknown, valueFor: (a: View, dtype: Dtype) => [unknown] | []): View {
  checkView(a);
  const { dtype = a.dtype } = likeOptions(options as DtypeOption<Dtype> | undefined);
  const value = valueFor(a, dtype);
  if (value.length === 0) return create(a, dtype, a, a.order);
  checkValue(dtype, value[0]);
  return create(a, dtype, a, a.order).fill(value[0]);
}

/**
 * Zeros, with the shape, bases and order of `a`, and its dtype unless another is named.
 * @throws TypeError for an unknown dtype.
 * @example
 * zerosLike(arange(2)).toNested(); // [0, 0]
 */
export function zerosLike<
  A extends NumericView,
  D extends TypedDtype = never,
  const Given = never,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, NumericView, ValueA>,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): Alike<A, T, Solid<OptionIn<Given, "dtype", NoInfer<D>>>>;
export function zerosLike(a: unknown, options?: unknown): unknown {
  return filledLike(a, options, (view, dtype) => {
    if (dtype !== "generic" || view.size === 0) return [];
    const first = view.at(view.bases);
    if (!((typeof first) in ZEROS)) throw invalidArgument("elements that have a zero, or else fullLike", first);
    return [ZEROS[typeof first]];
  });
}

/**
 * Ones, with the shape, bases and order of `a`, and its dtype unless another is named.
 * @throws TypeError for an unknown dtype.
 * @example
 * onesLike(arange(2)).toNested(); // [1, 1]
 */
export function onesLike<
  A extends NumericView,
  D extends TypedDtype = never,
  const Given = never,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
  ValueA = unknown,
>(
  a: Viewing<A, T, N, NumericView, ValueA>,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): Alike<A, T, Solid<OptionIn<Given, "dtype", NoInfer<D>>>>;
export function onesLike(a: unknown, options?: unknown): unknown {
  return filledLike(a, options, (view, dtype) => [
    cast(1, dtype !== "generic" ? dtype : dtypeFor(view.values().next().value)),
  ]);
}

/**
 * One value throughout, with the shape, bases and order of `a`, and its dtype unless another is named.
 * @throws TypeError if the dtype cannot hold the value.
 * @example
 * fullLike(arange(2), true, { dtype: "bool" }).toNested(); // [true, true]
 */
export function fullLike<
  A extends AnyView,
  D extends TypedDtype = never,
  const Given = never,
  T = ElementIn<A>,
  N extends number = RankOf<A>,
>(
  a: A & Seen<T, N>,
  value: NoInfer<Value<T, Solid<OptionIn<Given, "dtype", D>>>>,
  ...options: Passed<Given, [options?: DtypeOption<D>]>
): Alike<A, T, Solid<OptionIn<Given, "dtype", NoInfer<D>>>>;
export function fullLike(a: unknown, value: unknown, options?: unknown): unknown {
  return filledLike(a, options, () => [value]);
}

/**
 * A copy in another dtype. Numbers truncate and wrap as in a typed array, whatever is not 0 is `true`, and `true` is 1.
 * @throws TypeError if NaN or an infinity would have to be a bigint.
 * @example
 * astype(linspace(0, 3, 3), "int64").toNested(); // [0n, 1n, 3n]
 */
export function astype<
  A extends AnyView<number | bigint | boolean> | List<number | bigint | boolean>,
  D extends TypedDtype,
>(
  a: A,
  dtype: D,
): D extends TypedDtype ? Result<AnyView<ElementOf<D>>, "cast", A, undefined, [ElementOf<D>, D]> : never;
export function astype(a: unknown, dtype: Dtype): unknown {
  // A list may hold bigints that int64 does not.
  const isBig = Array.isArray(a) && isList(a) && typeof innermostOf(a)[1][0] === "bigint";
  const view = viewOf(a, isBig ? "generic" : undefined);
  checkDtype(dtype);
  return recast(view, dtype, view.order);
}
