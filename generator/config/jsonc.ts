import { readFileSync, statSync } from "node:fs";
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from "jsonc-parser";
import { codeOf, GeneratorError, messageOf } from "../errors.js";

/** The way from the root of a document to a value. */
export type Path = readonly (string | number)[];

/** A JSON file that people type, and the means to point into it. */
export interface JsonDocument {
  readonly value: unknown;
  /** `file:line:column` of the value at `path`, or of its key. */
  placeOf(path: Path, part?: "key" | "value"): string;
}

const MAX_BYTES = 1 << 20;

export const STRAY_BACKSLASH = "a backslash starts an escape; write paths with /";

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: "this is not JSON, where keys and text need straight double quotes",
  InvalidEscapeCharacter: STRAY_BACKSLASH,
  InvalidUnicode: STRAY_BACKSLASH,
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "a comment is not closed",
  UnexpectedEndOfString: "a closing quote is missing",
};

/** A file's text. Windows PowerShell writes UTF-16, and Notepad a byte-order mark. */
function readText(file: string): string {
  let bytes: Uint8Array;
  try {
    if (statSync(file).size > MAX_BYTES) throw new Error("a config may have up to 1 MiB");
    bytes = readFileSync(file);
  } catch (error) {
    const missing = codeOf(error) === "ENOENT";
    throw new GeneratorError(missing ? `${file} does not exist` : `cannot read ${file}: ${messageOf(error)}`);
  }
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new GeneratorError(`${file} is not valid ${encoding.toUpperCase()} text: save it as UTF-8`);
  }
}

/** The first key that its object has twice. JSON would silently drop the earlier value. */
function repeatedKey(node: Node): Node | undefined {
  const seen = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key = child.type === "property" ? child.children![0]! : undefined;
    const found = key && seen.has(key.value) ? key : repeatedKey(child);
    if (found) return found;
    seen.add(key?.value);
  }
  return undefined;
}

/** Reads JSON that may have comments and trailing commas. */
export function readJsonDocument(file: string): JsonDocument {
  const text = readText(file);
  const placeAt = (offset: number): string => {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return `${file}:${lines.length}:${lines.at(-1)!.length + 1}`;
  };
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    throw new GeneratorError(`${file} is nested too deeply`);
  }
  const [error] = errors;
  if (error || !root) {
    const code = error ? printParseErrorCode(error.error) : "ValueExpected";
    const { offset = 0, length = 0 } = error ?? {};
    const found = text.slice(offset, offset + Math.min(length, 40));
    const visible = found.replace(
      /(?! )[\p{Z}\p{C}]/gu,
      (char) => `<U+${char.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}>`,
    );
    throw new GeneratorError(
      `${placeAt(offset)}: ${SYNTAX_FAULTS[code] ?? "this is not JSON"}${found && `, found ${visible}`}`,
    );
  }
  const repeated = repeatedKey(root);
  if (repeated)
    throw new GeneratorError(`${placeAt(repeated.offset)}: the key ${JSON.stringify(repeated.value)} is repeated`);
  return {
    value: getNodeValue(root),
    placeOf(path, part = "value") {
      const node = findNodeAtLocation(root, [...path]) ?? root;
      return placeAt((part === "key" ? (node.parent ?? node) : node).offset);
    },
  };
}
