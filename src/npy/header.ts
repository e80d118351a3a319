import { RankwiseRangeError, show } from "../runtime/errors.js";
import { isInteger, product } from "../runtime/integer.js";
import { descrOf, formatOf, type ElementFormat, type FileDtype } from "./descr.js";
import { invalidFile, parseLiteral } from "./literal.js";

/** What a file's header says. */
export interface Header extends ElementFormat {
  readonly shape: number[];
  readonly order: "c" | "fortran";
  /** Where the elements start in the file. */
  readonly dataStart: number;
  /** How many bytes the elements take in the file. */
  readonly dataLength: number;
}

const MAGIC = "\x93NUMPY";
const MAX_HEADER = 1 << 20;
/** NumPy pads the header so that the elements start at a multiple of this. */
const ALIGNMENT = 64;

function truncated(part: string, needed: number, held: number): RankwiseRangeError {
  return invalidFile(`it is cut short: ${part} needs ${needed} bytes, but there are ${held}`);
}

/** Where the header's text starts and ends, from the first 12 bytes of a file. */
export function headerSpan(bytes: Uint8Array): [start: number, end: number] {
  const lead = String.fromCharCode(...bytes.subarray(0, MAGIC.length));
  if (lead.startsWith("PK")) throw invalidFile("it is a zip archive, such as an .npz file");
  if (!MAGIC.startsWith(lead)) throw invalidFile("it does not start with \\x93NUMPY");
  const major = bytes[6] ?? 1;
  if (major < 1 || major > 3) throw invalidFile(`its format version is ${major}, expected 1, 2 or 3`);
  const start = major === 1 ? 10 : 12;
  if (bytes.length < start) throw truncated("the header", start, bytes.length);
  const fields = new DataView(bytes.buffer, bytes.byteOffset, start);
  const length = major === 1 ? fields.getUint16(8, true) : fields.getUint32(8, true);
  if (length > MAX_HEADER) throw invalidFile(`its header claims ${length} bytes, and the limit is ${MAX_HEADER}`);
  return [start, start + length];
}

/** Reads the header at the start of `bytes`, and checks that a file of `fileLength` holds what it claims. */
export function readHeader(bytes: Uint8Array, fileLength = bytes.length, takesComplex = false): Header {
  const [start, dataStart] = headerSpan(bytes);
  if (bytes.length < dataStart) throw truncated("the header", dataStart, bytes.length);
  // Versions 1 and 2 are Latin-1 and version 3 is UTF-8, but they differ only in the names of record fields.
  const fields = parseLiteral(new TextDecoder().decode(bytes.slice(start, dataStart)));
  if (!(fields instanceof Map)) throw invalidFile("the header is not a dictionary");
  const format = formatOf(fields.get("descr"), takesComplex);
  const shape = fields.get("shape");
  const fortran = fields.get("fortran_order");
  if (!Array.isArray(shape) || !shape.every((extent): extent is number => isInteger(extent) && extent >= 0)) {
    throw invalidFile(`the header's shape is ${show(shape)}, not a tuple of extents`);
  }
  if (typeof fortran !== "boolean")
    throw invalidFile(`the header's fortran_order is ${show(fortran)}, not True or False`);
  const dataLength = shape.includes(0) ? 0 : product(shape) * format.width * (format.isComplex ? 2 : 1);
  if (fileLength - dataStart < dataLength) throw truncated(`shape ${show(shape)}`, dataLength, fileLength - dataStart);
  return { ...format, shape, order: fortran ? "fortran" : "c", dataStart, dataLength };
}

/** The bytes that come before the elements, in format version 1. */
export function writeHeader(dtype: FileDtype, shape: readonly number[], order: Header["order"]): Uint8Array {
  const tuple = shape.join(", ") + (shape.length === 1 ? "," : "");
  const text = `{'descr': '${descrOf(dtype)}', 'fortran_order': ${order === "c" ? "False" : "True"}, 'shape': (${tuple}), }`;
  const length = Math.ceil((text.length + 11) / ALIGNMENT) * ALIGNMENT - 10;
  const header = `${MAGIC}\x01\0${String.fromCharCode(length & 0xff, length >> 8)}${text.padEnd(length - 1)}\n`;
  return Uint8Array.from(header, (char) => char.charCodeAt(0));
}
