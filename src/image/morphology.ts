// The least and the greatest of each element's neighbours.

import { integerOf, type Untyped } from "../dynamic/arguments.js";
import type { Ranked, RankIn } from "../dynamic/operand-types.js";
import { optionsReader } from "../runtime/options.js";
import type { View } from "../runtime/view.js";
import { borderOf, pickedBorder } from "./borders.js";
import { extreme } from "./generated/kernels.js";
import { boxPasses, folded, runPasses } from "./passes.js";
import { sweep } from "./tiles.js";
import type { BorderOptions, Filtered, Pixels, WindowOptions } from "./types.js";
import { crossOf, FOREIGN, mirrored, pixelsOf, resultFor, tapsOf, windowOf } from "./windows.js";

/** The options of {@link erode} and {@link dilate}. The default window is the element and its two neighbours on each axis. */
export interface MorphologyOptions<N extends number> extends WindowOptions<N>, BorderOptions {
  /** How many times to do it. The default is 1. */
  readonly iterations?: number | undefined;
}

/** For booleans, the default mode is `"constant"`, and for numbers `"reflect"`. */
export type Morphing = <A extends Pixels, N extends number = RankIn<A>>(
  a: Ranked<A, N>,
  options?: MorphologyOptions<N>,
) => Filtered<A, N>;

const morphologyOptions = /* @__PURE__ */ optionsReader(
  ["size", "footprint", "origin", "iterations", "mode", "value"],
  { ...FOREIGN, output: "", mask: "" },
);

function morphing(name: string, sign: number): Untyped {
  return (a, given) => {
    const [view, options] = [pixelsOf(name, a), morphologyOptions(given as Record<string, unknown> | undefined)];
    const own = windowOf(name, view, options) ?? crossOf(view, 1, options["origin"]);
    const [window, border] = [
      sign < 0 ? mirrored(own) : own,
      pickedBorder(borderOf(options, view.dtype === "bool" ? "constant" : "reflect"), view.dtype, sign),
    ];
    const count = window.weights?.filter((it) => it !== 0).length;

    function once(source: View): View {
      const result = resultFor(name, view);
      if (count === undefined || view.size === 0)
        return runPasses(
          source,
          result,
          border,
          boxPasses(window, extreme, sign, () => sign),
        );
      sweep(source, result, {
        ...window,
        border,
        room: (size) => size + count,
        cost: 2 * count,
        work: (tile) => folded(tile, extreme, tapsOf(window, tile.layout), tile.count, sign),
      });
      return result;
    }

    const iterations = integerOf("iterations", options["iterations"] ?? 1, 1);
    let [previous, result] = [view, once(view)];
    for (let done = 1; done < iterations && !result.equals(previous); done++)
      [previous, result] = [result, once(result)];
    return result as never;
  };
}

/**
 * The least of each element's neighbours. Of booleans, it keeps those whose neighbours are all true.
 * @throws RangeError for a window that is empty or too large, or an origin outside it.
 * @example
 * erode([true, true, true, false]).toNested(); // [false, true, false, false]
 */
export const erode: Morphing = /* @__PURE__ */ morphing("erode", 1);

/**
 * The greatest of each element's neighbours, with the window mirrored. Of booleans, it stamps the window on each that is true.
 * @throws RangeError for a window that is empty or too large, or an origin outside it.
 * @example
 * dilate([0, 0, 5, 0], { size: 3 }).toNested(); // [0, 5, 5, 5]
 */
export const dilate: Morphing = /* @__PURE__ */ morphing("dilate", -1);
