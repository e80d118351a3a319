// Works out, from the first rows of a file, its delimiter, its header and its columns.

import { invalidArgument, show } from "../runtime/errors.js";
import { bestSample } from "./delimiter.js";
import { endLineOf, headerOf, type Header, type HeaderOptions } from "./header.js";
import { isStationLine } from "./numbered-names.js";
import type { Mark, Missing } from "./numerals.js";
import { endOf, sampleOf, type Sample } from "./sample.js";
import { invalidCsv, type Text } from "./text.js";
import { writtenHeader } from "./written-header.js";
import { asWritten } from "./written.js";

export interface Given extends Omit<HeaderOptions, "wanted"> {
  readonly delimiter: string | undefined;
  readonly decimal: Mark | undefined;
  readonly skipLines: number;
  readonly columns: readonly unknown[] | undefined;
}

export interface Table {
  readonly sample: Sample;
  readonly header: Header;
  /** The cells of a row before `start`, and from `end` on, are empty. */
  readonly start: number;
  readonly end: number;
  /** The cells to read. */
  readonly places: readonly number[];
}

function placeOf(column: unknown, names: readonly string[] | undefined, count: number): number {
  if (typeof column === "number" && Number.isInteger(column) && column >= 0 && column < count) return column;
  if (count === 0) throw invalidCsv(1, undefined, `the file has no rows, and so no column ${show(column)}`);
  if (!names) throw invalidArgument(`a column's number below ${count}`, column);
  const matches = (fold: (name: string) => string): number[] =>
    typeof column === "string" ? [...names.keys()].filter((n) => fold(names[n]!) === fold(column)) : [];
  const exact = matches((it) => it.normalize());
  const places = exact.length > 0 ? exact : matches((it) => it.normalize().toLowerCase());
  if (places.length > 1) throw invalidArgument("a name that only one column has, or the column's number", column);
  if (places.length === 1) return places[0]!;
  throw invalidArgument(
    `one of the ${names.length} columns ${show(names.slice(0, 16))}, or skipLines if the names are further down`,
    column,
  );
}

/** The first cell that the header or any row fills, and the one after the last. */
function spanOf({ rows, comments, width }: Sample, { names, skipped }: Header): [start: number, end: number] {
  const data = rows.filter((it) => it.line > skipped && !comments.has(it));
  const usual = data.filter((it) => it.cells.length === (names?.length ?? width) || it.cells.length === width);
  const starts = data.map(({ kinds }) => kinds.findIndex((it) => it !== "empty"));
  if (names?.some(Boolean)) starts.push(names.findIndex(Boolean));
  const end = Math.max((names?.findLastIndex(Boolean) ?? -1) + 1, ...usual.map(endOf));
  return end === 0 ? [0, names?.length ?? 0] : [Math.min(...starts), end];
}

function checkHasNoStationLine(sample: Sample, { skipped }: Header): void {
  const row = sample.body.find((it) => it.line > skipped);
  if (!row || !isStationLine(row, sample)) return;
  const options = `pass skipLines: ${row.line} to leave them out, header: true if they are names, or header: false if they are data`;
  throw invalidCsv(row.line, undefined, `these numbers are unlike the rows below: ${options}`);
}

function layoutOf(text: Text, opening: string, given: Given, missing: Missing): [Sample, Header] {
  const declared = /^"?sep=([^"\n])"?\n/.exec(opening)?.[1];
  const above = Math.max(given.skipLines, Number(!!declared));
  const wanted = given.columns?.filter((it) => typeof it === "string") ?? [];
  const options = { ...given, wanted, header: given.header ?? (wanted.length > 0 || undefined) };
  const written = above === 0 && !given.unitRows ? asWritten(text, given.delimiter, given.decimal) : undefined;
  if (written) {
    const below = sampleOf(text, written.delimiter, endLineOf(written.first), missing, true);
    const header = writtenHeader(written, below, options, missing);
    if (header?.names) return [below, header];
    if (header) return [sampleOf(text, written.delimiter, 0, missing, true), header];
  }

  const sampleBy = (delimiter: string): Sample => sampleOf(text, delimiter, above, missing, !!given.delimiter);
  const known = given.delimiter ?? declared ?? (written?.isValues ? written.delimiter : undefined);
  const sample = known ? sampleBy(known) : bestSample(opening, sampleBy, given.decimal);
  if (sample.rows.length === 0) return [sample, { names: undefined, rows: [], skipped: above, sureLine: 0 }];
  const header = headerOf(sample, options);
  if (!header.names && options.header === undefined && !written?.isValues) checkHasNoStationLine(sample, header);
  return [sample, header];
}

export function tableOf(text: Text, given: Given, missing: Missing): Table {
  const [opening = ""] = text.pieces();
  // A logger that loses power leaves NULs after its rows, and those get an error with their line.
  if (opening.split("\n", 1)[0]!.includes("\0")) {
    const advice = 'From a spreadsheet, save the sheet as CSV. For UTF-16 without a mark, pass encoding: "utf-16le"';
    throw invalidCsv(1, undefined, `this is no text. ${advice}`);
  }
  const [sample, header] = layoutOf(text, opening, given, missing);
  const [start, end] = spanOf(sample, header);
  const count = Math.max(end, sample.width);
  const places =
    given.columns?.map((it) => placeOf(it, header.names, count)) ??
    Array.from({ length: end - start }, (_, n) => start + n);
  return {
    sample,
    header,
    start: places.reduce((a, b) => Math.min(a, b), start),
    end: places.reduce((a, b) => Math.max(a, b + 1), end),
    places,
  };
}
