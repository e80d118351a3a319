// The way by which the elements of an array get into a tile of float64, and out of one.

import type { SpaceKernel } from "../dynamic/engine/kernel.js";
import type { Space } from "../dynamic/engine/space.js";
import { vectorOn } from "../dynamic/lists.js";
import type { Dtype, TypedDtype } from "../runtime/dtype.js";
import type { View } from "../runtime/view.js";
import * as kernels from "./generated/kernels.js";

const CONVERTERS: Partial<Record<Dtype, readonly [from: SpaceKernel, to: SpaceKernel]>> = {
  float32: [kernels.fromFloat32, kernels.toFloat32],
  uint8: [kernels.fromUint8, kernels.toUint8],
  bool: [kernels.fromUint8, kernels.toUint8],
  int16: [kernels.fromInt16, kernels.toInt16],
  uint16: [kernels.fromUint16, kernels.toUint16],
};

/** The bytes of a space that a `Count` reaches. */
const REACH = 2 ** 29;

export interface Port {
  /** The space as a vector, whose elements are copied from or to the array. */
  readonly elements: View;
  /** Gives where the elements go, for some floats. `finish` then makes the floats of them. */
  readonly open: (at: number, count: number) => [start: number, finish: () => void];
  /** Gives where the elements of some floats are. */
  readonly close: (at: number, count: number) => number;
}

/** Each use takes at most half as many floats again. `room` is the length of the space. */
export function portOf(space: Space, view: View, room: number): Port {
  const [from, to] = (8 * room < REACH && CONVERTERS[view.dtype]) || [];
  if (!from || !to)
    return { elements: vectorOn(space.floats, view), open: (at) => [at, () => undefined], close: (at) => at };
  const storage = space.as(view.dtype as TypedDtype);
  const inFloat = 8 / storage.BYTES_PER_ELEMENT;
  const take = (count: number): number => inFloat * space.take(count / inFloat);
  return {
    elements: vectorOn(storage, view, view.dtype),
    open: (at, count, start = take(count)) => [start, () => space.call(from, at, start, count)],
    close: (at, count, start = take(count)) => (space.call(to, start, at, count), start),
  };
}
