// Questions about dtypes.

import { checkDtype } from "../dynamic/casting.js";
import { unsupported } from "../dynamic/errors.js";
import { isPrimitive } from "../dynamic/lists.js";
import { limitsOf } from "../dynamic/overflow.js";
import { DTYPES, elementType, fitsFloat32, isFloat, isIntegral, isUnsigned } from "../runtime/dtype-table.js";
import type { Dtype, TypedDtype } from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import type { AnyView } from "../runtime/types.js";
import { View } from "../runtime/view.js";
import { promoteDtypes, spans } from "./promotion.js";

type FloatDtype = "float32" | "float64";
type IntegerDtype = Exclude<TypedDtype, FloatDtype | "bool">;
type Having<D> = D | { readonly dtype: D };

function dtypeIn(value: unknown): Dtype {
  const dtype = value instanceof View ? value.dtype : value;
  checkDtype(dtype);
  return dtype;
}

/**
 * Whether a dtype holds every value of another, or of an array's, exactly. A boolean counts as 0 or 1.
 * @throws TypeError for an unknown dtype.
 * @example
 * canCast("uint8", "int16"); // true
 */
export function canCast(from: Having<Dtype>, to: Dtype): boolean {
  const [own, other] = [dtypeIn(from), dtypeIn(to)];
  if (own === other || own === "bool" || other === "generic") return true;
  if (isFloat(other)) return elementType(own) === "number" && (other === "float64" || fitsFloat32(own));
  return isIntegral(own) && isIntegral(other) && spans(other, own);
}

/** The limits of a float dtype. */
export interface FloatInfo {
  readonly dtype: FloatDtype;
  readonly bits: number;
  /** The gap between 1 and the next value. */
  readonly eps: number;
  /** The greatest and the least finite value. */
  readonly max: number;
  readonly min: number;
  /** The least positive value that has every digit. */
  readonly smallestNormal: number;
}

/**
 * The limits of a float dtype, or of an array's.
 * @throws TypeError unless the dtype is one of floats.
 * @example
 * finfo("float32").bits; // 32
 */
export function finfo(of: Having<FloatDtype>): FloatInfo {
  const dtype = dtypeIn(of);
  if (dtype !== "float32" && dtype !== "float64") throw unsupported("finfo", dtype);
  const [bits, digits, most] = dtype === "float32" ? [32, 23, 127] : [64, 52, 1023];
  const max = (2 - 2 ** -digits) * 2 ** most;
  return { dtype, bits, eps: 2 ** -digits, max, min: -max, smallestNormal: 2 ** (1 - most) };
}

/** The limits of an integer dtype, as elements of it. */
export interface IntegerInfo<D extends IntegerDtype> {
  readonly dtype: D;
  readonly bits: number;
  readonly max: D extends "int64" | "uint64" ? bigint : number;
  readonly min: D extends "int64" | "uint64" ? bigint : number;
}

/**
 * The limits of an integer dtype, or of an array's.
 * @throws TypeError unless the dtype is one of integers.
 * @example
 * iinfo("int8").min; // -128
 */
export function iinfo<D extends IntegerDtype>(of: Having<D>): IntegerInfo<D>;
export function iinfo(of: unknown): unknown {
  const dtype = dtypeIn(of);
  if (!isIntegral(dtype)) throw unsupported("iinfo", dtype);
  const [min, max] = limitsOf(dtype);
  return { dtype, bits: DTYPES[dtype].bits, max, min };
}

const KINDS = {
  "signed integer": (dtype: Dtype) => DTYPES[dtype].kind === "signed",
  "unsigned integer": isUnsigned,
  integral: isIntegral,
  "real floating": isFloat,
  "complex floating": () => false,
  numeric: (dtype: Dtype) => isIntegral(dtype) || isFloat(dtype),
};

/** A dtype, or a kind of them. */
export type DtypeKind = Dtype | keyof typeof KINDS;

/**
 * Whether a dtype is of a kind, or of any in a list.
 * @throws TypeError for an unknown dtype.
 * @example
 * isDtype("uint8", ["real floating", "integral"]); // true
 */
export function isDtype(dtype: Dtype, kind: DtypeKind | readonly DtypeKind[]): boolean {
  checkDtype(dtype);
  const isOf = (it: DtypeKind): boolean =>
    Object.hasOwn(KINDS, it) ? KINDS[it as keyof typeof KINDS](dtype) : dtypeIn(it) === dtype;
  return [kind].flat().map(isOf).includes(true);
}

/**
 * The dtype that `add` gives for arrays, dtypes and scalars.
 * @throws TypeError if they do not mix.
 * @example
 * resultType("float32", "uint8", 2); // "float32"
 */
export function resultType(...operands: readonly (AnyView | Dtype | number | bigint | boolean)[]): Dtype {
  if (operands.length === 0) throw invalidArgument("one operand or more", operands);
  return promoteDtypes(operands.filter((it) => !isPrimitive(it)).map(dtypeIn), operands.filter(isPrimitive));
}
