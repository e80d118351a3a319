import { IS_LITTLE_ENDIAN } from "../dynamic/bytes.js";
import { checkContent } from "../dynamic/content.js";
import { DTYPES, type DtypeFacts } from "../runtime/dtype-table.js";
import { dtypes, type Dtype, type NpyDtype, type TypedDtype } from "../runtime/dtype.js";
import { RankwiseTypeError, show } from "../runtime/errors.js";
import { invalidFile, type Literal } from "./literal.js";

/** How a file stores one element. */
export interface ElementFormat {
  readonly dtype: NpyDtype;
  /** Bytes in the file. It is 2 for float16, whose dtype is float32. */
  readonly width: number;
  /** Whether the byte order differs from this machine's. */
  readonly swapped: boolean;
  /** Set if an element is two such, its real and its imaginary part. */
  readonly isComplex?: true;
}

const LETTERS: Readonly<Record<DtypeFacts["kind"], string>> = {
  signed: "i",
  unsigned: "u",
  float: "f",
  bool: "b",
  generic: "O",
};

const codeOf = (dtype: Dtype): string => `${LETTERS[DTYPES[dtype].kind]}${DTYPES[dtype].bits / 8}`;

export const isHalf = ({ dtype, width }: ElementFormat): boolean => dtype === "float32" && width === 2;

/** What else NumPy takes for each code. C's `long` has 64 bits, as it has everywhere but on Windows. */
const SPELLINGS: Readonly<Record<string, string>> = {
  b1: "? bool bool_",
  i1: "b byte int8",
  u1: "B ubyte uint8",
  i2: "h short int16",
  u2: "H ushort uint16",
  i4: "i intc int32",
  u4: "I uintc uint32",
  i8: "l q n p int int_ intp long longlong int64",
  u8: "L Q N P uint uintp ulong ulonglong uint64",
  f2: "e half float16",
  f4: "f single float32",
  f8: "d float double float64",
  c8: "F csingle complex64",
  c16: "D cdouble complex complex128",
};

/** NumPy also takes a type's number as a character. That of float16 is 23. */
const TYPE_NUMBERS = "?bBhHiIlLqQfdgFDGOSUVMme";

/** A byte order, on either side of a shape that holds one element, and then the type. */
const SPELLING = /^([<>|=]?)(?:(?:\( *(?:1 *, *)*1? *\)|1(?: *, *1)*(?: *,)?) *([<>|=]?))?(.*)$/s;

const REFUSED_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^(c|G$)/, "complex numbers"],
  [/^(f1[26]|g|longdouble|float(96|128))$/, "extended-precision floats"],
  [/^(M|datetime)/, "dates"],
  [/^(m|timedelta)/, "time spans"],
  [/^(O|object)/, "pickled objects"],
  [/^(S|bytes)/, "byte strings"],
  [/^(U|str|unicode)/, "strings"],
  [/^(V|void)|,/, "records"],
];

const NATIVE_ORDER = IS_LITTLE_ENDIAN ? "<" : ">";

/** The bytes of one element of any NumPy type, so that a record can be named as NumPy does. */
function bytesOf(descr: Literal | undefined): number {
  if (typeof descr === "string") return Number(/\d+/.exec(descr)?.[0] ?? 8) * (descr.includes("U") ? 4 : 1);
  if (!Array.isArray(descr)) return 0;
  const fieldWidth = (field: Literal): number => {
    const [, type, shape = []] = Array.isArray(field) ? field : [];
    return [shape].flat().reduce<number>((width, extent) => width * Number(extent), bytesOf(type));
  };
  return descr.reduce<number>((sum, field) => sum + fieldWidth(field), 0);
}

/** A type with a shape that holds one element, such as `("<f8", ())`, is that type. A record's items are all lists. */
function withoutUnitShape(descr: Literal | undefined): Literal | undefined {
  if (!Array.isArray(descr) || descr.length === 0) return descr;
  const [type, shape] = descr;
  if (shape === undefined) return typeof type === "string" ? type : descr;
  return [shape].flat().every((extent) => extent === 1) ? withoutUnitShape(type) : descr;
}

/** Reads a header's `descr`, and refuses a type that no dtype can hold, or unless it `takesComplex`, no one dtype. */
export function formatOf(descr: Literal | undefined, takesComplex = false): ElementFormat {
  const bare = withoutUnitShape(descr);
  const name = Array.isArray(bare) ? `|V${bytesOf(bare)}` : bare;
  if (typeof name !== "string") throw invalidFile(`the header's descr is ${show(descr)}, not a type`);
  const [, before = "", after = "", typed = ""] = SPELLING.exec(name)!;
  const order = before || after;
  const letters = (typed.length === 1 && TYPE_NUMBERS[typed.charCodeAt(0)]) || typed;
  const spelt = Object.keys(SPELLINGS).find((key) => SPELLINGS[key]!.split(" ").includes(letters));
  const code = spelt ?? letters.replace(/^(\w)\s*\+?0*(?=\d$)/, "$1");
  const part = new Map([
    ["c8", "4"],
    ["c16", "8"],
  ]).get(code);
  if (part && takesComplex) return { ...formatOf(`${order}f${part}`), isComplex: true };
  const dtype =
    code === "f2" ? "float32" : dtypes.find((it): it is NpyDtype => it !== "generic" && codeOf(it) === code);
  if (!dtype) {
    const kind = REFUSED_KINDS.find(([pattern]) => pattern.test(code))?.[1] ?? "an unknown type";
    throw new RankwiseTypeError(
      "UNSUPPORTED_DTYPE",
      `the file holds ${kind} (${show(name)}); expected integers, floats or booleans${part ? ": read it with readNpyComplex, loadNpyComplex or an archive's complex" : ""}`,
    );
  }
  const width = Number(code.charAt(1));
  return { dtype, width, swapped: width > 1 && (order === "<" || order === ">") && order !== NATIVE_ORDER };
}

/** Checks the rank and dtype of a file against those asked for. */
export function checkFile(format: ElementFormat & { shape: readonly number[] }, rank: number, asked?: Dtype): void {
  checkContent(format, rank, asked, "the file", isHalf(format) ? 'float16, which is read as "float32",' : undefined);
}

/** What a file can be written in. */
export type FileDtype = TypedDtype | "float16" | "complex64" | "complex128";

/** The `descr` of a dtype, in this machine's byte order. */
export function descrOf(dtype: FileDtype): string {
  const code = { float16: "f2", complex64: "c8", complex128: "c16" }[dtype as string] ?? codeOf(dtype as Dtype);
  return (code.endsWith("1") ? "|" : NATIVE_ORDER) + code;
}
