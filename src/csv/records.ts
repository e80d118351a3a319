// Splits text into records of cells, with Papa Parse.

import Papa from "papaparse";
import { RankwiseRangeError } from "../runtime/errors.js";
import { countOf, invalidCsv, type Text } from "./text.js";

/** The most characters of one record. */
const MAX_RECORD = 2 ** 24;

export interface CsvRecord {
  readonly cells: readonly string[];
  /** As the file has it, with its line end. */
  readonly source: string;
  /** The line that it starts on. */
  readonly line: number;
  readonly fault: string | undefined;
}

/** It gives `false` to stop. */
export type RecordVisitor = (record: CsvRecord) => boolean;

/** The delimiter that stands for any run of spaces and tabs. */
export const SPACES = " ";

const FAULTS: Readonly<Record<string, string>> = {
  MissingQuotes: "a quote is never closed",
  InvalidQuotes: "a quote inside a quoted cell is not doubled",
};

const wordsOf = (source: string): string[] =>
  !source.includes('"')
    ? (source.match(/[^ \t\n]+/g) ?? [])
    : Array.from(
        source.matchAll(/"((?:[^"]|"")*)"(?!\S)|[^ \t\n]+/g),
        ([word, inner]) => inner?.replaceAll('""', '"') ?? word,
      );

/** Visits the records after the first `skipped` lines. */
export function eachRecord(text: Text, delimiter: string, skipped: number, visit: RecordVisitor): void {
  let [rest, line, wanted, isStopped] = ["", 1, 0, false];

  /** Unless the text has ended, its last record may go on, and waits. */
  function parse(isLast: boolean): void {
    let start = 0;
    // The parser would drop a byte order mark at the start, and count from after it.
    if (rest.startsWith("\ufeff")) rest = rest.slice(1);
    const hasQuotes = rest.includes('"');
    Papa.parse<string[]>(rest, {
      delimiter,
      newline: "\n",
      step({ data, errors, meta: { cursor } }, parser) {
        if (!isLast && cursor >= rest.length) return parser.abort();
        const source = rest.slice(start, cursor);
        const cells = delimiter === SPACES ? wordsOf(source) : data;
        if (!visit({ cells, source, line, fault: errors[0] && (FAULTS[errors[0].code] ?? errors[0].message) })) {
          isStopped = true;
          return parser.abort();
        }
        line += hasQuotes ? countOf("\n", source) : 1;
        start = cursor;
      },
    });
    rest = rest.slice(start);
    // A long record is tried again only once it has doubled, so that time stays linear.
    wanted = 2 * rest.length;
    if (rest.length > MAX_RECORD)
      throw new RankwiseRangeError(
        "TOO_LARGE",
        invalidCsv(line, undefined, `a row has over ${MAX_RECORD} characters, or a quote is never closed`).message,
      );
  }

  for (const piece of text.pieces()) {
    let from = 0;
    for (; line <= skipped && from < piece.length; line += Number(from <= piece.length))
      from = piece.indexOf("\n", from) + 1 || Infinity;
    rest += piece.slice(from);
    if (rest.length > wanted) parse(false);
    if (isStopped) return;
  }
  parse(true);
}
