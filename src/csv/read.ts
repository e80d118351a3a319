import { choiceOf, integerOf } from "../dynamic/arguments.js";
import type { Made } from "../dynamic/operand-types.js";
import type { ElementOf } from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { CsvDtype } from "./cells.js";
import { delimiterOf, markOf, type DialectOptions } from "./dialect.js";
import { tableOf } from "./layout.js";
import { Missing } from "./numerals.js";
import { rowsOf } from "./rows.js";
import { lastLineOf, linesUpTo, textOf } from "./text.js";

/** The options of {@link readCsv}. What they leave open is worked out from the file. */
export interface ReadCsvOptions<D extends CsvDtype = "float32" | "float64"> extends DialectOptions {
  /** The columns to read, in this order, by name or by their number in the file, from 0. The others may hold anything. */
  readonly columns?: readonly (string | number)[] | undefined;
  /** Whether there is a row of names. */
  readonly header?: boolean | undefined;
  /** How many rows to leave out under the names. */
  readonly unitRows?: number | undefined;
  /** How many lines to leave out at the start. */
  readonly skipLines?: number | undefined;
  /** How many lines to leave out at the end, not counting the blank ones that end the file. */
  readonly skipFooter?: number | undefined;
  /** What a row of empty cells between other rows is. The default is missing values. */
  readonly blankRows?: "missing" | "skip" | undefined;
  /** Takes the cells that a short row lacks as missing, and leaves out those that a long one has more. */
  readonly ragged?: boolean | undefined;
  /** More spellings of a missing value. A number, such as `-999`, matches however it is spelt. */
  readonly missing?: readonly (string | number)[] | undefined;
  /** The default is float64. */
  readonly dtype?: D | undefined;
  /** That of bytes, by a name that `TextDecoder` takes. */
  readonly encoding?: string | undefined;
  /** The most bytes, or characters of a text. The default is 1 GiB. */
  readonly maxBytes?: number | undefined;
}

/** What {@link readCsv} gives. */
export interface Csv<D extends CsvDtype = "float64"> {
  /** The name of each column of `data`. Without a header, they are the columns' numbers: `"0"`, `"1"` and so on. */
  columns: string[];
  /** A row for each of the file. */
  data: Made<2, ElementOf<D>, D>;
}

// prettier-ignore
const readOptions = /* @__PURE__ */ optionsReader(
  [
    "columns", "header", "unitRows", "skipLines", "skipFooter", "blankRows", "ragged", "missing", "dtype", "encoding",
    "maxBytes", "delimiter", "decimal",
  ],
  {
    usecols: "columns", sep: "delimiter", separator: "delimiter", skiprows: "skipLines", navalues: "missing",
    thousands: "decimal", skipblanklines: "blankRows", names: "", comment: "", nrows: "",
  },
);

/**
 * Reads a table of numbers. Empty cells, and the usual spellings of a missing value, are NaN.
 * @throws RangeError `INVALID_FILE`, with the line and the column, for what is no number, would be rounded to another
 * integer, or could be read in two ways.
 * @example
 * readCsv("x;y\n1,5;NA").data.toNested(); // [[1.5, NaN]]
 */
export function readCsv<D extends CsvDtype = "float64">(
  input: string | ArrayBufferLike | ArrayBufferView,
  options?: ReadCsvOptions<D>,
): NoInfer<Csv<D>>;
export function readCsv(input: unknown, given?: ReadCsvOptions<CsvDtype>): unknown {
  const options = readOptions(given);
  const { columns, header, unitRows, blankRows, missing: spellings = [], maxBytes = 2 ** 30 } = options;
  if (columns !== undefined && !Array.isArray(columns)) throw invalidArgument("a list of columns", columns);
  if (!Array.isArray(spellings) || spellings.some((it) => typeof it !== "string" && typeof it !== "number"))
    throw invalidArgument("a list of texts or numbers as missing", spellings);
  if (typeof maxBytes !== "number" || !(maxBytes >= 0))
    throw invalidArgument("a number of bytes as maxBytes", maxBytes);
  const dtype = choiceOf("dtype", options.dtype, ["float64", "float32", "int64", "uint64"]);
  const [decimal, missing] = [markOf(options), new Missing(spellings.map(String))];
  const skipFooter = integerOf("skipFooter", options.skipFooter ?? 0, 0);
  const whole = textOf(input, options.encoding, maxBytes);
  const text = skipFooter > 0 ? linesUpTo(whole, lastLineOf(whole) - skipFooter) : whole;
  const layout = {
    columns,
    decimal,
    delimiter: delimiterOf(options),
    header: header === undefined ? header : flagOf("header", header),
    skipLines: integerOf("skipLines", options.skipLines ?? 0, 0),
    unitRows: unitRows === undefined ? unitRows : integerOf("unitRows", unitRows, 0),
  };
  const table = tableOf(text, layout, missing);
  const reading = {
    text,
    table,
    missing,
    dtype,
    isEndGiven: options.skipFooter !== undefined,
    ragged: flagOf("ragged", options.ragged),
    blankRows: blankRows === undefined ? blankRows : choiceOf("blankRows", blankRows, ["missing", "skip"]),
  };
  const { names } = table.header;
  return {
    columns: table.places.map((n) => (names ? (names[n] ?? "") : String(n))),
    data: rowsOf(reading, decimal).toArray(),
  };
}
