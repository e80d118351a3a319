// Splits text into records of cells, with Papa Parse.

import Papa from "papaparse";
import { RankwiseRangeError } from "../runtime/errors.js";
import { invalidCsv, type Text } from "./text.js";

/** The most characters of one record. */
const MAX_RECORD = 2 ** 24;

/** Gets the cells of a record, and the line that it starts on. It gives `false` to stop. */
export type RecordVisitor = (cells: string[], line: number, fault: string | undefined) => boolean | void;

const FAULTS: Readonly<Record<string, string>> = {
  MissingQuotes: "a quote is never closed",
  InvalidQuotes: "a quote inside a quoted cell is not doubled",
};

/** Visits the records after the first `skipped` lines. With a space as the delimiter, several count as one. */
export function eachRecord(text: Text, delimiter: string, skipped: number, visit: RecordVisitor): void {
  let [rest, line, wanted, isStopped] = ["", 1, 0, false];

  /** Unless the text has ended, its last record may go on, and waits. */
  function parse(isLast: boolean): void {
    let start = 0;
    // The parser would drop a byte order mark at the start, and count from after it.
    if (rest.startsWith("\ufeff")) rest = rest.slice(1);
    Papa.parse<string[]>(rest, {
      delimiter,
      newline: "\n",
      step({ data, errors, meta: { cursor } }, parser) {
        if (!isLast && cursor >= rest.length) return parser.abort();
        const cells = delimiter === " " ? data.filter((it) => it !== "") : data;
        if (visit(cells, line, errors[0] && (FAULTS[errors[0].code] ?? errors[0].message)) === false) {
          isStopped = true;
          return parser.abort();
        }
        for (let at = rest.indexOf("\n", start); at >= 0 && at < cursor; at = rest.indexOf("\n", at + 1)) line++;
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
