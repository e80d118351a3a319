// Turns cells into elements, and learns the decimal mark from them.

import { show } from "../runtime/errors.js";
import { integerIn, numberIn, plainValue, tidy, TWOFOLD, type Mark, type Missing } from "./numerals.js";
import { invalidCsv } from "./text.js";

export type CsvDtype = "float64" | "float32" | "int64" | "uint64";

/** The size up to which each dtype holds every number well enough. Integers are checked one by one. */
const SAFE: Readonly<Record<CsvDtype, number>> = { float64: 2 ** 53 - 1, float32: 2 ** 24, int64: -1, uint64: -1 };

/** Until a cell has shown the decimal mark, one that could be read either way is taken to have it. */
export class CellReader {
  mark: Mark | undefined;
  private readonly dtype: CsvDtype;
  private readonly missing: Missing;
  private readonly safe: number;
  /** For each mark, the first cell that was taken to have it. */
  private readonly doubts: Partial<Record<Mark, [cell: string, line: number, column: number]>> = {};

  constructor(dtype: CsvDtype, missing: Missing, mark: Mark | undefined) {
    [this.dtype, this.missing, this.mark, this.safe] = [dtype, missing, mark, SAFE[dtype]];
  }

  /** Whether an earlier cell was taken to have another mark than a later one showed. */
  get hasMisread(): boolean {
    return !!this.mark && !!this.doubts[this.mark === "." ? "," : "."];
  }

  /** Gives nothing for a cell that is neither a number nor missing. */
  read(cell: string, line: number, column: number): number | bigint | undefined {
    const { mark, missing } = this;
    const plain = mark !== undefined || !cell.includes(".") ? plainValue(cell, mark ?? ".") : NaN;
    if (Math.abs(plain) <= this.safe) return missing.values.length > 0 && missing.values.includes(plain) ? NaN : plain;
    const value = missing.isSpelt(cell) ? NaN : this.numberIn(cell, line, column);
    if (value === undefined) return value;
    const refuse = (problem: string): Error => invalidCsv(line, column, `${show(cell)} ${problem}`);
    const own = missing.values.includes(value) ? NaN : value;
    return this.safe < 0 ? this.integer(cell, own, refuse) : this.float(cell, own, refuse);
  }

  /** Throws if a cell could be read in two ways. A point is the decimal mark, unless `isPointDoubtful`. */
  checkDoubts(isPointDoubtful: boolean): void {
    const doubt = this.mark ? undefined : (this.doubts[","] ?? (isPointDoubtful ? this.doubts["."] : undefined));
    if (doubt)
      throw invalidCsv(
        doubt[1],
        doubt[2],
        `${show(doubt[0])} may have decimals or thousands: pass decimal: "." or ","`,
      );
  }

  private numberIn(cell: string, line: number, column: number): number | undefined {
    const point = this.mark === "," ? undefined : numberIn(cell, ".");
    const comma = this.mark === "." ? undefined : numberIn(cell, ",");
    if (point === undefined && comma === undefined) return undefined;
    if (point === undefined || comma === undefined) this.mark = point === undefined ? "," : ".";
    else if (TWOFOLD.test(tidy(cell))) {
      const own = cell.includes(",") ? "," : ".";
      this.doubts[own] ??= [cell, line, column];
      return own === "." ? point : comma;
    }
    return point ?? comma;
  }

  private float(cell: string, value: number, refuse: (problem: string) => Error): number {
    if (!Number.isFinite(value) || Math.abs(value) <= this.safe) return value;
    const held = this.dtype === "float32" ? Math.fround(value) : value;
    if (!Number.isFinite(held)) throw refuse('is too large for float32: pass dtype: "float64"');
    const exact = integerIn(cell, this.mark ?? ".");
    // JavaScript writes a large float as its shortest digits, and then zeros.
    if (exact === undefined || exact === BigInt(held) || String(exact) === String(held)) return value;
    const wider = Math.abs(value) <= SAFE.float64 ? "float64" : exact < 2n ** 63n ? "int64" : "uint64";
    throw refuse(
      `would be rounded to ${BigInt(held)} in ${this.dtype}: pass dtype: "${wider}", or columns to leave its column out`,
    );
  }

  private integer(cell: string, value: number, refuse: (problem: string) => Error): bigint {
    const exact = Number.isFinite(value) ? integerIn(cell, this.mark ?? ".") : undefined;
    if (
      exact !== undefined &&
      exact === (this.dtype === "int64" ? BigInt.asIntN(64, exact) : BigInt.asUintN(64, exact))
    )
      return exact;
    throw refuse(`is no ${this.dtype}: pass columns to leave its column out, or dtype: "float64"`);
  }
}
