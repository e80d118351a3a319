// Codecs from elements to elements.

import { elementType, isFloat, widthOf } from "../runtime/dtype-table.js";
import { storageClassOf, type TypedArray, type TypedDtype } from "../runtime/dtype.js";
import { show } from "../runtime/errors.js";
import { axesOf, isPermutation } from "../runtime/layout.js";
import { allocate } from "../runtime/memory/allocator.js";
import type { View } from "../runtime/view.js";
import { chunkOn, elementsOf, type ChunkSpec, type Filter } from "./codec.js";
import { invalidSetting, refused } from "./faults.js";
import { dtypeCoded } from "./metadata.js";
import type { Settings } from "./types.js";

export function transpose({ order: given = "C" }: Settings, spec: ChunkSpec): Filter {
  const axes = axesOf(spec.shape.length);
  // The letters are those of a draft of version 3.
  const order = given === "C" ? axes : given === "F" ? [...axes].reverse() : given;
  if (!Array.isArray(order) || order.length !== axes.length || !isPermutation(order))
    throw invalidSetting("order for transpose", given);
  return {
    kind: "filter",
    encoded: { ...spec, shape: order.map((axis) => spec.shape[axis]!) },
    encode: (chunk) => chunk.transpose(...order),
    decode: (chunk) => chunk.transpose(...axes.map((axis) => order.indexOf(axis))),
  };
}

/** What a filter of numcodecs stores, after a check that it is meant for the elements that it is given. */
function storedAs(name: string, { dtype, astype }: Settings, spec: ChunkSpec): ChunkSpec {
  let [given, stored] = [dtypeCoded(dtype ?? spec.dtype), dtypeCoded(astype ?? dtype ?? spec.dtype)];
  // Differences wrap to the same bits with either sign.
  if (name === "delta" && given === stored && given?.replace(/^u/, "") === spec.dtype.replace(/^u/, ""))
    given = stored = spec.dtype;
  if (given !== spec.dtype || !stored || given === "bool" || stored === "bool")
    throw refused("read", `its filter ${name} is from ${show(dtype)} to ${show(astype)}, on ${spec.dtype}`);
  const zero = elementType(stored) === "bigint" ? 0n : 0;
  return { ...spec, dtype: stored, fill: stored === given ? spec.fill : zero };
}

/** New elements of a dtype, from a formula on numbers. */
function mapped(from: TypedArray, dtype: TypedDtype, formula: (value: number) => number): TypedArray {
  const to = allocate(dtype, from.length) as unknown[];
  const isBig = elementType(dtype) === "bigint";
  for (let n = 0; n < from.length; n++) {
    const value = formula(Number(from[n]));
    to[n] = isBig ? BigInt(Math.trunc(value)) : value;
  }
  return to as unknown as TypedArray;
}

export function delta(settings: Settings, spec: ChunkSpec): Filter {
  const encoded = storedAs("delta", settings, spec);
  const [width, storedWidth] = [spec, encoded].map(({ dtype }) => widthOf(dtype));
  if (isFloat(spec.dtype) !== isFloat(encoded.dtype) || storedWidth! > width!)
    throw refused("read", `its filter delta stores ${spec.dtype} as ${encoded.dtype}`);
  const isSame = encoded.dtype === spec.dtype;
  function encode(chunk: View): View {
    const values = elementsOf(chunk) as Float64Array;
    const round = spec.dtype === "float32" ? Math.fround : Number;
    const isRounded = isFloat(spec.dtype);
    for (let n = values.length - 1; n > 0; n--) {
      const [value, before] = [values[n]!, values[n - 1]!];
      values[n] = value - before;
      if (!isRounded) continue;
      // A difference may be rounded, and a NaN spreads to all that follows.
      const sum = round(before + values[n]!);
      if (sum !== value && !Object.is(sum, value)) throw new Error(`${value} after ${before} would be read as ${sum}`);
    }
    return chunkOn(values, encoded);
  }
  function decode(chunk: View): View {
    const steps = elementsOf(chunk);
    const isWidened = !isSame && elementType(encoded.dtype) !== "bigint";
    const { buffer, byteOffset, length } = isWidened ? mapped(steps, spec.dtype, Number) : steps;
    const values = new (storageClassOf(spec.dtype))(buffer, byteOffset, length) as Float64Array;
    for (let n = 1; n < values.length; n++) values[n]! += values[n - 1]!;
    return chunkOn(values, spec);
  }
  // A difference may not fit a narrower dtype.
  return { kind: "filter", encoded, encode: isSame ? encode : undefined, decode };
}

export function fixedScaleOffset(settings: Settings, spec: ChunkSpec): Filter {
  const encoded = storedAs("fixedscaleoffset", settings, spec);
  const { scale, offset } = settings;
  if (typeof scale !== "number" || typeof offset !== "number")
    throw invalidSetting("scale and offset", [scale, offset]);
  // NumPy works in float32 on float32, and in float64 on all else.
  const round = encoded.dtype === "float32" ? Math.fround : Number;
  const formula = (value: number): number => round(round(value / round(scale)) + round(offset));
  return { kind: "filter", encoded, decode: (chunk) => chunkOn(mapped(elementsOf(chunk), spec.dtype, formula), spec) };
}
