// Elements that come from outside the program, with a rank and a dtype that are known only once they are there.

import { dtypeOf, storageClassOf, type AnyStorage, type Dtype, type TypedDtype } from "../runtime/dtype.js";
import { RankwiseTypeError, show } from "../runtime/errors.js";

/** Checks the rank and dtype of what a file, or another `subject`, holds against those asked for. `kind` describes the dtype. */
export function checkContent(
  { dtype, shape }: { dtype: Dtype; shape: readonly number[] },
  rank: number,
  asked: Dtype = dtype,
  subject = "the file",
  kind: string = dtype,
): void {
  // Most formats have no clamped type, but the bytes and the values are the same.
  const rightDtype =
    asked === dtype ||
    ((dtype === "uint8" || dtype === "uint8clamped") && (asked === "uint8" || asked === "uint8clamped"));
  if (shape.length === rank && rightDtype) return;
  const held = `${subject} holds ${kind} of rank ${shape.length}, with shape ${show(shape)}`;
  throw shape.length === rank
    ? new RankwiseTypeError("DTYPE_MISMATCH", `${held}; expected dtype ${show(asked)}`)
    : new RankwiseTypeError("RANK_MISMATCH", `${held}; expected rank ${rank}`);
}

/** The same bytes as another dtype: uint8 as uint8clamped, or the reverse. */
export function recast(storage: AnyStorage, dtype: Dtype): AnyStorage {
  if (dtype === "bool" || dtypeOf(storage) === dtype) return storage;
  const { buffer, byteOffset, length } = storage as Uint8Array;
  return new (storageClassOf(dtype as TypedDtype))(buffer, byteOffset, length);
}
