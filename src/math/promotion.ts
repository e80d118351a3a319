// The dtype of a result. src/dynamic/operand-types.ts has the same rules for the type checker.

import { cannotHold, unsupported } from "../dynamic/errors.js";
import { dtypeFor, isPrimitive } from "../dynamic/lists.js";
import { elementType, fitsFloat32, isFloat, rangeOf } from "../runtime/dtype-table.js";
import { storedAs, type Dtype } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { isSource } from "./engine/lazy-expression.js";

/** The dtype that views and scalars combine to. Numbers, bigints and booleans do not mix. */
export function promote(operands: readonly unknown[]): Dtype {
  const dtypes = operands.filter(isSource).map(({ dtype }) => dtype);
  return promoteDtypes(dtypes, dtypes.length < operands.length ? operands.filter((it) => !isSource(it)) : []);
}

export function promoteDtypes(dtypes: readonly Dtype[], scalars: readonly unknown[]): Dtype {
  if (scalars.length === 0 && dtypes.length > 0 && dtypes.every((it) => it === dtypes[0])) return dtypes[0]!;
  const given = new Set(dtypes);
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
      `cannot combine dtype ${first} with ${others[0]}: convert one with astype or map`,
    );
  if (type !== "number") return first;
  return given.has("float32") && [...given].every(fitsFloat32) ? "float32" : "float64";
}

/** The dtype of values that are written out to be looked up in an array, unless it is their usual one. */
export const writtenBeside = ({ dtype }: { readonly dtype: Dtype }): Dtype | undefined =>
  dtype === "float32" || dtype === "uint64" ? dtype : undefined;

/** The dtype of a result that is seldom a whole number. */
export function floating(dtype: Dtype): Dtype {
  return elementType(dtype) === "number" && dtype !== "float32" ? "float64" : dtype;
}

/** Whether a dtype gives a number or a bigint back as it is. */
export const holds = (dtype: Dtype, value: unknown): boolean =>
  dtype === "generic" || Object.is(storedAs(dtype, value), value);

export const spans = (dtype: Dtype, other: Dtype): boolean =>
  rangeOf(dtype)[0] <= rangeOf(other)[0] && rangeOf(other)[1] <= rangeOf(dtype)[1];

/** The narrowest integer dtype that holds all the arrays' elements. A scalar must fit it. */
export function promoteIntegers(name: string, operands: readonly unknown[]): Dtype {
  const common = promote(operands);
  if (elementType(common) !== "number") return common;
  const given = operands.filter(isSource).map(({ dtype }) => dtype);
  const float = given.find(isFloat);
  if (float) throw unsupported(name, float);
  const choices: Dtype[] = [...given, ...(given.length > 0 ? (["int16"] as const) : []), "int32"];
  const dtype = choices.find((it) => given.every((other) => spans(it, other)));
  if (!dtype) throw new RankwiseTypeError("DTYPE_MISMATCH", `no dtype of numbers holds both ${given.join(" and ")}`);
  const misfit = operands.find((it) => typeof it === "number" && !holds(dtype, it + 0));
  if (misfit !== undefined) throw cannotHold(dtype, misfit as number);
  return dtype;
}
