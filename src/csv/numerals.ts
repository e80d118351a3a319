// How a cell spells a number, or the lack of one.

export type Mark = "." | ",";

/** In lower case. */
const MISSING = [
  "",
  "na",
  "n/a",
  "n.a.",
  "nan",
  "-nan",
  "+nan",
  "null",
  "none",
  "#n/a",
  "#na",
  "<na>",
  "\\n",
  "-",
  "--",
  "–",
  "—",
  "?",
  ".",
];

const INFINITE = /^[+-]?(inf(inity)?|∞)$/i;

/** For each decimal mark: a plain numeral, and one with its thousands set apart. */
const PLAIN = { ".": /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, ",": /^[+-]?(\d+(,\d*)?|,\d+)(e[+-]?\d+)?$/i };
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f])(\d{3}\1)*\d{3}(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f])(\d{3}\1)*\d{3}(,\d*)?$/,
};

/** A numeral whose one mark could stand before decimals, or before thousands. */
export const TWOFOLD = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** An integer of so many digits is exact, as is each of these powers, and so their quotient is rounded correctly. */
const EXACT_DIGITS = 15;
const TENS = /* @__PURE__ */ Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));

/** The value of a cell as it is most often written. It is quick, and gives NaN for all else. */
export function plainValue(cell: string, mark: Mark): number {
  const { length } = cell;
  const start = length > 0 && cell.charCodeAt(0) === 45 ? 1 : 0;
  let whole = 0;
  let point = -1;
  let at = start;
  for (; at < length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
    else if (point < 0 && cell[at] === mark) point = at;
    else break;
  }
  const digits = length - start - Number(point >= 0);
  if (at === length && digits > 0 && digits <= EXACT_DIGITS)
    return (start ? -whole : whole) / TENS[point < 0 ? 0 : length - 1 - point]!;
  return PLAIN[mark].test(cell) ? Number(mark === "." ? cell : cell.replace(",", ".")) : NaN;
}

/** Without the spaces around it. After a space, the parser takes quotes for text. */
export const trimmed = (cell: string): string => cell.replace(/^ +"([^"]*)" *$/, "$1").trim();

export const tidy = (cell: string): string => trimmed(cell).replace("\u2212", "-");

export class Numerals {
  private readonly missing: ReadonlySet<string>;

  /** `missing` are more spellings of a missing value. */
  constructor(missing: readonly string[]) {
    this.missing = new Set([...MISSING, ...missing.map((it) => tidy(it).toLowerCase())]);
  }

  isMissing(cell: string): boolean {
    return this.missing.has(tidy(cell).toLowerCase());
  }

  /** The value under a decimal mark, which is NaN if it is missing, unless the cell is no number. */
  valueOf(cell: string, mark: Mark): number | undefined {
    if (this.isMissing(cell)) return NaN;
    const text = tidy(cell);
    if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    const separator = GROUPED[mark].exec(text)?.[1];
    const value = plainValue(separator ? text.replaceAll(separator, "") : text, mark);
    return Number.isFinite(value) ? value : undefined;
  }

  kindOf(cell: string): "missing" | "number" | "text" {
    return this.isMissing(cell)
      ? "missing"
      : (this.valueOf(cell, ".") ?? this.valueOf(cell, ",")) === undefined
        ? "text"
        : "number";
  }
}
