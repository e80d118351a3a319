// Works out the delimiter of a file.

import { show } from "../runtime/errors.js";
import { anyNumberIn, type Mark } from "./numerals.js";
import { namesIn } from "./phrases.js";
import { SPACES } from "./records.js";
import { countIn, type Row, type Sample } from "./sample.js";
import { invalidCsv } from "./text.js";

/** Where two suit a file equally, the earlier counts. A comma may also be a decimal mark, and so is last. */
const DELIMITERS = ["\t", ";", "|", ","];

/** The row just above the first with numbers. */
const rowAbove = ({ rows, body }: Sample): Row | undefined => rows[rows.indexOf(body[0]!) - 1];

/** How many rows a delimiter makes sense of. */
function scoreOf(sample: Sample): number {
  const { delimiter, rows, body, width } = sample;
  if (width < 2 && delimiter !== ",") return 0;
  if (body.length === 0) return width < 2 ? 0 : rows.filter((it) => it.cells.length === width).length / rows.length / 2;
  // What is left of a better delimiter.
  const leftover = delimiter === SPACES ? /[\d"][,;|]|[,;|][-\d"]/ : /\d[\t;|][-\d]/;
  const isClean = ({ cells, kinds, source }: Row): boolean =>
    delimiter === SPACES
      ? !cells.some((it, n) => it.endsWith(",") || /^[,;|]$/.test(it) || (kinds[n] === "text" && leftover.test(it)))
      : delimiter !== "," || source.includes('"') || !leftover.test(source);
  return body.filter(isClean).length + Number(rowAbove(sample)?.cells.length === width) / 2;
}

/** By how many cells the numbers outnumber the text, in a row. */
const purityOf = ({ body }: Sample): number =>
  body.reduce((sum, row) => sum + row.numbers - countIn(row, "text"), 0) / body.length;

/** `1 512` is two numbers under two names or none, and one under one name, if its rows are of several lengths. */
function prefersSpacesToThousands(spaced: Sample, single: Sample): boolean {
  const twofold = single.body.find(({ source }) => /\d \d/.test(source));
  if (!twofold) return false;
  const lengths = new Set(single.body.map(({ source }) => source.trim().split(/ +/).length));
  const above = rowAbove(single);
  const isQuoted = !!above && above.source.trim().startsWith('"');
  const words = above && namesIn(above.source.replace(/^\s*#/, "")).length;
  if (lengths.size === 1 && (!above || (words === spaced.width && !isQuoted) || single.comments.has(above)))
    return true;
  if (lengths.size === 1 && rowAbove(spaced)?.cells.length === spaced.width) return true;
  if (lengths.size > 1 && (words === 1 || isQuoted)) return false;
  const cell = show(twofold.source.trim());
  throw invalidCsv(twofold.line, 0, `${cell} may be one number or several: pass delimiter: "," or delimiter: " "`);
}

function prefersSpaces(spaced: Sample, best: Sample): boolean {
  const [score, rival] = [scoreOf(spaced), scoreOf(best)];
  if (best.width === 1 && best.body.length >= spaced.body.length) return prefersSpacesToThousands(spaced, best);
  if (spaced.body.length === 0 || score < 0.5) return false;
  if (best.width === 1 || score > 1.25 * rival) return score >= rival;
  // `1,5 2,5` has as many rows either way.
  return best.delimiter === "," && score >= rival && purityOf(spaced) > purityOf(best);
}

/** Whether a file that commas split could be one column with decimal commas. */
function isOneColumn({ rows, comments }: Sample, decimal: Mark | undefined): boolean {
  const isPair = ({ cells }: Row): boolean =>
    cells.length === 2 && /\d,\d/.test(cells.join()) && anyNumberIn(cells.join()) !== undefined;
  const own = rows.filter((it) => !comments.has(it));
  if (decimal === "." || !own.every((it) => it.cells.length === 1 || isPair(it))) return false;
  const pair = own.find(isPair);
  if (!pair || decimal) return !!pair;
  if (own.every(isPair)) return false;
  const cell = show(pair.cells.join());
  throw invalidCsv(pair.line, 0, `${cell} may be one number or two: pass decimal: "," or delimiter: ","`);
}

/** The sample of the delimiter that suits a file best. `start` is its first text. */
export function bestSample(start: string, sampleBy: (delimiter: string) => Sample, decimal: Mark | undefined): Sample {
  const samples = DELIMITERS.filter((it) => it === "," || start.includes(it)).map(sampleBy);
  const scores = samples.length > 1 ? samples.map(scoreOf) : [0];
  const best = Math.max(...scores) > 0 ? samples[scores.indexOf(Math.max(...scores))]! : samples.at(-1)!;
  const spaced = /\S[ \t]+\S/.test(start) ? sampleBy(SPACES) : undefined;
  if (spaced && prefersSpaces(spaced, best)) return spaced;
  return best.delimiter === "," && isOneColumn(best, decimal) ? sampleBy(";") : best;
}
