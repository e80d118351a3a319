// Elements along any number of axes. Between its operand and its result, a pattern may have more axes than any class has.

import { classFor } from "../../dynamic/results.js";
import type { Allocator } from "../../runtime/allocator.js";
import { copyBlock } from "../../runtime/bulk.js";
import { blank, place, type ViewClass } from "../../runtime/family.js";
import { product, unboxed } from "../../runtime/integer.js";
import { axesOf, denseLayout, type Domain } from "../../runtime/layout.js";
import { traverse } from "../../runtime/traversal.js";
import type { View } from "../../runtime/view.js";
import type { Untyped } from "../arguments.js";

export interface Axis {
  readonly extent: number;
  readonly stride: number;
}

/** Axes in groups, each of which is to become one axis. In a group, the last is the fastest. */
export type Groups = readonly (readonly Axis[])[];

/** The highest rank that always has a class. */
const MAX_RANK = 8;

export const sizeOf = (axes: readonly Axis[]): number => product(axes.map(({ extent }) => extent));

/** The stride that steps through some axes in index order, if one does. */
export function strideOf(axes: readonly Axis[]): number | undefined {
  const moving = axes.filter(({ extent }) => extent !== 1);
  const isRun = moving.every(({ extent, stride }, n) => n === 0 || moving[n - 1]!.stride === stride * extent);
  return isRun ? unboxed(moving.at(-1)?.stride ?? 1) : undefined;
}

/** A view from the first element of `source`, with an axis for each group, if strides can give that. */
export function viewOf(source: View, groups: Groups, Class: ViewClass, { shape, bases }: Domain): View | undefined {
  const strides = groups.map(strideOf);
  if (strides.includes(undefined) || shape.includes(0)) return undefined;
  return place(Class, source.storage, { offset: source.offset, shape, strides: strides as number[] }, bases);
}

/** The same elements in a new array. */
export function copyOf(source: View, groups: Groups, Class: ViewClass, domain: Domain, allocator?: Allocator): View {
  const result = blank(Class, domain, "c", allocator);
  const axes = groups.flat();
  const shape = axes.map(({ extent }) => extent);
  const layout = { offset: source.offset, shape, strides: axes.map(({ stride }) => unboxed(stride)) };
  traverse([denseLayout(shape, "c"), layout], (rows, columns, at, down, step) => {
    // prettier-ignore
    copyBlock(
      source.loops,
      result.storage, at[0]!, down[0]!, step[0]!,
      source.storage, at[1]!, down[1]!, step[1]!,
      rows, columns,
    );
  });
  return result;
}

/** The same elements based at 0, as a view or else as a copy. */
export function grouped(source: View, groups: Groups): View {
  const Class = classFor(source, groups.length, source.dtype);
  const domain = { shape: groups.map((group) => unboxed(sizeOf(group))), bases: groups.map(() => 0) };
  return viewOf(source, groups, Class, domain) ?? copyOf(source, groups, Class, domain);
}

/** An array in C order under other indices, on the same storage. */
export function recast(array: View, Class: ViewClass, { shape, bases }: Domain): View {
  return place(Class, array.storage, denseLayout(shape, "c"), bases, "c");
}

/** A view with axes for those that are `kept` and then for those that are `dropped`, and the numbers of the latter. */
function forReduction(source: View, kept: readonly Axis[], dropped: readonly Axis[]): [View, number[]] {
  // Axes stay apart while there is a class for that, since merging them may take a copy.
  const [outer, inner] = [kept, dropped].map((axes): Groups => {
    const apart = axes.filter(({ extent }) => extent !== 1).map((axis) => [axis]);
    return apart.length > 0 ? apart : [[]];
  }) as [Groups, Groups];
  if (outer.length + inner.length > MAX_RANK) return [grouped(source, [kept, dropped]), [1]];
  return [grouped(source, [...outer, ...inner]), axesOf(inner.length).map((n) => outer.length + n)];
}

/** A new array in C order with the results of a reduction, such as `sum`, along the axes that are `kept`. */
export function reduced(reduction: unknown, source: View, kept: readonly Axis[], dropped: readonly Axis[]): View {
  const [view, axis] = forReduction(source, kept, dropped);
  return (reduction as Untyped)(view, { axis });
}
