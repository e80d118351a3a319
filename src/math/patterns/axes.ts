// Elements along any number of axes. Between its operand and its result, a pattern may have more axes than any class has.

import { classFor } from "../../dynamic/classes.js";
import { without } from "../../dynamic/results.js";
import { copyBlock } from "../../runtime/bulk.js";
import { blank, place, type ViewClass } from "../../runtime/family.js";
import { product, unboxed } from "../../runtime/integer.js";
import { denseLayout, type Domain, type Layout } from "../../runtime/layout.js";
import type { Allocator } from "../../runtime/memory/allocator.js";
import { traverse } from "../../runtime/traversal.js";
import type { View } from "../../runtime/view.js";

export interface Axis {
  readonly extent: number;
  readonly stride: number;
}

/** Axes in groups, each of which is to become one axis. In a group, the last is the fastest. */
export type Groups = readonly (readonly Axis[])[];

/** A traversal visits blocks of its two fastest axes. One of fewer elements than this costs more to start than to run. */
export const SMALL_BLOCK = 32;

/** The most passes over memory that larger blocks are worth. */
const MAX_PASSES = 8;

export const sizeOf = (axes: readonly Axis[]): number => product(axes.map(({ extent }) => extent));

/** The same steps in as few axes as can take them. */
export function runsOf(axes: readonly Axis[]): Axis[] {
  const runs: Axis[] = [];
  for (const { extent, stride } of axes.filter((axis) => axis.extent !== 1)) {
    const outer = runs.at(-1)?.stride === stride * extent ? runs.pop()!.extent : 1;
    runs.push({ extent: unboxed(outer * extent), stride: unboxed(stride) });
  }
  return runs;
}

/** The stride that steps through some axes in index order, if one does. */
export function strideOf(axes: readonly Axis[]): number | undefined {
  const runs = runsOf(axes);
  return runs.length > 1 ? undefined : (runs[0]?.stride ?? 1);
}

/** A view from the first element of `source`, with an axis for each group, if strides can give that. */
export function viewOf(source: View, groups: Groups, Class: ViewClass, { shape, bases }: Domain): View | undefined {
  const strides = groups.map(strideOf);
  if (strides.includes(undefined) || shape.includes(0)) return undefined;
  return place(Class, source.storage, { offset: source.offset, shape, strides: strides as number[] }, bases);
}

/** Copies between layouts of one shape. A short axis that would keep the blocks small is taken a step at a time. */
function copyLayout(target: View, to: Layout, source: View, from: Layout, passes: number): void {
  const axis = to.shape.length - 2;
  const [extent = 1, inner = 1] = to.shape.slice(axis);
  if (axis > 0 && extent * inner < SMALL_BLOCK && extent * passes <= MAX_PASSES) {
    for (let n = 0; n < extent; n++) {
      const at = ({ offset, shape, strides }: Layout): Layout => ({
        offset: offset + n * strides[axis]!,
        shape: without(shape, [axis]),
        strides: without(strides, [axis]),
      });
      copyLayout(target, at(to), source, at(from), extent * passes);
    }
    return;
  }
  traverse([to, from], (rows, columns, at, down, step) => {
    // prettier-ignore
    copyBlock(
      source.loops,
      target.storage, at[0]!, down[0]!, step[0]!,
      source.storage, at[1]!, down[1]!, step[1]!,
      rows, columns,
    );
  });
}

/** The layout of some axes that start at the first element of `source`. */
function layoutOf({ offset }: View, axes: readonly Axis[]): Layout {
  const runs = runsOf(axes);
  return { offset, shape: runs.map(({ extent }) => extent), strides: runs.map(({ stride }) => stride) };
}

/** The same elements in a new array. */
export function copyOf(source: View, groups: Groups, Class: ViewClass, domain: Domain, allocator?: Allocator): View {
  const result = blank(Class, domain, "c", allocator);
  const layout = layoutOf(source, groups.flat());
  copyLayout(result, denseLayout(layout.shape, "c"), source, layout, 1);
  return result;
}

/** The reverse: writes elements that lie in C order along some axes of `target`, which has their dtype. */
export function scatter(target: View, axes: readonly Axis[], values: View): void {
  const layout = layoutOf(target, axes);
  copyLayout(target, layout, values, { ...denseLayout(layout.shape, "c"), offset: values.offset }, 1);
}

/** The same elements based at 0, as a view or else as a copy. */
export function grouped(source: View, groups: Groups, allocator?: Allocator): View {
  const Class = classFor(source, groups.length, source.dtype);
  const domain = { shape: groups.map((group) => unboxed(sizeOf(group))), bases: groups.map(() => 0) };
  return viewOf(source, groups, Class, domain) ?? copyOf(source, groups, Class, domain, allocator);
}

/** An array in C order under other indices, on the same storage. */
export function recast(array: View, Class: ViewClass, { shape, bases }: Domain): View {
  return place(Class, array.storage, denseLayout(shape, "c"), bases, "c");
}
