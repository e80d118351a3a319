// Cuts labelled axes into blocks, so that work which needs a copy of its operands copies only a little at a time.

import { classFor } from "../../dynamic/classes.js";
import { converted, create, asStrided } from "../../dynamic/results.js";
import { copy } from "../../runtime/bulk.js";
import type { Dtype } from "../../runtime/dtype.js";
import { blank } from "../../runtime/family.js";
import { denseLayout } from "../../runtime/layout.js";
import type { Allocator } from "../../runtime/memory/allocator.js";
import type { View } from "../../runtime/view.js";
import { grouped, scatter, sizeOf, type Groups } from "./axes.js";
import type { LabelledAxis } from "./labels.js";

export type Axes = readonly LabelledAxis[];

/** An operand, or what was computed from some. Its axes start at the first element of `source`. */
export interface Term {
  readonly source: View;
  readonly axes: Axes;
}

/** The extent of a block along each axis that is cut. */
export type Cut = readonly (readonly [label: string, extent: number])[];

/** The most elements of a block. */
export const BLOCK_SIZE = 1 << 16;

export const has = (axes: Axes, label: string): boolean => axes.some((axis) => axis.label === label);

export const labelsOf = (axes: Axes): string[] => axes.map(({ label }) => label);

/** The axes that have these labels, in their order. */
export function axesAt(axes: Axes, labels: readonly string[]): LabelledAxis[] {
  return labels.flatMap((label) => axes.filter((axis) => axis.label === label));
}

/** The same axes as a new array in C order has them. */
export function dense(axes: Axes): Axes {
  const { strides } = denseLayout(
    axes.map(({ extent }) => extent),
    "c",
  );
  return axes.map(({ label, extent }, n) => ({ label, extent, stride: strides[n]! }));
}

/** A term of zeros in C order. */
export function blankTerm(like: View, dtype: Dtype, axes: Axes): Term {
  return { source: create(like, dtype, { shape: [sizeOf(axes)], bases: [0] }), axes: dense(axes) };
}

const narrowed = (axes: Axes, label: string, extent: number): Axes =>
  axes.map((axis) => (axis.label === label ? { ...axis, extent } : axis));

/**
 * Halves axes until no shape is larger than a block, or nothing more may be cut. Of the largest shape, it takes the axis
 * that spans the most memory, so a block's elements lie close together.
 * @param mayCut Gives the axes of that shape that may be halved next.
 */
export function cutOf(whole: readonly Axes[], mayCut: (largest: Axes, shapes: readonly Axes[]) => Axes): Cut {
  const span = ({ extent, stride }: LabelledAxis): number => extent * Math.abs(stride);
  const cut = new Map<string, number>();
  for (let shapes = whole; ;) {
    const largest = shapes.reduce((most, axes) => (sizeOf(axes) > sizeOf(most) ? axes : most));
    const open = sizeOf(largest) > BLOCK_SIZE ? mayCut(largest, shapes).filter(({ extent }) => extent > 1) : [];
    if (open.length === 0) return [...cut];
    const { label, extent } = open.reduce((most, axis) => (span(axis) > span(most) ? axis : most));
    const half = Math.ceil(extent / 2);
    cut.set(label, half);
    shapes = shapes.map((axes) => narrowed(axes, label, half));
  }
}

function partOf(term: Term, label: string, start: number, extent: number): Term {
  const [axis] = axesAt(term.axes, [label]);
  if (!axis) return term;
  const first = { offset: term.source.offset + start * axis.stride, shape: [1], strides: [1] };
  return { source: asStrided(term.source, first, [0]), axes: narrowed(term.axes, label, extent) };
}

/** The blocks of some terms, which are all cut alike. */
export function* blocksOf(terms: readonly Term[], [first, ...others]: Cut): Generator<readonly Term[], void, void> {
  if (!first) return yield terms;
  const [label, step] = first;
  const { extent } = terms.flatMap(({ axes }) => axesAt(axes, [label]))[0]!;
  for (let start = 0; start < extent; start += step) {
    const parts = terms.map((term) => partOf(term, label, start, Math.min(step, extent - start)));
    yield* blocksOf(parts, others);
  }
}

/** Writes to a block the elements of an array in C order. */
export function store({ source, axes }: Term, values: View): void {
  scatter(source, axes, values.dtype === source.dtype ? values : converted(values, source.dtype));
}

/** Hands out the same bytes for every block. New ones would pile up by tens of megabytes before the engine frees them. */
function scratch(): Allocator {
  let buffer: ArrayBuffer | undefined;
  return { allocate: () => ({ buffer: (buffer ??= new ArrayBuffer(8 * BLOCK_SIZE)), byteOffset: 0 }) };
}

const GATHERED = /* @__PURE__ */ scratch();
const LEFT = /* @__PURE__ */ scratch();
const RIGHT = /* @__PURE__ */ scratch();

/** What `grouped` gives for a block, in `dtype`. It lasts until the next block of the same side is staged. */
export function staged(side: "left" | "right", source: View, groups: Groups, dtype: Dtype): View {
  const allocator = side === "left" ? LEFT : RIGHT;
  if (source.dtype === dtype) return grouped(source, groups, allocator);
  const gathered = grouped(source, groups, GATHERED);
  const result = blank(classFor(source, groups.length, dtype), gathered, "c", allocator);
  copy(result, gathered);
  return result;
}
