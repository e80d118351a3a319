import { typedView } from "../dynamic/arguments.js";
import { withAxis } from "../dynamic/results.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";
import { optionsReader } from "../runtime/options.js";
import type { AnyView } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { delimiterOf, markOf, type DialectOptions } from "./dialect.js";
import { defused, needsQuotes, quoted } from "./names.js";
import { Missing, TWOFOLD } from "./numerals.js";
import { MAX_LENGTH } from "./text.js";

/** The options of {@link writeCsv}. The default delimiter is a comma, or with a decimal comma, a semicolon. */
export interface WriteCsvOptions extends DialectOptions {
  /** A name for each column. Without them there is no header. */
  readonly columns?: readonly string[] | undefined;
}

const writeOptions = /* @__PURE__ */ optionsReader(["columns", "delimiter", "decimal"], {
  header: "columns",
  names: "columns",
  sep: "delimiter",
  separator: "delimiter",
});

/** If a name could be taken for data or for a comment, all are quoted, which sets them apart from the bare numbers below. */
function headerOf(columns: readonly string[], delimiter: string): string {
  const [names, missing] = [columns.map(defused), new Missing([])];
  const looksLikeData = names.some((it) => missing.kindOf(it) !== "text" || /^[\d#%!/]|^[Oo][.,]/.test(it));
  const cellOf = (name: string): string => (looksLikeData || needsQuotes(name, delimiter) ? quoted(name) : name);
  return names.map(cellOf).join(delimiter);
}

/**
 * A matrix as CSV, or a vector as one column. Each number has the fewest digits that give it back exactly. A name that a
 * spreadsheet would take for a formula gets an apostrophe, which `readCsv` takes off again.
 * @throws RangeError if the text would pass 512 MiB.
 * @example
 * writeCsv(Array2D.from([[1.5, NaN]]), { columns: ["x", "=y"] }); // "x,'=y\n1.5,NaN\n"
 */
export function writeCsv(
  view: AnyView<number | bigint | boolean> & { readonly rank: 1 | 2 },
  options?: WriteCsvOptions,
): string;
export function writeCsv(given: unknown, more?: WriteCsvOptions): string {
  const [source, options] = [typedView(given), writeOptions(more)];
  const view = source.rank === 1 ? withAxis(source, 1) : source;
  checkView(view, 2);
  const [[rows, width], { columns }, mark] = [view.shape as [number, number], options, markOf(options) ?? "."];
  const delimiter = delimiterOf(options) ?? (mark === "," ? ";" : ",");
  if (
    columns !== undefined &&
    !(Array.isArray(columns) && columns.length === width && columns.every((it) => typeof it === "string"))
  )
    throw invalidArgument(`a name for each of ${width} columns`, columns);
  const tooLarge = (): Error =>
    new RankwiseRangeError("TOO_LARGE", "the text would pass 512 MiB: write some rows at a time");
  if (rows * Math.max(2 * width, 1) > MAX_LENGTH) throw tooLarge();

  function numeral(value: unknown): string {
    if (typeof value !== "number") return String(typeof value === "boolean" ? Number(value) : value);
    const text = Object.is(value, -0) ? "-0" : String(value);
    if (mark === "." && delimiter !== ";") return text;
    // With a fourth decimal, no reader can take it for thousands.
    const own = (TWOFOLD.test(text) ? `${text}0` : text).replace(".", mark);
    return own.includes(delimiter) || (width === 1 && own.includes(",")) ? quoted(own) : own;
  }

  const lines = columns ? [headerOf(columns, delimiter)] : [];
  const [values, cells] = [view.values(), Array<string>(width).fill("")];
  for (let row = 0, length = lines[0]?.length ?? 0; row < rows; row++) {
    for (let n = 0; n < width; n++) cells[n] = numeral(values.next().value);
    length += lines[lines.push(cells.join(delimiter)) - 1]!.length + 1;
    if (length > MAX_LENGTH) throw tooLarge();
  }
  return [...lines, ""].join("\n");
}
