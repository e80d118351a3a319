// The first rows of a file, as one delimiter splits them.

import { isEmpty, type Kind, type Missing } from "./numerals.js";
import { COMMENT_MARK, isFailure } from "./phrases.js";
import { eachRecord, SPACES, type CsvRecord } from "./records.js";
import type { Text } from "./text.js";

export interface Row extends CsvRecord {
  readonly kinds: readonly Kind[];
  /** How many of its cells are numbers. */
  readonly numbers: number;
  readonly followsBlank: boolean;
}

export interface Sample {
  readonly delimiter: string;
  /** The lines before it. */
  readonly skipped: number;
  /** All but the blank ones. */
  readonly rows: readonly Row[];
  readonly comments: ReadonlySet<Row>;
  /** Whether the rows of data start with words, so that one which starts with `#` need not be a comment. */
  readonly hasLabels: boolean;
  /** The rows that have numbers, and the usual count of cells. */
  readonly body: readonly Row[];
  /** That count. */
  readonly width: number;
}

/** It ends after so many rows with numbers, or rows of any kind, or once it has a few with numbers, characters. */
const [DATA_ROWS, ANY_ROWS, CHARACTERS] = [200, 2000, 800_000];
/** The most lines with a stray quote that it gets past. */
const STRAY_QUOTES = 32;

export const countIn = ({ kinds }: Pick<Row, "kinds">, kind: Kind): number =>
  kinds.reduce((sum, it) => sum + Number(it === kind), 0);
export const filledIn = (row: Row): number => row.cells.length - countIn(row, "empty");
export const endOf = ({ kinds }: Row): number => kinds.findLastIndex((it) => it !== "empty") + 1;

/** Whether a record starts as a comment does, and not with an error of a spreadsheet. */
export function isMarked({ source, cells: [first = "", ...others] }: CsvRecord, missing: Missing): boolean {
  // Excel fills a cell that it cannot show with marks.
  if (/^#{5,}$/.test(first) && others.some((it) => missing.kindOf(it) === "number")) return false;
  return COMMENT_MARK.test(source) && !missing.isSpelt(first) && !isFailure(first.trim());
}

export function rowOf(record: CsvRecord, missing: Missing, followsBlank: boolean): Row {
  const { cells, source, line, fault } = record;
  const kinds = cells.map((it) => missing.kindOf(it));
  return { cells, source, line, fault, kinds, numbers: countIn({ kinds }, "number"), followsBlank };
}

function rowsOf(text: Text, delimiter: string, skipped: number, missing: Missing): Row[] {
  const rows: Row[] = [];
  let [followsBlank, dataRows, characters] = [false, 0, 0];
  function take(record: CsvRecord): boolean {
    const isBlank = record.cells.every(isEmpty);
    if (!isBlank) {
      const row = rowOf(record, missing, followsBlank);
      rows.push(row);
      if (row.numbers > 0 && !isMarked(row, missing)) dataRows++;
    }
    followsBlank = isBlank;
    characters += record.source.length;
    return dataRows < DATA_ROWS && rows.length < ANY_ROWS && characters < (dataRows < 8 ? 32 : 1) * CHARACTERS;
  }

  // A stray quote in a preamble would swallow the lines after it, so parsing starts again at the next.
  for (let [from, tries] = [skipped as number | undefined, 0]; from !== undefined && tries <= STRAY_QUOTES; tries++) {
    const start = from;
    from = undefined;
    eachRecord(text, delimiter, start, (record) => {
      const [own = ""] = record.source.split("\n", 1);
      const isStray = record.fault ?? (/^\s*#\s/.test(own) && own.length + 1 < record.source.length);
      if (!isStray) return take(record);
      if (take({ ...record, cells: own.split(delimiter), source: own })) from = record.line;
      return false;
    });
  }
  return rows;
}

/** The count of cells of the rows that hold most numbers, or of two such the later. */
function usualWidth(rows: readonly Row[]): number {
  const weights = new Map<number, number>();
  let [width, most] = [0, 0];
  for (const { cells, numbers } of rows) {
    const weight = (weights.get(cells.length) ?? 0) + Math.sqrt(Math.max(numbers, 1));
    weights.set(cells.length, weight);
    if (weight >= most) [width, most] = [cells.length, weight];
  }
  return width;
}

/** Whether a line that starts as a comment does is rather names, such as `#id,x`. It has no space but between its cells. */
function isTerseNames({ cells, source }: Row, next: Row | undefined, delimiter: string): boolean {
  const hasSpace = /\s/.test(
    source
      .replace(/"[^"]*"/g, "")
      .replaceAll(delimiter, "")
      .trim(),
  );
  return !hasSpace && cells.length === next?.cells.length && !/^#[+-]?[\d.]+$/.test(cells[0]!);
}

/** `isGiven` says that the caller chose the delimiter. Otherwise `#x y` is a comment that names `x` and `y`. */
export function sampleOf(text: Text, delimiter: string, skipped: number, missing: Missing, isGiven: boolean): Sample {
  const rows = rowsOf(text, delimiter, skipped, missing);
  const marked = new Set(rows.filter((it) => isMarked(it, missing)));
  if (marked.size === 1 && (isGiven || delimiter !== SPACES) && isTerseNames(rows[0]!, rows[1] ?? rows[0], delimiter))
    marked.delete(rows[0]!);
  const last = rows.findLast((it) => it.numbers > 0 && !marked.has(it));
  const hasLabels = !last || (last.kinds[0] === "text" && !/^\s*\d/.test(last.cells[0]!));
  const isLabelled = (row: Row): boolean => hasLabels && row.numbers > 0 && /^#\S+$/.test(row.cells[0]!);
  const comments = new Set([...marked].filter((it) => !isLabelled(it)));
  const sound = rows.filter((it) => !it.fault && !comments.has(it));
  const numeric = sound.filter((it) => it.numbers > 0);
  const width = usualWidth(numeric.length > 0 ? numeric : sound.length > 0 ? sound : rows);
  return {
    delimiter,
    skipped,
    rows,
    comments,
    hasLabels,
    body: numeric.filter((it) => it.cells.length === width),
    width,
  };
}
