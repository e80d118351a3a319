import { elementType } from "../runtime/dtype-table.js";
import { dtypeOf, type AnyStorage, type Dtype, type NumberDtype } from "../runtime/dtype.js";
import type { Asserted, DtypeArgument } from "../runtime/option-types.js";
import type { AnyView } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { asView, fieldsOf, type ArrivedView, type ViewClassOf } from "./arrival.js";
import { hasOddBools, normalisedCopy } from "./dense.js";

/** What rankwise needs of an array of the npm package `ndarray`. */
export interface NdarrayLike {
  readonly data: unknown;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
}

/**
 * An `ndarray` on the same elements, indexed from 0. Booleans appear as 0 and 1: if a true one is stored as
 * another byte, they are copied. Nothing else is.
 * @param ndarray The function that the package `ndarray` exports.
 * @throws TypeError if the buffer was transferred or shrunk.
 * @example
 * toNdarray(Array2D.from([[1, 2]]), ndarray).get(0, 1); // 2
 */
export function toNdarray<S extends AnyStorage, Result>(
  view: AnyView<unknown, S>,
  ndarray: (data: NoInfer<S>, shape: number[], stride: number[], offset: number) => Result,
): Result {
  checkView(view);
  const { storage, shape, strides, offset } = hasOddBools(view) ? normalisedCopy(view) : view;
  return ndarray(storage as S, [...shape], [...strides], offset);
}

/**
 * A view of the elements of an `ndarray`, whatever its strides. Nothing is copied.
 * @param dtype Asserts the dtype, and never converts. Without it, any number dtype is accepted.
 * @throws TypeError if the rank or the dtype differs.
 * @example
 * fromNdarray(ndarray(new Float32Array([1, 2]), [1, 2]), View2D, "float32").get(0, 1); // 2
 */
export function fromNdarray<N extends number, D extends Dtype = NumberDtype, const Named = never>(
  array: NdarrayLike,
  Class: ViewClassOf<N>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<ArrivedView<N, Asserted<Named, D, NumberDtype>>>;
export function fromNdarray(array: unknown, Class: unknown, asked?: Dtype): unknown {
  const { data, shape, stride, offset } = fieldsOf("an ndarray", array);
  const own = dtypeOf(data);
  const dtype = asked === "bool" && own === "uint8" ? asked : own;
  const expected = asked ?? (own === "generic" || elementType(own) === "bigint" ? "float64" : own);
  return asView({ subject: "the ndarray", storage: data as AnyStorage, dtype, shape }, Class, expected, {
    strides: stride,
    offset,
  });
}
