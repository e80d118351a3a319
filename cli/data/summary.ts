import { Array1D } from "../../generated/index.js";
import { messageOf } from "../../generator/errors.js";
import { create } from "../../src/dynamic/results.js";
import { count, max, min, notEqual } from "../../src/math/index.js";
import type { Scanned } from "../../src/npy/node/scan.js";
import { quoted } from "../../src/runtime/errors.js";
import { denseLayout } from "../../src/runtime/layout.js";
import { withArrays } from "./contents.js";

const MAX_RANK = 8;

/** The range of the values, and those at some positions of the file, from one pass over it. */
function survey(array: Scanned, positions: readonly number[]): { values: string; found: unknown[] } {
  const { dtype } = array.info();
  const found: unknown[] = [];
  let [low, high, nans, start] = [NaN, NaN, 0, 0];
  for (const run of array.runs()) {
    // Any dtype will do; the type only has to be one that the functions take.
    const part = Array1D.wrap(run as Float64Array, [run.length], { dtype: dtype as "float64" });
    const [least, most] = [min(part, { skipNaN: true }), max(part, { skipNaN: true })];
    if (least < low || Number.isNaN(low)) low = least;
    if (most > high || Number.isNaN(high)) high = most;
    nans += count(notEqual(part, part));
    positions.forEach((at, n) => part.contains(at - start) && (found[n] = part.get(at - start)));
    start += run.length;
  }
  return { values: Number.isNaN(low) ? "only NaN" : `${low} to ${high}${nans > 0 ? `, and ${nans} NaN` : ""}`, found };
}

function linesOf(array: Scanned): string[] {
  const { dtype, shape, order, isHalf } = array.info();
  const lines = [
    `dtype   ${isHalf ? "float16, read as " : ""}${dtype}`,
    `shape   [${shape.join(", ")}]`,
    `order   ${order}`,
  ];
  if (shape.length === 0) return [...lines, `value   ${String(survey(array, [0]).found[0])}`];
  if (shape.includes(0)) return [...lines, "values  none"];
  if (shape.length > MAX_RANK) return [...lines, `values  ${survey(array, []).values}`];
  const shown = shape.map((extent, axis) => Math.min(extent, [6, 4, 2][shape.length - 1 - axis] ?? 1));
  const corner = create(undefined, dtype, { shape: shown, bases: shape.map(() => 0) });
  const { strides } = denseLayout(shape, order);
  const positions = Array.from(corner.entries(), ([index]) =>
    index.reduce((sum, at, axis) => sum + at * strides[axis]!, 0),
  );
  const { values, found } = survey(array, positions);
  const [, ...grid] = corner
    .fillWith(() => found.shift())
    .toString()
    .split("\n");
  return [...lines, `values  ${values}`, `corner  [${shown.join(", ")}]`, ...grid];
}

/** Prints what a `.npy` or `.npz` file holds. A member that cannot be read gets its reason. */
export function printSummary(file: string, print: (text: string) => void): void {
  withArrays(file, ({ isArchive, arrays }) => {
    print(isArchive ? `${file}: ${arrays.length} member${arrays.length === 1 ? "" : "s"}` : file);
    for (const array of arrays) {
      let lines: string[];
      try {
        lines = linesOf(array);
      } catch (error) {
        lines = [messageOf(error)];
      }
      if (isArchive) print(`\n${quoted(array.name!)}`);
      print(lines.map((line) => line && `  ${line}`).join("\n"));
    }
  });
}
