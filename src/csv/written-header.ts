// Whether the first line of a file in the form that `writeCsv` gives is its names.

import { endLineOf, type Header, type HeaderOptions } from "./header.js";
import { restored } from "./names.js";
import { isSpoiltData, namesOrData } from "./numbered-names.js";
import { anyNumberIn, type Missing } from "./numerals.js";
import { isFailure, isGarbled, startsAsNumber } from "./phrases.js";
import { countIn, filledIn, rowOf, type Row, type Sample } from "./sample.js";
import type { Written } from "./written.js";

const isDate = (cell: string): boolean => /^\d{1,4}([./-])\d\d?\1\d{1,4}$/.test(cell);

const isBadValue = (cell: string): boolean =>
  isFailure(cell) || ((isGarbled(cell) || startsAsNumber(cell)) && !isDate(cell));

/** Whether the words of a row are labels, as in `t,0.5,1` and `0.5,1,total`, and so no values that went wrong. */
function hasLabels({ cells, kinds }: Row): boolean {
  const words = cells.filter((_, n) => kinds[n] === "text");
  if (words.every(isBadValue)) return false;
  if (words.length > 1 || kinds.indexOf("text") < kinds.indexOf("number") || !kinds.includes("number")) return true;
  const values = cells.flatMap((it) => anyNumberIn(it) ?? []);
  const isOrdered = [1, -1].some((sign) => values.every((it, n) => n === 0 || sign * (it - values[n - 1]!) > 0));
  return isOrdered && kinds.indexOf("text") > kinds.lastIndexOf("number");
}

/**
 * `below` is the sample of the lines after the first. It gives nothing where the rules for any file are to decide.
 * @throws RangeError if the line could be names or data.
 */
export function writtenHeader(
  { first }: Written,
  below: Sample,
  { header, wanted }: HeaderOptions,
  missing: Missing,
): Header | undefined {
  const [row, names] = [rowOf(first, missing, false), first.cells.map(restored)];
  const sureLine = endLineOf(row) + 1;
  const named = { names, rows: [row], skipped: sureLine - 1, sureLine };
  if (header === false || filledIn(row) === 0 || !wanted.every((it) => names.includes(it))) return undefined;
  if (header) return named;
  // Version 1 took a number with Fortran's exponent for a word.
  const fortran = names.filter((it, n) => row.kinds[n] === "number" && /d/i.test(it)).length;
  if (countIn(row, "text") === 0) {
    if (fortran > 0) throw namesOrData(row);
    return undefined;
  }
  // A spreadsheet pads a title to the width of the table.
  const isPadded = filledIn(row) === 1 && names.length > 1 && (names.length > 2 || !names[1]);
  // Alone, `Ada,1,2` is a row with a label.
  if (below.rows.length > 0 ? isPadded : row.numbers > fortran) return undefined;
  const isNumeric = names.map(() => true);
  const isSpoilt = !hasLabels(row) && isSpoiltData(row, below, isNumeric);
  return isSpoilt ? { names: undefined, rows: [], skipped: 0, sureLine } : named;
}
