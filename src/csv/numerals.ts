// How a cell spells a number, or the lack of one.

export type Mark = "." | ",";

/** In lower case. */
const MISSING = /* @__PURE__ */ new Set([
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
  "---",
  "–",
  "—",
  "?",
  ".",
]);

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

export const isEmpty = (cell: string): boolean => cell.trim().length === 0;

/** A cell without the separators of its thousands, and with `e` where Fortran has `D`. */
function numeralOf(cell: string, mark: Mark): string {
  const text = tidy(cell);
  const separator = GROUPED[mark].exec(text)?.[1];
  return separator ? text.replaceAll(separator, "") : text.replace(/d(?=[+-]\d+$)/i, "e");
}

/** The value under a decimal mark, unless the cell is no number. */
export function numberIn(cell: string, mark: Mark): number | undefined {
  const text = numeralOf(cell, mark);
  if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const value = plainValue(text, mark);
  return Number.isFinite(value) ? value : undefined;
}

/** The value under whichever mark gives one. */
export const anyNumberIn = (cell: string): number | undefined => numberIn(cell, ".") ?? numberIn(cell, ",");

/** The exact value of a cell that is a number, if it spells an integer without an exponent. */
export function integerIn(cell: string, mark: Mark): bigint | undefined {
  const digits = /^([+-]?\d+)([.,]0*)?$/.exec(numeralOf(cell, mark))?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}

export type Kind = "empty" | "missing" | "number" | "text";

/** The spellings and the values that stand for a missing value. */
export class Missing {
  /** The numbers among them, which match however they are spelt. */
  readonly values: readonly number[];
  private readonly spellings: ReadonlySet<string>;

  constructor(more: readonly string[]) {
    this.spellings = more.length > 0 ? new Set([...MISSING, ...more.map((it) => tidy(it).toLowerCase())]) : MISSING;
    this.values = more.flatMap((it) => anyNumberIn(it) ?? []);
  }

  isSpelt(cell: string): boolean {
    return this.spellings.has(tidy(cell).toLowerCase());
  }

  kindOf(cell: string): Kind {
    if (Number.isFinite(plainValue(cell, ".")) || anyNumberIn(cell) !== undefined) return "number";
    return isEmpty(cell) ? "empty" : this.isSpelt(cell) ? "missing" : "text";
  }
}
