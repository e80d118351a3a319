// Plain and typed arrays as operands.

import { elementType } from "../runtime/dtype-table.js";
import { dtypeOf, type AnyStorage, type Dtype } from "../runtime/dtype.js";
import { place } from "../runtime/family.js";
import { denseLayout } from "../runtime/layout.js";
import { readNested } from "../runtime/nested.js";
import type { View } from "../runtime/view.js";
import { classFor } from "./classes.js";
import { create } from "./results.js";

/** No class has a higher rank, and a list may hold itself. */
const MAX_DEPTH = 17;

export const isTyped = (value: unknown): value is ArrayLike<unknown> => ArrayBuffer.isView(value) && "length" in value;

export const isPrimitive = (value: unknown): boolean => ["number", "bigint", "boolean"].includes(typeof value);

/** The dtype for a value that has none. */
export function dtypeFor(value: unknown): Dtype {
  return typeof value === "bigint" ? "int64" : typeof value === "boolean" ? "bool" : "float64";
}

/** The rank of nested lists, and the first of the innermost. */
export function innermostOf(list: ArrayLike<unknown>): [rank: number, row: ArrayLike<unknown>] {
  let [rank, row] = [1, list];
  for (; rank < MAX_DEPTH && (Array.isArray(row[0]) || isTyped(row[0])); rank++) row = row[0] as ArrayLike<unknown>;
  return [rank, row];
}

/** Whether a value is a typed array, or lists that start with a number, a bigint or a boolean, or are empty. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  if (!Array.isArray(value)) return isTyped(value);
  const [, row] = innermostOf(value);
  return row.length === 0 || isPrimitive(row[0]);
}

/** A storage as a vector. Nothing is copied. */
export function vectorOn(storage: AnyStorage, like?: View, dtype = dtypeOf(storage)): View {
  return place(classFor(like, 1, dtype), storage, denseLayout([storage.length], "c"), [0], "c");
}

/** A view of a typed array, or a copy of plain lists, which must be even and of one kind. They get the dtype `wanted` if that can hold their kind. */
export function listView(list: ArrayLike<unknown>, wanted?: Dtype): View {
  if (isTyped(list)) return vectorOn(list as AnyStorage);
  const [rank, first] = innermostOf(list);
  const own = isTyped(first) && typeof first[0] !== "number" ? dtypeOf(first) : dtypeFor(first[0]);
  const dtype = wanted && [elementType(own), "unknown"].includes(elementType(wanted)) ? wanted : own;
  const { shape, rows } = readNested(list, rank, dtype);
  const result = create(undefined, dtype, { shape, bases: shape.map(() => 0) });
  const { storage } = result;
  rows.forEach((row, n) => {
    if (Array.isArray(storage)) for (let i = 0; i < row.length; i++) storage[n * row.length + i] = row[i];
    else (storage as Float64Array).set(row as number[], n * row.length);
  });
  return result;
}
