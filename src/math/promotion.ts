// The dtype of a result. types.ts has the same rules for the compiler.

import { elementType, typedArrays, type Dtype, type NumberDtype } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { View } from "../runtime/view.js";
import { dtypeFor } from "./arguments.js";

/** Whether float32 holds every value of a number dtype. */
export function fitsFloat32(dtype: Dtype): boolean {
  return dtype === "float32" || typedArrays[dtype as NumberDtype].BYTES_PER_ELEMENT <= 2;
}

/** The dtype that views and scalars combine to. Numbers, bigints and booleans do not mix. */
export function promote(operands: readonly unknown[]): Dtype {
  const given = new Set(operands.flatMap((operand) => (operand instanceof View ? operand.dtype : [])));
  const scalars = operands.filter((operand) => !(operand instanceof View));
  const isPrimitive = (value: unknown): boolean => ["number", "bigint", "boolean"].includes(typeof value);
  if (given.has("generic") || (given.size === 0 && !scalars.every(isPrimitive))) return "generic";

  const [first = dtypeFor(scalars[0])] = given;
  const type = elementType(first);
  const others = [
    ...[...given].filter((dtype) => (type === "number" ? elementType(dtype) !== type : dtype !== first)),
    ...scalars.map((value) => typeof value).filter((it) => it !== type),
  ];
  if (others.length > 0)
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `cannot combine dtype ${first} with ${others[0]}: convert one with map`,
    );
  if (type !== "number" || (given.size === 1 && scalars.length === 0)) return first;
  return given.has("float32") && [...given].every(fitsFloat32) ? "float32" : "float64";
}

/** The dtype of a result that is seldom a whole number. */
export function floating(dtype: Dtype): Dtype {
  return elementType(dtype) === "number" && dtype !== "float32" ? "float64" : dtype;
}

/** The error for a number that an integer dtype has no value for. */
export function cannotHold(dtype: Dtype, value: number): RankwiseTypeError {
  return new RankwiseTypeError("DTYPE_MISMATCH", `dtype ${dtype} cannot hold ${value}`);
}

/** The error for a function that does not take a dtype. */
export function unsupported(name: string, dtype: Dtype): RankwiseTypeError {
  return new RankwiseTypeError("UNSUPPORTED_DTYPE", `${name} does not take dtype ${dtype}: convert it with map`);
}
