// `rankwise inspect` and `rankwise init --from`. They alone use the arrays, so they are loaded only when
// asked for, and the generator still runs while generated/ is broken.

import { open } from "node:fs/promises";
import { basename, extname } from "node:path";
import * as arrays from "../generated/index.js";
import { count, max, min, notEqual } from "../src/math/index.js";
import { inspectNpyFile, loadNpySlice, loadNpz } from "../src/npy/node/index.js";
import { readNpyScalar, type NpyInfo } from "../src/npy/index.js";
import type { Selectors } from "../src/dynamic/selection.js";
import { GeneratorError, messageOf } from "../generator/errors.js";
import { declarationProblems, type ArrayConfig } from "../generator/named/declarations.js";
import { stringLiteral } from "../generator/output/text.js";

/** Any rank and dtype will do here; the type only has to be one that the functions take. */
type Part = arrays.ReadonlyView1D;

/** One array of a file. Each step throws if it cannot be read. */
interface Content {
  readonly name: string;
  info(): NpyInfo | Promise<NpyInfo>;
  scalar(): unknown;
  /** A part, with a range for each axis. */
  part(ranges: arrays.Range[]): Part | Promise<Part>;
}

const { range } = arrays;
const MAX_RANK = 8;
/** About how many elements are in memory at once while the range of values is found. */
const BATCH = 1 << 22;

async function contentsOf(file: string): Promise<{ isArchive: boolean; contents: Content[] }> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(1 << 16)).finally(() => handle.close());
  if (buffer.toString("latin1", 0, 2) !== "PK") {
    const info = await inspectNpyFile(file);
    const part = async (ranges: unknown): Promise<Part> => (await loadNpySlice(file, ranges as Selectors)) as Part;
    return {
      isArchive: false,
      contents: [{ name: basename(file, extname(file)), info: () => info, scalar: () => readNpyScalar(buffer), part }],
    };
  }
  const archive = await loadNpz(file);
  let loaded: { name: string; array: Part } | undefined;
  const contents = archive.names.map((name) => ({
    name,
    info: () => archive.inspect(name),
    scalar: () => archive.scalar(name),
    part(ranges: arrays.Range[]): Part {
      if (loaded?.name !== name)
        loaded = { name, array: archive.array(name, arrays[`Array${ranges.length}D` as "Array1D"]) as Part };
      return loaded.array.slice(...(ranges as [arrays.Range]));
    },
  }));
  return { isArchive: true, contents };
}

function opened(file: string): ReturnType<typeof contentsOf> {
  return contentsOf(file).catch((error: unknown) => {
    throw new GeneratorError(`cannot read ${file}: ${messageOf(error)}`);
  });
}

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
export async function inspect(file: string, print: (text: string) => void): Promise<void> {
  const { isArchive, contents } = await opened(file);
  print(isArchive ? `${file}: ${contents.length} member${contents.length === 1 ? "" : "s"}` : file);
  for (const content of contents) {
    const lines = await linesOf(content).catch((error: unknown) => [messageOf(error)]);
    if (isArchive) print(`\n${stringLiteral(content.name)}`);
    print(lines.map((line) => line && `  ${line}`).join("\n"));
  }
}

/** A named array for each array of a file that can be one, with its dtype, order and extents. */
export async function declarationsFrom(file: string): Promise<Record<string, ArrayConfig>> {
  const declared: Record<string, ArrayConfig> = {};
  for (const content of (await opened(file)).contents) {
    const info = await (async () => content.info())().catch(() => undefined);
    if (!info || info.shape.length === 0) continue;
    const array = {
      dtype: info.dtype,
      order: info.order,
      axes: info.shape.map((extent, axis) => ({ name: `axis${axis}`, extent })),
    };
    const words = content.name.slice(0, 60).match(/[A-Za-z0-9]+/g) ?? [];
    const wanted = words
      .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
      .join("")
      .replace(/^(?![A-Z])/, "Data");
    const isFree = (name: string): boolean =>
      !(name in declared) && !declarationProblems({ ...declared, [name]: array }).some(({ part }) => part === "key");
    let name = wanted;
    for (let n = 2; !isFree(name); n++) name = `${wanted}_${n}`;
    declared[name] = array;
  }
  if (Object.keys(declared).length === 0)
    throw new GeneratorError(`${file} holds no array of rank 1 or more that a dtype can hold`);
  return declared;
}
