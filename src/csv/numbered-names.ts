// Tells a row of names that has numbers in it from a row of data.

import { anyNumberIn, isEmpty, trimmed } from "./numerals.js";
import { isFailure, isGarbled, startsAsNumber } from "./phrases.js";
import type { Row, Sample } from "./sample.js";
import { invalidCsv } from "./text.js";

export const namesOrData = ({ line }: Row): Error =>
  invalidCsv(line, undefined, "these numbers may be names or data: pass header: true or header: false");

const valuesOf = ({ cells }: Row): number[] => cells.flatMap((it) => anyNumberIn(it) ?? []);

const isCounting = (values: readonly (number | undefined)[]): boolean => values.every((it, n) => it === n);

function isEvenlySpaced(values: readonly number[]): boolean {
  const step = values[1]! - values[0]!;
  return Math.abs(step) > 0 && values.every((it, n) => Math.abs(it - values[0]! - n * step) < 1e-6 * Math.abs(step));
}

const isYear = (value: number): boolean => value >= 1800 && value <= 2200;

/** Whether a row has years, and the rows below nothing like them. */
function hasYears(row: Row, below: readonly Row[]): boolean {
  if (!row.cells.every((it, n) => row.kinds[n] !== "number" || (/^\s*\d{4}\s*$/.test(it) && isYear(+it)))) return false;
  return row.kinds.every(
    (kind, n) => kind !== "number" || !below.every(({ cells }) => isYear(anyNumberIn(cells[n] ?? "") ?? 2000)),
  );
}

