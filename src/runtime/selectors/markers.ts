// The selectors that are neither numbers nor ranges. Each carries the code that resolves it, so that a program
// which uses none has none of that in its bundle.

import { checkCount } from "../errors.js";

import type { View } from "../view.js";

export abstract class Marker {
  declare readonly kind: "rest" | "newAxis" | "fromEnd";
  /** Of `fromEnd`. */
  declare readonly distance: number;
  /** Slices a view by selectors among which this is. */
  declare readonly slice: (view: View, selectors: readonly unknown[]) => unknown;
}

export const isMarker = (value: unknown): value is Marker => value instanceof Marker;

/** What `slice` does unless it is given one number or range for each axis. */
export function sliceMarked(view: View, given: Iterable<unknown>): unknown {
  const selectors = [...given];
  const marker = selectors.find(isMarker);
  if (!marker) checkCount(view.rank, "selectors", selectors.length);
  return marker!.slice(view, selectors);
}
