// The text of a file, a piece at a time, so that it is never held whole.

import { bytesOf } from "../dynamic/bytes.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";

export interface Text {
  /** Its bytes, or characters. */
  readonly length: number;
  /** At least as many as it has. */
  readonly lines: () => number;
  /** Without a byte order mark, and with each line ended by LF. */
  readonly pieces: () => Iterable<string>;
}

const PIECE = 2 ** 16;

export const invalidCsv = (line: number, column: number | undefined, problem: string): RankwiseRangeError =>
  new RankwiseRangeError(
    "INVALID_FILE",
    `line ${line}${column === undefined ? "" : `, column ${column + 1}`}: ${problem}`,
  );

/** What spreadsheets save: UTF-16, which has a mark or zeros; UTF-8; and otherwise the code page of Western Windows. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes.slice(0, PIECE), { stream: bytes.length > PIECE });
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

function decoderFor(encoding: unknown): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding as string);
  } catch {
    throw invalidArgument("the name of an encoding", encoding);
  }
}

function* tidied(pieces: Iterable<string>): Generator<string> {
  let [isFirst, followsReturn] = [true, false];
  for (const piece of pieces) {
    const isSkipped = isFirst ? piece.startsWith("\ufeff") : followsReturn && piece.startsWith("\n");
    yield piece.slice(Number(isSkipped)).replace(/\r\n?/g, "\n");
    [isFirst, followsReturn] = [false, piece.endsWith("\r")];
  }
}

function linesIn<Item>(text: { indexOf(item: Item, from: number): number }, ends: readonly Item[]): number {
  const counts = ends.map((end) => {
    let count = 1;
    for (let at = text.indexOf(end, 0); at >= 0; at = text.indexOf(end, at + 1)) count++;
    return count;
  });
  return Math.max(...counts);
}

export function textOf(input: unknown, encoding: unknown): Text {
  if (typeof input === "string") {
    const slices = function* (): Generator<string> {
      for (let at = 0; at < input.length; at += PIECE) yield input.slice(at, at + PIECE);
    };
    return { length: input.length, lines: () => linesIn(input, ["\n", "\r"]), pieces: () => tidied(slices()) };
  }
  if (!ArrayBuffer.isView(input) && !{}.toString.call(input).endsWith("ArrayBuffer]"))
    throw invalidArgument("the text of a file, or its bytes", input);
  const bytes = ArrayBuffer.isView(input) ? bytesOf(input) : new Uint8Array(input as ArrayBuffer);
  const name = decoderFor(encoding ?? encodingOf(bytes)).encoding;
  const decoded = function* (): Generator<string> {
    const decoder = decoderFor(name);
    // A browser's decoder refuses shared memory, so it gets a copy.
    for (let at = 0; at < bytes.length; at += PIECE)
      yield decoder.decode(bytes.slice(at, at + PIECE), { stream: at + PIECE < bytes.length });
  };
  return { length: bytes.length, lines: () => linesIn(bytes, [10, 13]), pieces: () => tidied(decoded()) };
}
