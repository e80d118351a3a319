// The errors for a row that cannot be read. Each names the options that would read the file.

import { show } from "../runtime/errors.js";
import type { Table } from "./layout.js";
import { anyNumberIn, isEmpty, type Mark } from "./numerals.js";
import type { CsvRecord } from "./records.js";
import { countIn, type Row } from "./sample.js";
import { invalidCsv, lastLineOf, type Text } from "./text.js";

/** The most columns that a message lists. */
const LISTED = 64;

/** What is wrong with a row, and the option that would read it as a row of the table. */
export interface Flaw {
  readonly column: number;
  readonly problem: string;
}

export function lengthFlaw({ cells }: CsvRecord, { end }: Table): Flaw {
  const problem = `the row ends after ${cells.length} cells, but the table has ${end}`;
  return { column: cells.length, problem: `${problem}: if it lacks the last values, pass ragged: true` };
}

export function strayFlaw({ cells }: CsvRecord, column: number, { start, end }: Table): Flaw {
  const options = "pass columns to read it, or ragged: true to leave it out";
  return { column, problem: `${show(cells[column])} is outside the table's ${end - start} columns: ${options}` };
}

export function cellFlaw({ cells }: CsvRecord, column: number, table: Table, mark: Mark | undefined): Flaw {
  const [cell, name] = [cells[column]!, table.header.names?.[column]];
  const subject = `${show(cell)}${name ? ` in ${show(name)}` : ""} is not a number`;
  if (anyNumberIn(cell) !== undefined) {
    const advice = "pass decimal if the other is meant, and columns to read columns with different marks apart";
    return { column, problem: `${subject} with the decimal mark "${mark}": ${advice}` };
  }
  const { sample, header } = table;
  const isUsual = (row: Row): boolean =>
    row.cells.length === sample.width && (row.numbers > 0 || 2 * countIn(row, "text") <= sample.width);
  const rows = sample.rows.filter(
    (it) => it.line > header.skipped && it.line >= header.sureLine && isUsual(it) && !sample.comments.has(it),
  );
  const numeric = table.places.filter((n) => n !== column && rows.every(({ kinds }) => kinds[n] !== "text"));
  const list = numeric.length > 0 && numeric.length <= LISTED ? `: [${numeric.join(", ")}]` : "";
  const isText = rows.length > 1 && rows.every(({ kinds }) => kinds[column] === "text");
  const advice = `pass columns${list} to leave the column out${isText ? "" : `, or missing: [${show(cell.trim())}]`}`;
  return { column, problem: `${subject} or a missing value: ${advice}` };
}

/** The options for a row between the header and the first that is surely data. */
function waysPastLead({ cells, line }: CsvRecord, { header, sample }: Table): string[] {
  const lead = sample.rows.filter((it) => it.line >= line && it.line < header.sureLine && !sample.comments.has(it));
  const isNames = (row: Row): boolean =>
    row.numbers === 0 && row.cells.length === sample.width && (!!header.names || row.line > line);
  const names = lead[lead.findLastIndex((it) => !isNames(it)) + 1];
  const further = `If the table starts further down, pass skipLines: ${(names?.line ?? header.sureLine) - 1}`;
  if (!header.names) return cells.length === sample.width ? ["If it has names, pass header: true", further] : [further];
  const unitRows = lead.length + header.rows.slice(1).filter((it) => !sample.comments.has(it)).length;
  return [`If it has units, pass unitRows: ${unitRows}`, further];
}

/** The options that would leave a row out, if it may be no row of the table. */
function waysAround(record: CsvRecord, table: Table, text: Text): string[] {
  const [{ cells, line }, { header, sample }] = [record, table];
  if (line < header.sureLine) return waysPastLead(record, table);
  if (line === header.sureLine) {
    if (cells.length < table.end) return [`If the line above has no names, pass skipLines: ${header.skipped}`];
    const names = sample.rows.find((it) => it.line > line && countIn(it, "text") >= sample.width);
    return names ? [`If the table starts further down, pass skipLines: ${names.line - 1}`] : [];
  }
  const isNames = !cells.some((it) => /^\s*[+-]?\d/.test(it)) && cells.filter((it) => !isEmpty(it)).length > 1;
  const hasOddStart =
    sample.body.find((it) => it.line >= header.sureLine)?.kinds[0] === "number" && anyNumberIn(cells[0]!) === undefined;
  if (!isNames && !hasOddStart && cells.length === sample.width) return [];
  return [
    `If the table ends above it, pass skipFooter: ${lastLineOf(text) - line + 1}`,
    `For a table further down, pass skipLines${isNames ? `: ${line - 1}` : ""}`,
  ];
}

export function errorFor(record: CsvRecord, { column, problem }: Flaw, table: Table, text: Text): Error {
  return invalidCsv(record.line, column, [problem, ...waysAround(record, table, text)].join(". "));
}
