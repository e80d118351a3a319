import { RankwiseRangeError, show } from "../runtime/errors.js";

/** The Python values that a header can hold. Tuples and lists are both arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>;

const MAX_DEPTH = 64;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const CONSTANTS: Readonly<Record<string, Literal>> = { True: true, False: false, None: null };
const ESCAPES: Readonly<Record<string, string>> = { "\\t": "\t", "\\n": "\n", "\\r": "\r" };

/** The error for a damaged file. */
export function invalidFile(fault: string): RankwiseRangeError {
  return new RankwiseRangeError("INVALID_FILE", `not a valid .npy file: ${fault}`);
}

/** Parses a Python literal. Python 2 wrote `u` before text and `L` after integers. */
export function parseLiteral(text: string): Literal {
  const token = /\s*(?:[ub]?(["'])|([-+]?\d+)L?|(True|False|None)|([()[\]{}:,])|$)/y;
  let at = 0;

  function fail(expected: string): never {
    const found = text.slice(at).trim().slice(0, 20);
    throw invalidFile(`expected ${expected} in the header, found ${found ? show(found) : "its end"}`);
  }

  function peek(): RegExpExecArray | null {
    token.lastIndex = at;
    return token.exec(text);
  }

  function accept(mark: string): boolean {
    const found = peek()?.[4] === mark;
    if (found) at = token.lastIndex;
    return found;
  }

  /** Of the escapes, only those that `repr` writes for a control character are read. No type's name needs another. */
  function string(quote: string): string {
    const start = at;
    for (; text[at] !== quote; at += text[at] === "\\" ? 2 : 1) if (at >= text.length) fail("a closing quote");
    return text
      .slice(start, at++)
      .replace(/\\(?:x([\da-f]{2})|.)/gis, (escape, hex?: string) =>
        hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[escape] ?? escape),
      );
  }

  function collection(open: string, depth: number): Literal {
    if (depth > MAX_DEPTH) throw invalidFile(`the header nests more than ${MAX_DEPTH} deep`);
    const close = CLOSERS[open]!;
    const items: Literal[] = [];
    const entries = new Map<Literal, Literal>();
    while (!accept(close)) {
      const item = value(depth + 1);
      if (open !== "{") items.push(item);
      else if (accept(":")) entries.set(item, value(depth + 1));
      else fail('":"');
      if (!accept(",") && peek()?.[4] !== close) fail(`"," or "${close}"`);
    }
    return open === "{" ? entries : items;
  }

  function value(depth: number): Literal {
    const [, quote, integer, constant, mark = ""] = peek() ?? [];
    if (!(quote ?? integer ?? constant ?? CLOSERS[mark])) fail("a value");
    at = token.lastIndex;
    if (quote) return string(quote);
    if (integer) return Number(integer);
    return constant ? (CONSTANTS[constant] as Literal) : collection(mark, depth);
  }

  const result = value(0);
  if (/[^\s\0]/.test(text.slice(at))) fail("nothing more");
  return result;
}
