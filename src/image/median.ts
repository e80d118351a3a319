// The median of each element's neighbours: by a sorting network in vectors, or for large windows and NaN by selection.

import type { Ranked, RankIn } from "../dynamic/operand-types.js";
import { arrange } from "../dynamic/ordering.js";
import { product } from "../runtime/integer.js";
import { optionsReader } from "../runtime/options.js";
import { borderOf, pickedBorder } from "./borders.js";
import { findNaN, select } from "./generated/kernels.js";
import { sweep, type Tile } from "./tiles.js";
import type { BorderOptions, Each, Filtered, Mask, OriginOption, Pixels } from "./types.js";
import { FOREIGN, MAX_WINDOW, pixelsOf, resultFor, tapsOf, tooLarge, windowOf, type Window } from "./windows.js";

const medianOptions = /* @__PURE__ */ optionsReader(["origin", "mode", "value"], {
  ...FOREIGN,
  output: "",
  structure: "",
  size: "",
  footprint: "",
});

/** Past this many neighbours, selection is quicker. */
const MAX_NETWORK = 400;
/** The length of the kernel's rows. */
const ROW = 64;

/** The steps of Batcher's odd-even merge sort that have a bearing on one place, as pairs. */
function networkFor(count: number, wanted: number): number[] {
  const steps: [number, number][] = [];
  for (let sorted = 1; sorted < count; sorted *= 2) {
    for (let gap = sorted; gap >= 1; gap /= 2) {
      for (let low = gap % sorted; low + gap < count; low++) {
        const isFirstHalf = Math.floor((low - (gap % sorted)) / gap) % 2 === 0;
        if (isFirstHalf && Math.floor(low / (2 * sorted)) === Math.floor((low + gap) / (2 * sorted)))
          steps.push([low, low + gap]);
      }
    }
  }
  const needed = new Set([wanted]);
  const kept = steps
    .reverse()
    .filter(([low, high]) => (needed.has(low) || needed.has(high)) && needed.add(low).add(high));
  return kept.reverse().flat();
}

function selected({ workspace, layout }: Tile, { shape }: Window, taps: readonly number[], to: number): void {
  const [{ floats }, values, middle] = [workspace, new Float64Array(taps.length), taps.length >> 1];
  const inside = layout.shape.map((it, axis) => it - shape[axis]! + 1);
  for (const p of tapsOf({ shape: inside }, { ...layout, offset: 0 })) {
    let hasNaN = false;
    for (let k = 0; k < values.length; k++) hasNaN ||= Number.isNaN((values[k] = floats[taps[k]! + p]!));
    if (!hasNaN) arrange(values, 0, values.length, middle, middle);
    floats[to + p] = hasNaN ? NaN : values[middle]!;
  }
}

/**
 * The middle one of each element's neighbours, or the greater of the middle two. `window` is the size of a box, or `{ footprint }`.
 * @throws RangeError for a window that is empty or too large, or an origin outside it.
 * @example
 * medianFilter([1, 9, 2, 3], 3).toNested(); // [1, 2, 3, 3]
 */
export function medianFilter<A extends Pixels, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  window: Each<N> | { readonly footprint: Mask<number | boolean, N> },
  options?: BorderOptions & OriginOption<N>,
): Filtered<A, N>;
export function medianFilter(a: unknown, size: unknown, given?: object): unknown {
  const [view, options] = [pixelsOf("medianFilter", a), medianOptions(given as Record<string, unknown> | undefined)];
  const { footprint } = Object(size) as { footprint?: unknown };
  const window = windowOf("medianFilter", view, {
    origin: options["origin"],
    ...(footprint ? { footprint } : { size: size ?? null }),
  })!;
  if (product(window.shape) > MAX_WINDOW) throw tooLarge(window.shape);
  const count = window.weights?.filter((it) => it !== 0).length ?? product(window.shape);
  const [border, result] = [pickedBorder(borderOf(options), view.dtype), resultFor("medianFilter", view)];
  const network = count <= MAX_NETWORK ? networkFor(count, count >> 1) : undefined;

  function work(tile: Tile): number {
    const [{ workspace }, taps] = [tile, tapsOf(window, tile.layout)];
    const to = workspace.take(tile.count + ROW);
    workspace.call(findNaN, to, tile.layout.offset, tile.size);
    if (!network || workspace.floats[to] === 1) return (selected(tile, window, taps, to), to);
    const rows = workspace.take(count * ROW);
    const steps = workspace.putInts(network.map((it) => rows + it * ROW));
    workspace.call(
      select,
      to,
      tile.count,
      workspace.putInts(taps),
      count,
      rows,
      steps,
      network.length / 2,
      rows + (count >> 1) * ROW,
    );
    return to;
  }

  const room = (own: number): number => own + (network ? count * (ROW + 1) + network.length : 0);
  if (view.size > 0) sweep(view, result, { ...window, border, room, cost: 8 * count, work });
  return result;
}
