import { range } from "../../generated/index.js";
import { messageOf } from "../../generator/errors.js";
import { stringLiteral } from "../../generator/output/text.js";
import { count, max, min, notEqual } from "../../src/math/index.js";
import type { NpyInfo } from "../../src/npy/index.js";
import { opened, type Content } from "./contents.js";

const MAX_RANK = 8;
/** About how many elements are in memory at once while the range of values is found. */
const BATCH = 1 << 22;

async function valuesOf(content: Content, { shape, order }: NpyInfo): Promise<string> {
  const axis = order === "c" ? 0 : shape.length - 1;
  const extent = shape[axis]!;
  const step = Math.ceil((BATCH * extent) / shape.reduce((a, b) => a * b));
  let [low, high, nans] = [NaN, NaN, 0];
  for (let start = 0; start < extent; start += step) {
    const part = await content.part(
      shape.map((_, n) => (n === axis ? range(start, Math.min(extent, start + step)) : range())),
    );
    const [least, most] = [min(part, { skipNaN: true }), max(part, { skipNaN: true })];
    if (least < low || Number.isNaN(low)) low = least;
    if (most > high || Number.isNaN(high)) high = most;
    nans += count(notEqual(part, part));
  }
  return Number.isNaN(low) ? "only NaN" : `${low} to ${high}${nans > 0 ? `, and ${nans} NaN` : ""}`;
}

async function linesOf(content: Content): Promise<string[]> {
  const info = await content.info();
  const { dtype, shape, order } = info;
  const lines = [`dtype   ${dtype}`, `shape   [${shape.join(", ")}]`, `order   ${order}`];
  if (shape.length === 0) return [...lines, `value   ${String(content.scalar())}`];
  if (shape.includes(0)) return [...lines, "values  none"];
  if (shape.length > MAX_RANK) return [...lines, `values  not shown above rank ${MAX_RANK}`];
  const shown = shape.map((extent, axis) => Math.min(extent, [6, 4, 2][shape.length - 1 - axis] ?? 1));
  const [, ...grid] = (await content.part(shown.map((extent) => range(0, extent)))).toString().split("\n");
  return [...lines, `values  ${await valuesOf(content, info)}`, `corner  [${shown.join(", ")}]`, ...grid];
}

/** Prints what a `.npy` or `.npz` file holds. A member that cannot be read gets its reason. */
export async function printSummary(file: string, print: (text: string) => void): Promise<void> {
  const { isArchive, contents } = await opened(file);
  print(isArchive ? `${file}: ${contents.length} member${contents.length === 1 ? "" : "s"}` : file);
  for (const content of contents) {
    const lines = await linesOf(content).catch((error: unknown) => [messageOf(error)]);
    if (isArchive) print(`\n${stringLiteral(content.name)}`);
    print(lines.map((line) => line && `  ${line}`).join("\n"));
  }
}
