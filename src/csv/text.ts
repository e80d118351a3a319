// The text of a file, a piece at a time.

import { ensureString } from "ensure-string";
import { bytesOf } from "../dynamic/bytes.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";
import { isShared } from "../runtime/memory/allocator.js";

export interface Text {
  /** Its characters. */
  readonly length: number;
  /** About as many as it has. */
  readonly lines: () => number;
  /** Without a byte order mark, and with each line ended by LF. */
  readonly pieces: () => Iterable<string>;
}

const PIECE = 2 ** 16;
/** About the longest text that engines hold. */
export const MAX_LENGTH = 2 ** 29 - 1024;

export const invalidCsv = (line: number, column: number | undefined, problem: string): RankwiseRangeError =>
  new RankwiseRangeError(
    "INVALID_FILE",
    `line ${line}${column === undefined ? "" : `, column ${column + 1}`}: ${problem}`,
  );

/** Node 20 gives control characters for the bytes 128 to 159 of Windows-1252, unless it is asked to stream. */
const withoutNode20Fault = (text: string): string =>
  text.replace(/[\x80-\x9f]/g, (char) =>
    new TextDecoder("windows-1252").decode(Uint8Array.of(char.charCodeAt(0)), { stream: true }),
  );

function decoded(bytes: Uint8Array, encoding: string | undefined): string {
  let text: string;
  try {
    // A browser's decoder refuses shared memory.
    text = ensureString(isShared(bytes.buffer) ? bytes.slice() : bytes, encoding === undefined ? {} : { encoding });
  } catch {
    throw invalidArgument("the name of an encoding", encoding);
  }
  return text.length === bytes.length ? withoutNode20Fault(text) : text;
}

/** What is too long for one text is cut at the ends of lines. */
function* partsOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let rest = bytes; rest.length > 0;) {
    const end = rest.length > MAX_LENGTH ? rest.lastIndexOf(10, MAX_LENGTH) + 1 || MAX_LENGTH : rest.length;
    yield rest.subarray(0, end);
    rest = rest.subarray(end);
  }
}

function* piecesOf(parts: readonly string[]): Generator<string> {
  for (const part of parts) {
    for (let at = Number(part.startsWith("\ufeff")), end: number; at < part.length; at = end) {
      end = at + PIECE;
      // CR LF is one line end. So is CR CR LF, which Python's csv module writes on Windows.
      if (part[end - 1] === "\r") end += /^\r?\n/.exec(part.slice(end, end + 2))?.[0].length ?? 0;
      yield part.slice(at, end).replace(/\r(\r?\n)?/g, "\n");
    }
  }
}

export function countOf(char: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at >= 0; at = text.indexOf(char, at + 1)) count++;
  return count;
}

function checkLength(length: number, maxBytes: number): void {
  if (length > maxBytes)
    throw new RankwiseRangeError(
      "TOO_LARGE",
      `the file has ${length} bytes; raise maxBytes from ${maxBytes} to read it`,
    );
}

function textsOf(input: unknown, encoding: string | undefined, maxBytes: number): string[] {
  if (typeof input === "string") return (checkLength(input.length, maxBytes), [input]);
  if (!ArrayBuffer.isView(input) && !{}.toString.call(input).endsWith("ArrayBuffer]"))
    throw invalidArgument("the text of a file, or its bytes", input);
  const bytes = ArrayBuffer.isView(input) ? bytesOf(input) : new Uint8Array(input as ArrayBuffer);
  checkLength(bytes.length, maxBytes);
  return Array.from(partsOf(bytes), (part) => decoded(part, encoding));
}

export function textOf(input: unknown, encoding: string | undefined, maxBytes: number): Text {
  const parts = textsOf(input, encoding, maxBytes);
  return {
    length: parts.reduce((sum, part) => sum + part.length, 0),
    lines: () => parts.reduce((sum, part) => sum + (countOf("\n", part) || countOf("\r", part)), 1),
    pieces: () => piecesOf(parts),
  };
}

/** The number of the last line that is not blank. */
export function lastLineOf(text: Text): number {
  let [line, last] = [1, 0];
  for (const piece of text.pieces()) {
    const filled = piece.trimEnd();
    if (filled) last = line + countOf("\n", filled);
    line += countOf("\n", piece);
  }
  return last;
}

/** The first `count` lines. */
export function linesUpTo(text: Text, count: number): Text {
  function* pieces(): Generator<string> {
    let left = count;
    for (const piece of text.pieces()) {
      let end = 0;
      for (; left > 0 && end < piece.length; left -= Number(end <= piece.length))
        end = piece.indexOf("\n", end) + 1 || Infinity;
      yield piece.slice(0, end);
      if (left <= 0) return;
    }
  }
  return { ...text, pieces };
}
