// The way by which the elements of an array get into a tile of float64, and out of one.

import type { WorkspaceKernel } from "../dynamic/engine/kernel.js";
import type { Workspace } from "../dynamic/engine/workspace.js";
import { vectorOn } from "../dynamic/lists.js";
import type { Dtype, TypedDtype } from "../runtime/dtype.js";
import type { View } from "../runtime/view.js";
import * as kernels from "./generated/kernels.js";

const CONVERTERS: Partial<Record<Dtype, readonly [from: WorkspaceKernel, to: WorkspaceKernel]>> = {
  float32: [kernels.fromFloat32, kernels.toFloat32],
  uint8: [kernels.fromUint8, kernels.toUint8],
  bool: [kernels.fromUint8, kernels.toUint8],
  int16: [kernels.fromInt16, kernels.toInt16],
  uint16: [kernels.fromUint16, kernels.toUint16],
};

/** The bytes of a workspace that a `Count` reaches. */
const REACH = 2 ** 29;

export interface Port {
  /** The workspace as a vector, whose elements are copied from or to the array. */
  readonly elements: View;
  /** Gives where the elements go, for some floats. `finish` then makes the floats of them. */
  readonly open: (at: number, count: number) => [start: number, finish: () => void];
  /** Gives where the elements of some floats are. */
  readonly close: (at: number, count: number) => number;
}

/** Each use takes at most half as many floats again. `room` is the length of the workspace. */
export function portOf(workspace: Workspace, view: View, room: number): Port {
  const [from, to] = (8 * room < REACH && CONVERTERS[view.dtype]) || [];
  if (!from || !to)
    return { elements: vectorOn(workspace.floats, view), open: (at) => [at, () => undefined], close: (at) => at };
  const storage = workspace.as(view.dtype as TypedDtype);
  const inFloat = 8 / storage.BYTES_PER_ELEMENT;
  const take = (count: number): number => inFloat * workspace.take(count / inFloat);
  return {
    elements: vectorOn(storage, view, view.dtype),
    open: (at, count, start = take(count)) => [start, () => workspace.call(from, at, start, count)],
    close: (at, count, start = take(count)) => (workspace.call(to, start, at, count), start),
  };
}
