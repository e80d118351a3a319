import { choiceOf, integerOf } from "../dynamic/arguments.js";
import type { Made } from "../dynamic/operand-types.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import { RowBuilder } from "./builder.js";
import { delimiterOf, markOf, type DialectOptions } from "./dialect.js";
import { isEmpty, tableOf, type Table } from "./layout.js";
import { Numerals, plainValue, tidy, TWOFOLD, type Mark } from "./numerals.js";
import { eachRecord } from "./records.js";
import { invalidCsv, textOf, type Text } from "./text.js";

type FloatDtype = "float32" | "float64";

/** The options of {@link readCsv}. What they leave open is worked out from the file. */
export interface ReadCsvOptions<D extends FloatDtype = FloatDtype> extends DialectOptions {
  /** The columns to read, in this order, by name or by their number from 0. The others may hold anything. */
  readonly columns?: readonly (string | number)[] | undefined;
  /** Whether there is a row of names. */
  readonly header?: boolean | undefined;
  /** How many lines to leave out at the start. */
  readonly skipLines?: number | undefined;
  /** More spellings of a missing value, such as `"-999"`. */
  readonly missing?: readonly string[] | undefined;
  /** The default is float64. */
  readonly dtype?: D | undefined;
  /** That of bytes, by a name that `TextDecoder` takes. */
  readonly encoding?: string | undefined;
  /** The most bytes, or characters of a text. The default is 1 GiB. */
  readonly maxBytes?: number | undefined;
}

/** What {@link readCsv} gives. */
export interface Csv<D extends FloatDtype = "float64"> {
  /** The name of each column of `data`. Without a header, they are the columns' numbers: `"0"`, `"1"` and so on. */
  columns: string[];
  /** A row for each of the file. */
  data: Made<2, number, D>;
}

const readOptions = /* @__PURE__ */ optionsReader(
  ["columns", "header", "skipLines", "missing", "dtype", "encoding", "maxBytes", "delimiter", "decimal"],
  {
    usecols: "columns",
    sep: "delimiter",
    separator: "delimiter",
    skiprows: "skipLines",
    navalues: "missing",
    thousands: "decimal",
    names: "",
    comment: "",
    nrows: "",
  },
);

function placesOf({ names, hasHeader }: Table, chosen: readonly unknown[] | undefined): number[] {
  if (!chosen) return [...names.keys()];
  const places = new Map<unknown, number>();
  names.forEach((name, n) => places.set(name.normalize(), places.has(name.normalize()) ? -1 : n));
  return chosen.map((it) => {
    const place =
      typeof it === "string"
        ? places.get(it.normalize())
        : Number.isInteger(it) && (it as number) in names
          ? (it as number)
          : undefined;
    if (place === -1) throw invalidArgument("a name that only one column has", it);
    if (place !== undefined) return place;
    throw invalidArgument(
      hasHeader
        ? `one of the ${names.length} columns ${show(names.slice(0, 16))}`
        : `a column's number below ${names.length}`,
      it,
    );
  });
}

interface Reading {
  readonly text: Text;
  readonly table: Table;
  readonly places: readonly number[];
  readonly numerals: Numerals;
  /** Whether a cell that is a numeral may also stand for a missing value. */
  readonly hasSentinels: boolean;
  readonly dtype: FloatDtype;
}

