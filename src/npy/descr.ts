import type { NpyDtype } from "../dynamic/content.js";
import type { TypedDtype } from "../runtime/dtype.js";
import { RankwiseTypeError, show } from "../runtime/errors.js";
import { invalidFile, type Literal } from "./literal.js";

/** How a file stores one element. */
export interface ElementFormat {
  readonly dtype: NpyDtype;
  /** Bytes in the file. It is 2 for float16, whose dtype is float32. */
  readonly width: number;
  /** Whether the byte order differs from this machine's. */
  readonly swapped: boolean;
}

const CODES: Readonly<Record<NpyDtype, string>> = {
  int8: "i1",
  uint8: "u1",
  int16: "i2",
  uint16: "u2",
  int32: "i4",
  uint32: "u4",
  int64: "i8",
  uint64: "u8",
  float32: "f4",
  float64: "f8",
  bool: "b1",
};

const REFUSED_KINDS: Readonly<Record<string, string>> = {
  c: "complex numbers",
  f: "extended-precision floats",
  M: "dates",
  m: "time spans",
  O: "pickled objects",
  S: "byte strings",
  U: "strings",
  V: "records",
};

const NATIVE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "<" : ">";

/** The bytes of one element of any NumPy type, so that a record can be named as NumPy does. */
function widthOf(descr: Literal | undefined): number {
  if (typeof descr === "string") return Number(/\d+/.exec(descr)?.[0] ?? 8) * (descr.includes("U") ? 4 : 1);
  if (!Array.isArray(descr)) return 0;
  const fieldWidth = (field: Literal): number => {
    const [, type, shape = []] = Array.isArray(field) ? field : [];
    return [shape].flat().reduce<number>((width, extent) => width * Number(extent), widthOf(type));
  };
  return descr.reduce<number>((sum, field) => sum + fieldWidth(field), 0);
}

/** Reads a header's `descr`, and refuses a type that no dtype can hold. */
export function formatOf(descr: Literal | undefined): ElementFormat {
  const name = Array.isArray(descr) ? `|V${widthOf(descr)}` : descr;
  if (typeof name !== "string") throw invalidFile(`the header's descr is ${show(descr)}, not a type`);
  const [, order = "", typed = ""] = /^([<>|=]?)(.*)$/s.exec(name)!;
  const code = typed === "?" ? "b1" : typed;
  const dtype = code === "f2" ? "float32" : (Object.keys(CODES) as NpyDtype[]).find((key) => CODES[key] === code);
  if (!dtype) {
    const kind = REFUSED_KINDS[code.charAt(0)] ?? "an unknown type";
    throw new RankwiseTypeError(
      "UNSUPPORTED_DTYPE",
      `the file holds ${kind} (${show(name)}); expected integers, floats or booleans`,
    );
  }
  const width = Number(code.charAt(1));
  return { dtype, width, swapped: width > 1 && (order === "<" || order === ">") && order !== NATIVE_ORDER };
}

/** The `descr` of a dtype, in this machine's byte order. */
export function descrOf(dtype: TypedDtype): string {
  const code = CODES[dtype === "uint8clamped" ? "uint8" : dtype];
  return (code.endsWith("1") ? "|" : NATIVE_ORDER) + code;
}
