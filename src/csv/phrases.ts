// What the text around the numbers of a table looks like.

/** What starts a comment. `# of items` is a name. */
export const COMMENT_MARK = /^\s*(#+(?! of )|([%!]+|\/\/)(?= ))/;

/** What a spreadsheet, in any language, or an instrument writes where it has no number. */
export const isFailure = (cell: string): boolean =>
  /^(#[\p{Lu}¡¿/0]+[!?]|#N\/?[A-Z]|err(or)?|over(flow|load|range)?|under|ovf|ol|fail(ed)?|bad|invalid|missing)$/iu.test(
    cell,
  );

/** A number with a slip in it, such as a letter for a digit. */
export const isGarbled = (cell: string): boolean => /^[+-]?([.,]?\d|[Oo][.,]\d)[\dOol.,]*$/.test(cell);

/** Such as `12kg` or `<0.5`. */
export const startsAsNumber = (cell: string): boolean => /^[<>~$€£]?[+-]?[.,]?\d/.test(cell);

const SUMMARIES = [
  "(grand |sub-?)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count",
  "std|st(an)?d(ard)?[. _]*dev(iation)?|stdev|variance",
  "summe|gesamt|mittelwert|durchschnitt|somme|moyenne|suma|media|promedio|totale",
];
const SUMMARY = new RegExp(String.raw`^\s*(${SUMMARIES.join("|")})[.:]?\s*$`, "i");

/** The label of a row that sums up the others. */
export const isSummary = (cell: string): boolean => SUMMARY.test(cell);

/** A line that is drawn across a table. */
export const isRule = (source: string): boolean => /^[-=+:|,;"\s]*$/.test(source) && /[-=]/.test(source);

/** Whether the words of a comment are rather a sentence, or a setting, than names. */
export const isProse = (text: string): boolean =>
  /[:=](\s|\d|$)|\w[.!?]\s*$|(^|\s)(the|by|of|from|is|are|was|and|with|for|this|in|on)\s/i.test(text);

const SYMBOL = String.raw`[GMkhdcmuµμnp]?(m|g|s|A|K|V|W|N|J|F|H|T|S|C|[Ll]|Ω|Hz|Pa|Wh|Ah|VA|eV|bar|mol|rad|[Oo]hms?|lx)`;
const SPELT = [
  "sec|secs|seconds?|mins?|mn|minutes?|h|hrs?|hours?|d|y|dy|days?|mo|months?|yr|years?|units?|counts?|a\\.?u\\.?",
  "met(er|re)s?|ft|in|mi|nmi|lbs?|kn|kts?|knots|mph|kph|rpm|psi|atm|torr|mmhg|volts?|amps?|watts?|db[a-z]?|pp[mbt]v?",
  "percent|pct|%|‰|°.?|º.?|deg(rees?)?[ _]?[a-z]?|celsius|kelvin|eur|usd|[€$£¥]",
  // Campbell's loggers: a time stamp, a record number, and how each value was come by.
  "ts|rn|smp|avg|tot|max|std|wvc",
].join("|");
const UNITS = [new RegExp(`^${SYMBOL}$`), new RegExp(`^(${SPELT})$`, "i")];

/** Such as `V`, `m/s^2`, `deg C`, or anything in brackets. */
export function isUnit(cell: string): boolean {
  // An accountant writes a negative number in brackets, and `(1)` is the unit of a ratio.
  if (/^(\[.*\]|\(.*\))$/s.test(cell)) return cell === "(1)" || !/^\([$€£]?\s*\d[\d\s.,']*\)$/.test(cell);
  const factors = cell.replace(/^1\//, "").split(/[/*·]|(?<!deg\w*) /i);
  return factors.every((factor) => UNITS.some((unit) => unit.test(factor.replace(/(\^?-?\d|[²³]|⁻[¹²³])$/, ""))));
}

const BRACKETED = String.raw`\([^()]*\)|\[[^[\]]*\]`;
const [BRACKETS, NAMES] = [BRACKETED, String.raw`(${BRACKETED}|\S)+(\s+(${BRACKETED}))*`].map(
  (it) => new RegExp(it, "g"),
);

export const withoutBrackets = (text: string): string => text.replace(BRACKETS!, "");

/** The words of a text, each with what follows it in brackets, as in `Time (s)`. */
export const namesIn = (text: string): string[] => text.match(NAMES!) ?? [];