/** Until a cell has shown the decimal mark, one that could be read either way is taken to have it. If that was wrong, it starts again. */
function rowsOf(reading: Reading, known: Mark | undefined): RowBuilder<FloatDtype> {
  const { text, table, places, numerals, hasSentinels, dtype } = reading;
  const { delimiter, margin, names } = table;
  const end = margin + names.length;
  const capacity = Math.min(text.lines(), Math.ceil((text.length + 1) / Math.max(end, 1)));
  const [rows, row] = [new RowBuilder(places.length, { dtype, capacity }), new Float64Array(places.length)];
  const doubts: Partial<Record<Mark, RankwiseRangeError>> = {};
  let mark = known;

  function valueOf(cell: string, line: number, column: number): number {
    const [point, comma] = [
      mark !== "," ? numerals.valueOf(cell, ".") : undefined,
      mark !== "." ? numerals.valueOf(cell, ",") : undefined,
    ];
    if (point === undefined && comma === undefined) {
      const name = table.hasHeader ? ` in ${show(names[column - margin])}` : "";
      const isOther = numerals.kindOf(cell) === "number";
      const advice = isOther
        ? `with the decimal mark "${mark}"`
        : "or a missing value: pass columns to leave the column out, or missing";
      throw invalidCsv(line, column, `${show(cell)}${name} is not a number ${advice}`);
    }
    if (point === undefined || comma === undefined) mark = point === undefined ? "," : ".";
    else if (TWOFOLD.test(tidy(cell)) && point === point) {
      const own = cell.includes(",") ? "," : ".";
      doubts[own] ??= invalidCsv(
        line,
        column,
        `${show(cell)} may have decimals or thousands: pass decimal: "." or ","`,
      );
      return own === "." ? point : comma;
    }
    return (point ?? comma)!;
  }

  const isMisread = (): boolean => !!mark && !!doubts[mark === "." ? "," : "."];
  eachRecord(text, delimiter, table.skipped, (cells, line, fault) => {
    if (fault) throw invalidCsv(line, cells.length - 1, fault);
    if (cells.every(isEmpty)) return true;
    if (cells.length < end)
      throw invalidCsv(line, cells.length, `the row ends after ${cells.length} cells, but the table has ${end}`);
    const stray =
      margin > 0 || cells.length > end ? cells.findIndex((it, n) => (n < margin || n >= end) && !isEmpty(it)) : -1;
    if (stray >= 0)
      throw invalidCsv(line, stray, `${show(cells[stray])} is outside the table's ${names.length} columns`);
    for (let n = 0; n < places.length; n++) {
      const column = margin + places[n]!;
      const cell = cells[column]!;
      const isSure = !hasSentinels && (mark !== undefined || !cell.includes("."));
      const value = isSure ? plainValue(cell, mark ?? ".") : NaN;
      row[n] = Number.isFinite(value) ? value : valueOf(cell, line, column);
    }
    rows.push(row);
    return !isMisread();
  });
  if (isMisread()) return rowsOf(reading, mark);
  // A point is the decimal mark, unless semicolons hint at a language in which it sets thousands apart.
  const doubt = mark ? undefined : (doubts[","] ?? (delimiter === ";" ? doubts["."] : undefined));
  if (doubt) throw doubt;
  return rows;
}

/**
 * Reads a table of numbers. Empty cells, and the usual spellings of a missing value, are NaN.
 * @throws RangeError `INVALID_FILE`, with the line and the column, for what is no number or could be read in two ways.
 * @example
 * readCsv("x;y\n1,5;NA").data.toNested(); // [[1.5, NaN]]
 */
export function readCsv<D extends FloatDtype = "float64">(
  input: string | ArrayBufferLike | ArrayBufferView,
  options?: ReadCsvOptions<D>,
): NoInfer<Csv<D>>;
export function readCsv(input: unknown, given?: ReadCsvOptions): unknown {
  const options = readOptions(given);
  const { columns, header, missing = [], maxBytes = 2 ** 30 } = options;
  if (columns !== undefined && !Array.isArray(columns)) throw invalidArgument("a list of columns", columns);
  if (!Array.isArray(missing) || missing.some((it) => typeof it !== "string"))
    throw invalidArgument("a list of texts as missing", missing);
  if (typeof maxBytes !== "number" || !(maxBytes >= 0))
    throw invalidArgument("a number of bytes as maxBytes", maxBytes);
  const [dtype, decimal] = [choiceOf("dtype", options.dtype, ["float64", "float32"]), markOf(options)];
  const text = textOf(input, options.encoding);
  if (text.length > maxBytes)
    throw new RankwiseRangeError(
      "TOO_LARGE",
      `the file has ${text.length} bytes; raise maxBytes from ${maxBytes} to read it`,
    );

  const numerals = new Numerals(missing as string[]);
  const hasHeader =
    header === undefined ? columns?.some((it) => typeof it === "string") || undefined : flagOf("header", header);
  const skipLines = integerOf("skipLines", options.skipLines ?? 0, 0);
  const table = tableOf(text, { delimiter: delimiterOf(options), decimal, header: hasHeader, skipLines }, numerals);
  const places = placesOf(table, columns);
  const hasSentinels = (missing as string[]).some((it) => /\d/.test(it));
  return {
    columns: places.map((n) => (table.hasHeader ? table.names[n]! : String(n))),
    data: rowsOf({ text, table, places, numerals, hasSentinels, dtype }, decimal).toArray(),
  };
}
