// Works out, from the first rows of a file, its delimiter, its header and its columns.

import { show } from "../runtime/errors.js";
import { restored } from "./names.js";
import { trimmed, type Mark, type Numerals } from "./numerals.js";
import { eachRecord } from "./records.js";
import { invalidCsv, type Text } from "./text.js";

export interface Given {
  readonly delimiter: string | undefined;
  readonly decimal: Mark | undefined;
  readonly header: boolean | undefined;
  readonly skipLines: number;
}

export interface Table {
  readonly delimiter: string;
  /** The lines before the first row of data. */
  readonly skipped: number;
  /** How many cells come before the first column. They are empty. */
  readonly margin: number;
  /** Without a header, they are "". */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  readonly fault: string | undefined;
  readonly followsBlank: boolean;
}

/** Where two suit a file equally, the earlier counts. A comma may also be a decimal mark, and so is last. */
const DELIMITERS = ["\t", ";", "|", ","];
/** The most rows that are looked at, and once there are a few, the most cells. */
const [SAMPLE_ROWS, SAMPLE_CELLS] = [200, 100_000];

export const isEmpty = (cell: string): boolean => cell.trim() === "";
const filledIn = ({ cells }: Row): number => cells.filter((it) => !isEmpty(it)).length;
const endOf = ({ cells }: Row): number => cells.findLastIndex((it) => !isEmpty(it)) + 1;

function sampleOf(text: Text, delimiter: string, skipped: number): Row[] {
  const rows: Row[] = [];
  let [followsBlank, count] = [false, 0];
  eachRecord(text, delimiter, skipped, (cells, line, fault) => {
    const isBlank = cells.every(isEmpty);
    if (!isBlank) rows.push({ cells, line, fault, followsBlank });
    count += cells.join().length / 8;
    followsBlank = isBlank;
    return !fault && rows.length < SAMPLE_ROWS && (rows.length < 8 || count < SAMPLE_CELLS);
  });
  return rows;
}

/** The commonest length of a row, or of two such the later, and how many have it. */
function usualWidth(rows: readonly Row[]): [width: number, count: number] {
  const counts = new Map<number, number>();
  let best: [number, number] = [0, 0];
  for (const { cells } of rows) {
    const count = counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1).get(cells.length)!;
    if (count >= best[1]) best = [cells.length, count];
  }
  return best;
}

function delimiterOf(text: Text, skipped: number): string {
  const shares = DELIMITERS.map((delimiter) => {
    const rows = sampleOf(text, delimiter, skipped);
    const [width, count] = usualWidth(rows.filter(({ fault }) => !fault));
    return width > 1
      ? count / rows.length
      : rows.filter(({ cells }) => cells.length > 1).length / (rows.length + 1) ** 2;
  });
  return Math.max(...shares) > 0 ? DELIMITERS[shares.indexOf(Math.max(...shares))]! : ",";
}

/** Of the rows before the numbers, the fullest. Those above it are a title. */
function headerIn(rows: readonly Row[], numerals: Numerals, isWanted: boolean): Row | undefined {
  const [width] = usualWidth(rows);
  const kinds = rows.map(({ cells }) => (cells.length === width ? cells.map((it) => numerals.kindOf(it)) : []));
  const isNumeric = Array.from({ length: width }, (_, n) => kinds.some((it) => it[n] === "number"));
  const isData = (own: readonly string[]): boolean =>
    own.length > 0 &&
    own.every((it, n) => it !== "text" || !isNumeric[n]) &&
    (own.includes("number") || !own.includes("text"));
  const first = kinds.findIndex(isData);
  // A row of another length that has only numbers is no title, and must get its error.
  const isText = ({ cells }: Row): boolean => cells.some((it) => numerals.kindOf(it) === "text");
  const lead = rows
    .slice(0, first < 0 ? undefined : first + Number(isWanted))
    .filter((it, n) => n === first || isText(it));
  const fitting = lead.filter((it) => endOf(it) <= width);
  const [most, chosen] = [Math.max(...fitting.map(filledIn)), lead.filter((it) => it !== rows[first])];
  const fullest = (chosen.some((it) => filledIn(it) > 1 || width === 1) ? chosen : fitting).filter(
    (it) => filledIn(it) >= most - Number(isEmpty(it.cells[0]!)) && endOf(it) <= width,
  );
  const found = fullest.findLast((it) => it.followsBlank) ?? fullest[0] ?? chosen.findLast((it) => filledIn(it) > 1);
  const isTitle =
    found && !isWanted && width > 1 && filledIn(found) === 1 && (width > 2 || endOf(found) === 1) && first >= 0;
  return isTitle ? undefined : found;
}

export function tableOf(text: Text, given: Given, numerals: Numerals): Table {
  const [start = ""] = text.pieces();
  if (start.includes("\0"))
    throw invalidCsv(1, undefined, "this is no text. From a spreadsheet, save the sheet as CSV");
  const declared = /^"?sep=([^"\n])"?\n/.exec(start)?.[1];
  const above = Math.max(given.skipLines, Number(!!declared));
  const delimiter = given.delimiter ?? declared ?? delimiterOf(text, above);
  const rows = sampleOf(text, delimiter, above);
  if (rows.length === 0) return { delimiter, skipped: above, margin: 0, names: [], hasHeader: false };

  const isPair = ({ cells }: Row): boolean =>
    cells.length === 2 && /^\s*[+-]?\d+,\d+(e[+-]?\d+)?\s*$/i.test(cells.join());
  const isOneColumn =
    delimiter === "," &&
    !given.delimiter &&
    rows.some(isPair) &&
    rows.every((it) => it.cells.length === 1 || isPair(it));
  if (isOneColumn && given.decimal === ",") return tableOf(text, { ...given, delimiter: ";" }, numerals);
  if (isOneColumn && !given.decimal && rows.some(({ cells }) => cells.length === 1)) {
    const { cells, line } = rows.find(isPair)!;
    throw invalidCsv(line, 0, `${show(cells.join())} may be one number or two: pass decimal: "," or delimiter: ","`);
  }

  const header = given.header === false ? undefined : headerIn(rows, numerals, !!given.header);
  const isTitle = (row: Row): boolean =>
    given.header === undefined && filledIn(row) === 1 && numerals.kindOf(row.cells[endOf(row) - 1]!) === "text";
  const first = header
    ? rows.indexOf(header) + 1
    : Math.max(
        0,
        rows.findIndex((it) => !isTitle(it)),
      );
  for (const row of rows.slice(0, first)) {
    if (row.fault) throw invalidCsv(row.line, undefined, row.fault);
    if (row !== header && row.cells.every((it) => numerals.kindOf(it) !== "text") && filledIn(row) > 1)
      throw invalidCsv(
        row.line,
        undefined,
        `there are numbers above the header of line ${header!.line}: pass skipLines`,
      );
  }
  const used = header ? rows.slice(first - 1) : rows.slice(first);
  const margin = Math.min(...used.map(({ cells }) => cells.findIndex((it) => !isEmpty(it))));
  const [width] = usualWidth(used);
  const end = Math.max(
    ...used.filter((it) => it === header || it.cells.length === (header?.cells.length ?? width)).map(endOf),
  );
  // NumPy starts a header with a comment's mark.
  const names = Array.from({ length: end - margin }, (_, n) =>
    restored(trimmed(header?.cells[margin + n] ?? "").replace(n === 0 ? /^# (?!of )/ : /^/, "")),
  );
  return { delimiter, skipped: rows[first] ? rows[first].line - 1 : Infinity, margin, names, hasHeader: !!header };
}
