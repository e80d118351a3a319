// Knows a file that `writeCsv` wrote, in any version, by its form. Such a file has no title, comment or units.

import { defused, needsQuotes, quoted, restored } from "./names.js";
import { trimmed, TWOFOLD, type Mark } from "./numerals.js";
import { eachRecord, type CsvRecord } from "./records.js";
import type { Text } from "./text.js";

/** The first line of such a file. */
export interface Written {
  readonly delimiter: string;
  readonly first: CsvRecord;
  /** Whether it could be a row of values. */
  readonly isValues: boolean;
}

/** It looks at so many rows, or characters. */
const [ROWS, CHARACTERS] = [200, 100_000];

/** Whether a cell has the fewest digits that give its number, or a fourth decimal that rules out thousands. */
function isNumeral(cell: string): boolean {
  const text = cell.replace(",", ".");
  const isPadded = text.endsWith("0") && TWOFOLD.test(text.slice(0, -1));
  return /^-?(0|[1-9]\d*)$/.test(text) || String(Number(text)) === (isPadded ? text.slice(0, -1) : text);
}

function isValues({ cells, source }: CsvRecord, delimiter: string): boolean {
  const spelt = (cell: string): string =>
    cell.includes(delimiter) || (cells.length === 1 && cell.includes(",")) ? quoted(cell) : cell;
  return cells.length > 0 && cells.every(isNumeral) && source === `${cells.map(spelt).join(delimiter)}\n`;
}

/** Version 1 quotes only the names that need it. Later ones may quote all. */
function isNames({ cells, source }: CsvRecord, delimiter: string): boolean {
  const spellings = [cells.map((it) => (needsQuotes(it, delimiter) ? quoted(it) : it)), cells.map(quoted)];
  return (
    cells.every((it) => defused(restored(it)) === it && trimmed(it) === it) &&
    spellings.some((it) => source === `${it.join(delimiter)}\n`)
  );
}

function writtenWith(text: Text, delimiter: string): Written | undefined {
  let written: Written | undefined;
  let [rows, characters] = [0, 0];
  eachRecord(text, delimiter, 0, (record) => {
    if (record.source === "") return false;
    const hasValues = isValues(record, delimiter);
    if (written) {
      if (!hasValues || record.cells.length !== written.first.cells.length) written = undefined;
      characters += record.source.length;
    } else if (hasValues || isNames(record, delimiter)) written = { delimiter, first: record, isValues: hasValues };
    return !!written && ++rows < ROWS && characters < CHARACTERS;
  });
  return written;
}

/** Gives nothing for a file of any other form. */
export function asWritten(text: Text, given: string | undefined, decimal: Mark | undefined): Written | undefined {
  for (const delimiter of given ? [given] : [decimal === "," ? ";" : ",", ";", "\t", "|"]) {
    const written = writtenWith(text, delimiter);
    if (written) return written;
  }
  return undefined;
}
