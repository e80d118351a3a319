// Finds the names of a table, and where its data starts.

import { restored } from "./names.js";
import { isSpoiltData, namesColumnsByNumbers } from "./numbered-names.js";
import { anyNumberIn, trimmed } from "./numerals.js";
import { COMMENT_MARK, isFailure, isGarbled, isProse, isRule, isUnit, namesIn, withoutBrackets } from "./phrases.js";
import { SPACES, type CsvRecord } from "./records.js";
import { countIn, endOf, filledIn, type Row, type Sample } from "./sample.js";
import { countOf, invalidCsv } from "./text.js";

export interface HeaderOptions {
  readonly header: boolean | undefined;
  /** The names that the caller asks for. */
  readonly wanted: readonly string[];
  readonly unitRows: number | undefined;
}

export interface Header {
  /** One for each cell of a row, if it has any. */
  readonly names: readonly string[] | undefined;
  /** The rows of names and of units. */
  readonly rows: readonly Row[];
  /** The lines before the data. */
  readonly skipped: number;
  /** The first line that is surely data. */
  readonly sureLine: number;
}

export const endLineOf = ({ line, source }: CsvRecord): number => line + countOf("\n", source.slice(0, -1));

class HeaderFinder {
  private readonly sample: Sample;
  private readonly options: HeaderOptions;
  private readonly isSpaced: boolean;
  /** Whether each column has mostly numbers. */
  private readonly isNumeric: readonly boolean[];
  /** How many cells a row needs to reach the last column. */
  private readonly extent: number;
  /** The first row that is surely data, and those above it. */
  private readonly first: Row | undefined;
  private readonly lead: readonly Row[];

  constructor(sample: Sample, options: HeaderOptions) {
    const { rows, body, width } = sample;
    [this.sample, this.options] = [sample, options];
    this.isSpaced = sample.delimiter === SPACES;
    this.isNumeric = Array.from({ length: width }, (_, n) => {
      const votes = { number: 1, text: -1, missing: 0, empty: 0 };
      const balance = body.reduce((sum, { kinds, numbers }) => sum + votes[kinds[n]!] * numbers ** 2, 0);
      return balance > 0 || (body.at(-1)?.kinds[n] === "number" && (balance === 0 || body.length < 4));
    });
    this.extent = body.reduce((most, row) => Math.max(most, endOf(row)), 0) || width;
    this.first = rows.find((it) => this.isData(it));
    this.lead = this.first ? rows.slice(0, rows.indexOf(this.first)) : rows;
  }

  private fits(row: Row): boolean {
    return row.cells.length >= this.extent && endOf(row) <= this.sample.width;
  }

  private hasTextForNumber({ kinds }: Row): boolean {
    return kinds.some((it, n) => it === "text" && this.isNumeric[n]);
  }

  /** Dashes are a rule, unless the table has the same for missing values. */
  private isRule(row: Row): boolean {
    const dash = row.cells.find((_, n) => row.kinds[n] === "missing");
    const isUsed = (): boolean =>
      this.sample.rows.some(
        (it) => it !== row && it.cells.includes(dash!) && (it.numbers > 0 || dash!.trim().length === 1),
      );
    // One dash is too short to rule off a single column.
    const isLone = row.cells.length === 1 && dash?.trim().length === 1;
    return isRule(row.source) && !isLone && (countIn(row, "text") > 0 || !isUsed());
  }

  private isData(row: Row): boolean {
    if (row.fault || this.sample.comments.has(row) || !this.fits(row) || this.hasTextForNumber(row)) return false;
    if (row.numbers === 0) return countIn(row, "text") === 0 && !this.isRule(row);
    // A spreadsheet pads a setting, such as `Latitude,39.7`, to the width of the table.
    const isSetting = row.kinds[0] === "text" && filledIn(row) === 2 && this.extent > 2;
    const { rows } = this.sample;
    const isNames = (it: Row): boolean => it.line > row.line && this.fits(it) && countIn(it, "text") >= this.extent;
    const names = isSetting ? rows.findIndex(isNames) : -1;
    return names < 0 || rows.slice(0, names).some((it) => it.numbers > 0 && filledIn(it) > 2);
  }

