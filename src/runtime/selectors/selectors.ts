// `rest`, `newAxis` and `fromEnd`.

import { checkCount, RankwiseRangeError, RankwiseTypeError, show } from "../errors.js";
import { classOf, place, type Family } from "../family.js";
import { isInteger, unboxed } from "../integer.js";
import type { View } from "../view.js";
import { park } from "./key.js";
import { isMarker, Marker } from "./markers.js";
import { range } from "./range.js";
import type { FromEnd, Rest } from "./selector-types.js";

/** `newAxis` holds the classes of the higher ranks, which a bundle may otherwise lack. */
type NewAxisMarker = Marker & { readonly ranks: readonly Family[] };

const isA = (kind: Marker["kind"], value: unknown): boolean => isMarker(value) && value.kind === kind;

/** The selectors with `rest` written out. */
function expanded(rank: number, selectors: readonly unknown[]): unknown[] {
  const [rests, added] = (["rest", "newAxis"] as const).map((kind) => selectors.filter((it) => isA(kind, it)).length);
  const named = selectors.length - rests! - added!;
  if (rests! > 1) throw new RankwiseTypeError("INVALID_ARGUMENT", "rest may stand only once among the selectors");
  if (rests === 0 || named > rank) checkCount(rank, "selectors", named);
  return selectors.flatMap((it) => (isA("rest", it) ? Array<unknown>(rank - named).fill(range()) : [it]));
}

/** A selector with `fromEnd` turned into the index that it is on an axis. */
export function onAxis(view: View, axis: number, selector: unknown): unknown {
  return isA("fromEnd", selector) ? view.bases[axis]! + view.shape[axis]! - (selector as Marker).distance : selector;
}

function slice(view: View, given: readonly unknown[]): unknown {
  const selectors = expanded(view.rank, given);
  const plain = selectors.filter((it) => !isA("newAxis", it)).map((it, axis) => onAxis(view, axis, it));
  const part = view.slice(...plain);
  const newAxis = selectors.find((it) => isA("newAxis", it)) as NewAxisMarker | undefined;
  if (!newAxis) return part;

  // With numbers only, the part is an element, and ranges of one index find its place.
  const isElement = plain.every((it) => typeof it === "number");
  const old = (isElement ? view.slice(...plain.map((at) => range(at, at + 1))) : part) as View;
  const kept = selectors.filter((it) => typeof it !== "number" && !isA("fromEnd", it));
  const widened = (list: readonly number[], value: number): number[] => {
    let axis = 0;
    return kept.map((it) => (isA("newAxis", it) ? value : list[axis++]!));
  };
  const family = view.family.ranks[kept.length] ?? newAxis.ranks[kept.length];
  if (!family)
    throw new RankwiseTypeError("RANK_MISMATCH", `the slice would have rank ${kept.length}, which is not generated`);
  const layout = { offset: old.offset, shape: widened(old.shape, 1), strides: widened(old.strides, 0) };
  return place(
    classOf(family, view.dtype),
    view.storage,
    layout,
    kept.map(() => 0),
  );
}

class Selector extends Marker {
  [Symbol.toPrimitive](): string {
    return park(this);
  }
}

const marker = (kind: Marker["kind"], more?: object): Marker => Object.assign(new Selector(), { kind, slice, ...more });

/**
 * Stands for all the axes that the other selectors do not name, and keeps them whole.
 * @example
 * Array3D.zeros([3, 4, 2]).slice(rest, 0).shape; // [3, 4]
 */
export const rest = /* @__PURE__ */ marker("rest") as unknown as Rest;

/** Makes `newAxis` for the ranks up to that of `highest`. */
export const newAxisOf = (highest: Pick<Family, "ranks">): unknown => marker("newAxis", { ranks: highest.ranks });

/**
 * The end of an axis minus `distance`, as an index or as an end of a range. `fromEnd(1)` is the last element.
 * @throws RangeError unless it gets an integer.
 * @example
 * Array1D.from([5, 6, 7]).slice(fromEnd(1)); // 7
 * Array1D.from([5, 6, 7]).slice(range(1, fromEnd(1))).toNested(); // [6]
 */
export function fromEnd(distance: number): FromEnd {
  if (!isInteger(distance))
    throw new RankwiseRangeError("INVALID_RANGE", `fromEnd takes an integer, got ${show(distance)}`);
  return marker("fromEnd", { distance: unboxed(distance) }) as unknown as FromEnd;
}
