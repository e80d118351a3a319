// Changes to a file's text, and the source map that undoes them.

import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Line } from "./backends/js/statements.js";

/** Puts lines in place of the text from `start` to `end`. A line without a site is mapped to `start`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly Line[];
}

export interface SourceMap {
  readonly version: 3;
  readonly sources: string[];
  readonly sourcesContent: string[];
  readonly names: string[];
  readonly mappings: string;
}

export const insert = (at: number, lines: readonly Line[]): Edit => ({ start: at, end: at, lines });

/** The text of a file from `start` to `end`, with the edits that lie there. Those at one place keep their order. */
export function applyEdits(
  path: string,
  text: string,
  edits: readonly Edit[],
  start = 0,
  end = text.length,
): { code: string; map: SourceMap } {
  const parts: string[] = [];
  const segments: SourceMapSegment[][] = [[]];
  let [column, sourceLine, sourceColumn] = [0, 0, 0];

  const newLine = (): void => {
    segments.push([]);
    column = 0;
  };
  /** Passes over the source, and unless it is dropped, writes it with a mapping for each token. */
  const pass = (from: number, to: number, isKept: boolean): void => {
    for (const [token] of text.slice(from, to).matchAll(/\n|[^\S\n]+|[\w$]+|[^]/g)) {
      if (isKept && token.trim()) segments.at(-1)!.push([column, 0, sourceLine, sourceColumn]);
      if (isKept) column += token.length;
      if (isKept && token === "\n") newLine();
      [sourceLine, sourceColumn] = token === "\n" ? [sourceLine + 1, 0] : [sourceLine, sourceColumn + token.length];
    }
    if (isKept) parts.push(text.slice(from, to));
  };

  pass(0, start, false);
  let at = start;
  for (const edit of edits.filter((it) => it.start >= start && it.end <= end).sort((a, b) => a.start - b.start)) {
    pass(at, edit.start, true);
    edit.lines.forEach(({ text: line, site }, n) => {
      if (n > 0) newLine();
      const [toLine, toColumn] = site ? [site.line - 1, site.column] : [sourceLine, sourceColumn];
      segments.at(-1)!.push([column + line.length - line.trimStart().length, 0, toLine, toColumn]);
      parts.push(n > 0 ? `\n${line}` : line);
      column += line.length;
    });
    pass(edit.start, (at = edit.end), false);
  }
  pass(at, end, true);
  return {
    code: parts.join(""),
    map: { version: 3, sources: [path], sourcesContent: [text], names: [], mappings: encode(segments) },
  };
}