/** Whether quotes that no delimiter calls for set a row apart from bare values below it. */
function isQuotedApart({ source, cells, line }: Row, { rows, comments, delimiter }: Sample): boolean {
  if (!/^\s*".*"\s*$/s.test(source)) return false;
  const hasBareValue = (it: string): boolean => /\d|nan|inf/i.test(it.replace(/"[^"]*"/g, ""));
  const below = rows.filter((it) => it.line > line && !comments.has(it));
  if (
    !isEmpty(source.replace(/"[^"]*"/g, "").replaceAll(delimiter, "")) ||
    !below.some((it) => hasBareValue(it.source))
  )
    return false;
  return (
    cells.some((it) => !it.includes(",")) || below.some((it) => /\d\.\d/.test(it.source) && !it.source.includes('"'))
  );
}

/**
 * Whether the first row, which has only numbers wherever the others do, is names all the same.
 * @throws RangeError if it could be either.
 */
export function namesColumnsByNumbers(row: Row, sample: Sample): boolean {
  if (isQuotedApart(row, sample)) return true;
  const below = sample.body.filter((it) => it.line > row.line);
  if (below.length === 0 || row.numbers === 0) return false;
  const values = valuesOf(row);
  const isFull = row.kinds.slice(1).every((it) => it === "number");
  // pandas and pivot tables leave the corner above the rows' labels empty.
  const hasCorner = isFull && row.kinds[0] === "empty" && below.every(({ kinds }) => kinds[0] !== "empty");
  const hasLabels = row.kinds.includes("text") || (hasCorner && below.every(({ kinds }) => kinds[0] === "text"));
  const areYears = (values.length > 1 || hasCorner) && hasYears(row, below);
  if (hasCorner) {
    const hasIndex = isCounting(below.map(({ cells }) => anyNumberIn(cells[0]!)));
    if (hasLabels || areYears || (isCounting(values) && (values.length > 1 || hasIndex))) return true;
    if (hasIndex && below.length > 1) return true;
  }
  if (areYears && hasLabels) return true;

  const isSeries = isFull && values.length > 1 && isEvenlySpaced(values);
  const hasOnlyDecimals = (): boolean =>
    below.every(({ cells, kinds }) => cells.every((it, n) => kinds[n] !== "number" || /[.,]/.test(it)));
  const areBands = values.length > 1 && values.every((it, n) => Number.isInteger(it) && !(it <= values[n - 1]!));
  // `date,10,20` above dates, and `sample,400,450` above measurements
  const isDate = (cell = ""): boolean => /^\s*\d{1,4}([-/.]\d{1,4}){2}|^\s*\d\d?:\d\d/.test(cell);
  const namesDates = (cell: string, n: number): boolean =>
    row.kinds[n] === "text" && !/\d/.test(cell) && !isFailure(cell) && below.every(({ cells }) => isDate(cells[n]));
  if (row.cells.some(namesDates)) return true;
  const isWritten = !row.cells.some((it, n) => row.kinds[n] === "number" && /[.,]/.test(it));
  if (hasLabels && areBands && isWritten && below.length > 1 && hasOnlyDecimals()) throw namesOrData(row);
  const isNumbering = isSeries && isCounting(values) && !row.cells.some((it) => /[.,]/.test(it)) && hasOnlyDecimals();
  // `writeCsv` never writes 1.0, and pandas always does.
  if ((isNumbering || (isSeries && areYears)) && below.some(({ source }) => /\d\.0\b/.test(source))) return true;
  const isLong = values.length > 2;
  if (isSeries && (isLong ? isNumbering || hasCorner || areYears : areYears && Math.abs(values[1]! - values[0]!) <= 10))
    throw namesOrData(row);
  return false;
}

/** Whether a row with text above numbers is rather data with a bad cell than names. `isNumeric` says which columns have numbers. */
export function isSpoiltData(row: Row, sample: Sample, isNumeric: readonly boolean[]): boolean {
  const places = [...row.kinds.keys()].filter((n) => row.kinds[n] === "text" && isNumeric[n]);
  const words = places.map((n) => trimmed(row.cells[n]!));
  if (words.length === 0 || isQuotedApart(row, sample)) return false;
  if (words.every(isGarbled)) return true;
  if (row.numbers === 0 || words.length >= Math.max(2, row.numbers)) return false;
  const isSetApart = (word: string): boolean => /^[#%!/]/.test(word) || row.source.includes(`"${word}"`);
  if (words.some((it) => isSetApart(it) && !isFailure(it) && !/^\W?\d/.test(it))) return false;
  const [values, below] = [valuesOf(row), sample.body.filter((it) => it.line > row.line)];
  if (hasYears(row, below)) return false;
  if (words.some((it) => isFailure(it) || startsAsNumber(it))) return true;
  // `nm,400,410`, and pandas's `0,1,2,label`
  const isLeading = places.at(-1)! < row.kinds.indexOf("number");
  const isRising = values.every((it, n) => n === 0 || it > values[n - 1]!);
  if (isLeading && values.every(Number.isInteger) && isRising) return false;
  if (isLeading ? values.length > 1 && isRising : values.length > 2 && isEvenlySpaced(values)) return false;
  const isUnlikeColumn = (cell: string, n: number): boolean =>
    below.every(({ cells }) => Math.abs(anyNumberIn(cell)!) > 10 * Math.abs(anyNumberIn(cells[n] ?? "") ?? 0));
  return (
    !(values.length > 1 && isCounting(values)) &&
    !row.cells.every((it, n) => row.kinds[n] !== "number" || isUnlikeColumn(it, n))
  );
}

/** The fewest rows that show what a column is like. */
const TELLING_ROWS = 20;

/**
 * Whether the first row holds the codes of a station and its channels. The first column counts, but the row has a far
 * larger number there, and most of its others are unlike any below them.
 */
export function isStationLine(row: Row, sample: Sample): boolean {
  const [below, values] = [sample.body.filter((it) => it.line > row.line), valuesOf(row)];
  if (below.length < TELLING_ROWS || values.length < row.cells.length || new Set(values).size < 3) return false;
  if (values[0]! < 1000) return false;
  const columnAt = (n: number): number[] => below.flatMap(({ cells }) => anyNumberIn(cells[n] ?? "") ?? []);
  const counts = columnAt(0);
  const isCounter = counts.every(
    (it, n) => Number.isInteger(it) && it >= (counts[n - 1] ?? 0) && 100 * it < values[0]!,
  );
  const isOutside = (value: number, n: number): boolean => {
    const column = columnAt(n);
    return column.length > 0 && (value < Math.min(...column) || value > Math.max(...column));
  };
  return counts.length === below.length && isCounter && 3 * values.filter(isOutside).length > 2 * values.length;
}
