import { elementType, isFloat, rangeOf, widthOf } from "../runtime/dtype-table.js";
import type { TypedDtype } from "../runtime/dtype.js";
import { invalidSetting } from "./faults.js";

export type Element = number | bigint | boolean;

function floatOf(text: string, dtype: TypedDtype): number | undefined {
  if (/^(NaN|[-+]?(Infinity|\d+(\.\d*)?([eE][-+]?\d+)?))$/.test(text)) return Number(text);
  const width = widthOf(dtype);
  if (!/^0x[\da-f]+$/i.test(text) || text.length > 2 + 2 * width) return undefined;
  const bits = new DataView(new ArrayBuffer(8));
  bits.setBigUint64(0, BigInt(text));
  return width === 4 ? bits.getFloat32(4) : bits.getFloat64(0);
}

function integerOf(value: unknown, dtype: TypedDtype): number | bigint | undefined {
  const isWhole = typeof value === "string" ? /^-?\d+$/.test(value) : Number.isInteger(Number(value));
  if (!isWhole || typeof value === "object") return undefined;
  const [exact, [low, high]] = [BigInt(value as number), rangeOf(dtype)];
  // A writer that has only doubles puts the ends of a 64-bit range just outside it.
  if (exact < low || exact > high) return [low, high].find((end) => Number(end) === Number(exact));
  return elementType(dtype) === "bigint" ? exact : Number(exact);
}

/** The element that a `fill_value` spells. Where there is none, as version 2 allows, it is zero. */
export function fillValueOf(given: unknown, dtype: TypedDtype): Element {
  const value = given ?? 0;
  let element: Element | undefined;
  if (dtype === "bool") element = [true, false, 0, 1].includes(value as number) ? Boolean(value) : undefined;
  else if (!isFloat(dtype)) element = integerOf(value, dtype);
  else element = typeof value === "string" ? floatOf(value, dtype) : typeof value === "number" ? value : undefined;
  if (element === undefined) throw invalidSetting(`fill_value for ${dtype}`, value);
  return element;
}
