// Reads the rows of a table whose layout is known.

import { isFloat } from "../runtime/dtype-table.js";
import { show } from "../runtime/errors.js";
import { cellFlaw, errorFor, lengthFlaw, strayFlaw, type Flaw } from "./advice.js";
import { RowBuilder } from "./builder.js";
import { CellReader, type CsvDtype } from "./cells.js";
import type { Table } from "./layout.js";
import { isEmpty, type Mark, type Missing } from "./numerals.js";
import { isRule, isSummary } from "./phrases.js";
import { eachRecord, SPACES, type CsvRecord } from "./records.js";
import { isMarked } from "./sample.js";
import { invalidCsv, lastLineOf, type Text } from "./text.js";

export interface Reading {
  readonly text: Text;
  readonly table: Table;
  readonly missing: Missing;
  readonly dtype: CsvDtype;
  /** Whether the caller has said where the table ends. */
  readonly isEndGiven: boolean;
  readonly ragged: boolean;
  readonly blankRows: "missing" | "skip" | undefined;
}

/** Among rows with labels, one that starts with `#` and has a value in each place is a row. */
function isComment(record: CsvRecord, { table: { sample, places, end }, missing }: Reading): boolean {
  if (!isMarked(record, missing)) return false;
  const { cells } = record;
  const isLabel = sample.hasLabels && cells.length >= end && !(sample.delimiter === SPACES && cells[0]!.length === 1);
  const kinds = places.filter((n) => n > 0).map((n) => (isLabel ? missing.kindOf(cells[n]!) : "text"));
  return kinds.length === 0 || kinds.includes("text") || kinds.every((it) => it === "empty");
}

/** A remark, a rule, a fence of Markdown, or the character with which DOS ends a file. Below the last row, it is left out. */
function isNote({ cells, source }: CsvRecord, { table: { sample }, missing }: Reading): boolean {
  // eslint-disable-next-line no-control-regex
  if (isRule(source) || /^[\0\x1a`\s]*$/.test(source)) return true;
  const [first = "", ...others] = sample.delimiter === SPACES ? [source] : cells.filter((it) => !isEmpty(it));
  const hasValues =
    sample.delimiter === SPACES && cells.filter((it) => missing.kindOf(it) === "number").length * 2 >= sample.width;
  return others.length === 0 && !hasValues && /^[^\d]*\p{L}{2}.*\s\S|^\(\d+ \p{L}+\)/u.test(first.trim().slice(0, 200));
}

/** A row of totals whose label is not read would pass for one more observation. */
function checkIsNoSummary({ cells, line }: CsvRecord, { text, table: { sample, header } }: Reading): void {
  const column = cells.findIndex((it) => !isEmpty(it));
  const isUsual = sample.rows.some(
    (it) => it.line > header.skipped && it.line < line && isSummary(it.cells[column] ?? ""),
  );
  if (isUsual || !isSummary(cells[column]!)) return;
  const options = `pass skipFooter: ${lastLineOf(text) - line + 1} to leave it out, or skipFooter: 0 to read it`;
  throw invalidCsv(line, column, `the row ${show(cells[column])} may sum up the others: ${options}`);
}

/** If an early cell turns out to have been read with the wrong decimal mark, it starts again. */
export function rowsOf(reading: Reading, mark: Mark | undefined): RowBuilder<CsvDtype> {
  const { text, table, missing, dtype, ragged, blankRows } = reading;
  const { sample, header, start, end, places } = table;
  const capacity = Math.min(text.lines(), Math.ceil((text.length + 1) / Math.max(end, 1)));
  const rows = new RowBuilder(places.length, { dtype, capacity });
  const row = (isFloat(dtype) ? new Float64Array(places.length) : []) as (number | bigint)[];
  const reader = new CellReader(dtype, missing, mark);
  /** What counts only if another row follows: blank rows, and the error for a note. */
  let [blanks, blankLine, doubtfulLine] = [0, 0, 0];
  let note: [CsvRecord, Flaw] | undefined;
  let last: CsvRecord | undefined;
  let isInHeader = false;
  /** pandas writes `""` for a missing value in a single column. No spreadsheet pads a table with that. */
  let isGapQuoted = false;

  function fill(record: CsvRecord): Flaw | undefined {
    const { cells, line, fault } = record;
    if (fault) return { column: cells.length - 1, problem: fault };
    if (!ragged) {
      if (cells.length < end) return lengthFlaw(record, table);
      const isStray = (it: string, n: number): boolean => (n < start || n >= end) && !isEmpty(it);
      const stray = start > 0 || cells.length > end ? cells.findIndex(isStray) : -1;
      if (stray >= 0) return strayFlaw(record, stray, table);
    }
    for (let n = 0; n < places.length; n++) {
      const column = places[n]!;
      const value = reader.read(cells[column] ?? "", line, column);
      if (value === undefined) return cellFlaw(record, column, table, reader.mark);
      row[n] = value;
    }
    return undefined;
  }

  function noteBlank({ cells, source, line }: CsvRecord): void {
    const isQuoted = source.includes('"');
    const isEmptyLine = !isQuoted && (sample.delimiter === SPACES || cells.length < 2);
    const isFirst = rows.length === 0;
    // The end of the last line starts no row.
    if (source === "" || blankRows === "skip" || (isEmptyLine && sample.width > 1)) return;
    if (!blankRows && isFirst && (isEmptyLine || (!header.names && start > 0))) return;
    // A spreadsheet saves an empty cell of a single column as an empty line, and people space their lines with those.
    // It also saves the empty rows above a table.
    if (!blankRows && (isEmptyLine || (isFirst && !header.names && !isQuoted))) doubtfulLine ||= line;
    else [blanks, blankLine, isGapQuoted] = [blanks + 1, line, isQuoted && cells.length === 1];
  }

  function settleGap(): void {
    if (note) throw errorFor(...note, table, text);
    if (doubtfulLine)
      throw invalidCsv(
        doubtfulLine,
        undefined,
        'an empty row may be missing values or a gap: pass blankRows: "missing" or "skip"',
      );
    const gap = places.map((column) => reader.read("", blankLine, column)!);
    for (; blanks > 0; blanks--) rows.push(gap);
  }

  eachRecord(text, sample.delimiter, header.skipped, (record) => {
    const { cells, source } = record;
    if (cells.every(isEmpty)) return (noteBlank(record), true);
    // A digit or a minus starts no comment.
    const lead = source.charCodeAt(0);
    if ((lead < 45 || lead === 47) && !record.fault && isComment(record, reading)) return true;
    const flaw = fill(record);
    if (flaw) {
      // A logger that starts again repeats its header. Units without the names are a bad value, such as `T` for a trace of rain.
      const repeated = header.rows.findIndex((it) => it.source === source);
      if (repeated === 0 || (repeated > 0 && (isInHeader || isRule(source)))) return (isInHeader = true);
      if (record.fault || !isNote(record, reading)) throw errorFor(...(note ?? [record, flaw]), table, text);
      note ??= [record, flaw];
      return true;
    }
    if (blanks > 0 || doubtfulLine > 0 || note) settleGap();
    rows.push(row);
    [last, isInHeader] = [record, false];
    return !reader.hasMisread;
  });
  if (reader.hasMisread) return rowsOf(reading, reader.mark);
  if (note ? rows.length === 0 : blanks > 0 && (blankRows === "missing" || isGapQuoted)) settleGap();
  if (last && rows.length > 2 && !reading.isEndGiven) checkIsNoSummary(last, reading);
  // Semicolons hint at a language in which a point sets thousands apart.
  reader.checkDoubts(sample.delimiter === ";");
  return rows;
}