  /** The cells of a row, without the mark of a comment. Between spaces, a name may have several words. */
  private cellsOf(row: Row): readonly string[] {
    const { comments, width } = this.sample;
    const [first = "", ...others] = row.cells;
    // Before a delimiter, `#` is a name.
    const isName = first.trim() === "#" && !this.isSpaced && width > 1;
    const isMarked = comments.has(row) && !isName;
    const cells = isMarked ? [first.replace(/^\s*([#%!]+|\/\/)/, ""), ...others] : row.cells;
    // NumPy writes the header that it is given, whatever the delimiter.
    const short = isMarked && cells.length === 1 ? namesIn(cells[0]!) : [];
    if (short.length === width && (this.options.wanted.length > 0 || short.every((it) => it.length < 4))) return short;
    if (!this.isSpaced || (!isMarked && row.source.includes('"'))) return cells;
    const text = (isMarked ? row.source.replace(COMMENT_MARK, "") : row.source).trim();
    const words = isMarked && !cells[0] ? others : cells;
    if (words.length === width) return words;
    return [text.split(/\s{2,}|\t/), namesIn(text)].find((it) => it.length === width) ?? words;
  }

  private namesOf(row: Row): string[] {
    const names = this.cellsOf(row).map((it) => restored(trimmed(it)));
    if (names.length !== this.extent - 1) return names;
    // R, and what pandas prints, have no name for the column of labels.
    const isOfR = [row, this.first].every((it) => it?.source.startsWith('"'));
    const isOfPandas = this.isSpaced && /^\s/.test(row.source) && !!this.first?.source.startsWith("0 ");
    return isOfR || isOfPandas ? ["", ...names] : names;
  }

  private isUnits(row: Row): boolean {
    const cells = this.cellsOf(row).map(trimmed);
    const filled = cells.filter((it) => !/^[-–—1]?$/.test(it));
    if (cells.length > this.sample.width || cells.some(isFailure) || filled.some((it) => anyNumberIn(it) !== undefined))
      return false;
    const isNeeded = this.sample.comments.has(row) || this.hasTextForNumber(row);
    const units = filled.filter(isUnit).length;
    return isNeeded && (2 * units > filled.length || (units > 1 && 2 * units === filled.length));
  }

  /** Whether a row cannot be data, even damaged. */
  private isTitle(row: Row): boolean {
    if (this.sample.comments.has(row) || this.isRule(row)) return true;
    const [first = ""] = row.cells;
    const startsWithWord = this.isNumeric[0]! && row.kinds[0] === "text" && /^\W*\p{L}/u.test(first);
    const isSetting = this.isSpaced ? /[:=]/.test(row.source) : /[:=]\s*$/.test(first) && filledIn(row) < 3;
    if (row.numbers > 0) return startsWithWord && (!this.fits(row) || isSetting);
    if (row.cells.some((it) => isGarbled(it.trim()) || isFailure(it.trim()))) return false;
    return !this.fits(row) || this.hasTextForNumber(row);
  }

  private couldName(row: Row): boolean {
    const names = this.namesOf(row);
    return names.length >= this.extent && names.findLastIndex(Boolean) < this.sample.width;
  }

  /** Of the rows that could be names, those that are not the units of the one above. */
  private withoutUnits(rows: readonly Row[]): Row[] {
    const isBelowNames = (row: Row, above: Row | undefined): boolean =>
      !!above && !row.followsBlank && endLineOf(above) + 2 >= row.line && (this.extent === 1 || filledIn(above) > 1);
    return rows.filter((row, n) => !(isBelowNames(row, rows[n - 1]) && this.isUnits(row)));
  }

  /** The fullest row of text above the numbers. */
  private plainHeader(): Row | undefined {
    const plain = this.lead.filter((it) => !this.sample.comments.has(it) && !this.isRule(it));
    const titles = plain.filter((it) => !this.couldName(it) && !this.isUnits(it) && this.isTitle(it));
    // What lies above another title is no header. Where a delimiter sets names apart, it takes two.
    const titleLine = titles.at(this.isSpaced ? -1 : -2)?.line ?? 0;
    const isPreamble = (row: Row): boolean => {
      const isSetting = this.isSpaced ? isProse(row.source) : /[:=]\s*$/.test(row.cells[0]!) && filledIn(row) < 3;
      return (isSetting && row !== plain.at(-1)) || row.line < titleLine;
    };
    const all = this.withoutUnits(plain.filter((it) => !it.fault && this.couldName(it) && countIn(it, "text") > 0));
    const fitting = all.filter((it) => !isPreamble(it));
    const counts = new Map(fitting.map((it) => [it, this.namesOf(it).filter(Boolean).length]));
    const most = Math.max(...counts.values());
    const fullest = fitting.filter((it) => counts.get(it)! >= most - Number(it.kinds[0] === "empty"));
    const worded = fullest.filter((it) => it.numbers === 0 && it.cells.filter(isFailure).length * 2 <= filledIn(it));
    const best = worded.length > 0 && this.sample.body.length > 0 ? worded : fullest;
    const unitLines = new Set(plain.filter((it) => this.isUnits(it)).map(({ line }) => line));
    const isAboveUnits = ({ line }: Row): boolean => unitLines.has(line + 1);
    return (this.first && (best.findLast(isAboveUnits) ?? best.findLast((it) => it.followsBlank))) ?? best[0];
  }

  /** The last comment above the numbers, as NumPy writes it, unless that is a remark. */
  private commentHeader(): Row | undefined {
    const worded = this.lead.filter((it) => this.sample.comments.has(it) && /[\p{L}\p{N}]/u.test(it.source));
    const last = worded.at(-1);
    if (!last || !this.couldName(last)) return undefined;
    const row = this.withoutUnits(worded.filter((it) => this.couldName(it))).at(-1)!;
    const names = this.cellsOf(row).map(trimmed);
    const bare = withoutBrackets(row.source.replace(/"[^"]*"/g, "")).trim();
    if (row !== last) return row;
    if (
      names.every((it) => anyNumberIn(it.replace(/^#/, "")) !== undefined && (it === names[0] || !it.startsWith("#")))
    )
      return undefined;
    const hasPhrase = names.some((it) => /\S\s+[^\s[(]/.test(it) || anyNumberIn(it) !== undefined);
    const isSentence = !this.isSpaced && hasPhrase && (this.extent === 1 || /\S[,;] /.test(bare));
    return /\s/.test(bare) && (isSentence || isProse(bare)) ? undefined : row;
  }

  /** The last row of text, if it looks like names of another count. Reading then says so. */
  private misfitHeader(): Row | undefined {
    const row = this.lead.findLast((it) => !this.sample.comments.has(it) && !this.isRule(it) && it.numbers === 0);
    const isLast = row && this.lead.every((it) => it.line <= row.line || !this.isTitle(it) || this.isRule(it));
    return isLast && (row.fault || (!this.isSpaced && filledIn(row) > 1)) ? row : undefined;
  }

  private headerRow(): Row | undefined {
    const [{ first, sample }, { header, wanted }] = [this, this.options];
    const hasWanted = (row: Row): boolean => {
      const names = this.namesOf(row).map((it) => it.normalize());
      return wanted.every((it) => names.includes(it.normalize())) && this.couldName(row);
    };
    const named = wanted.length > 0 ? sample.rows.find(hasWanted) : undefined;
    if (named) return named;
    const plain = this.plainHeader();
    const isTitle =
      plain &&
      first &&
      this.extent > 1 &&
      filledIn(plain) === 1 &&
      !plain.source.includes('""') &&
      (this.extent > 2 || endOf(plain) === 1);
    if (plain && !isTitle) return header || !isSpoiltData(plain, sample, this.isNumeric) ? plain : undefined;
    if (header) {
      const isAbove = plain && this.lead.at(-1) === plain && !first?.followsBlank;
      return this.commentHeader() ?? (isAbove ? plain : (this.misfitHeader() ?? first));
    }
    if (first && namesColumnsByNumbers(first, sample)) return first;
    return this.commentHeader() ?? this.misfitHeader();
  }

  /** What lies between the names and the data: units, rules and comments. */
  private rowsUnder(header: Row, unitRows: number | undefined): Row[] {
    const { rows, comments } = this.sample;
    const [below, under] = [rows.slice(rows.indexOf(header) + 1), [] as Row[]];
    let left = unitRows;
    for (const row of below) {
      const isLeftOut = comments.has(row) || this.isRule(row) || (left === undefined ? this.isUnits(row) : left-- > 0);
      if (!isLeftOut) break;
      under.push(row);
    }
    // Reading leaves comments out too, and minds the empty rows among them.
    return under.slice(0, under.findLastIndex((it) => !comments.has(it) || it.line === header.line + 1) + 1);
  }

  private check(header: Row, isNamed: boolean): void {
    if (header.fault && !this.sample.comments.has(header))
      throw invalidCsv(
        header.line,
        undefined,
        `${header.fault}. To leave the line out, pass skipLines: ${header.line}`,
      );
    const count = this.namesOf(header).length;
    if (count < this.extent) {
      const problem = `there are ${count} names for ${this.extent} columns`;
      throw invalidCsv(header.line, undefined, `${problem}: to leave them out, pass skipLines: ${endLineOf(header)}`);
    }
    // Names that the caller asks for show where the table starts, unless rows like its own come before them.
    const isNumbers = (it: Row): boolean =>
      isNamed ? this.isData(it) && (it.numbers > 1 || this.isNumeric[0]!) : it.numbers > 1 && countIn(it, "text") === 0;
    const stray = this.sample.rows.find((it) => it.line < header.line && isNumbers(it));
    if (stray) {
      const problem = `there are numbers above the header of line ${header.line}`;
      throw invalidCsv(stray.line, undefined, `${problem}: to leave them out, pass skipLines: ${header.line - 1}`);
    }
  }

  find(): Header {
    const { options } = this;
    const header = options.header === false ? undefined : this.headerRow();
    const sureLine = this.first?.line ?? 0;
    if (!header) {
      const isLeftOut = (it: Row): boolean =>
        options.header === false ? this.sample.comments.has(it) : this.isTitle(it);
      const start = this.lead.find((it) => !isLeftOut(it)) ?? this.first;
      // With nothing above them, rows of empty cells may be data.
      if (start === this.sample.rows[0]) return { names: undefined, rows: [], skipped: this.sample.skipped, sureLine };
      return { names: undefined, rows: [], skipped: start ? start.line - 1 : endLineOf(this.lead.at(-1)!), sureLine };
    }
    this.check(header, options.wanted.length > 0);
    const rows = [header, ...this.rowsUnder(header, options.unitRows)];
    return { names: this.namesOf(header), rows, skipped: endLineOf(rows.at(-1)!), sureLine };
  }
}

export const headerOf = (sample: Sample, options: HeaderOptions): Header => new HeaderFinder(sample, options).find();
