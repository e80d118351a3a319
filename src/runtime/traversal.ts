import type { AnyStorage } from "./dtype.js";
import { unboxed } from "./integer.js";
import { spanOf, type Layout } from "./layout.js";
import { mayAlias } from "./memory/allocator.js";

/** One loop: its length, and how far each operand moves in a step. */
interface Loop {
  extent: number;
  readonly steps: number[];
}

/**
 * Visits a block of `rows` by `columns` elements. Operand `n` starts at position `at[n]`, and moves
 * by `down[n]` from row to row and by `across[n]` from column to column.
 */
export type BlockVisitor = (
  rows: number,
  columns: number,
  at: readonly number[],
  down: readonly number[],
  across: readonly number[],
) => void;

/** The loops over all elements, fastest first, following the first operand upward through memory. */
export function plan(operands: readonly Layout[], at: number[]): Loop[] {
  const strides = operands.map((operand) => operand.strides);
  const loops: Loop[] = [];
  operands[0]!.shape.forEach((extent, axis) => {
    if (extent === 1) return;
    const backward = strides[0]![axis]! < 0;
    const steps = strides.map((list, n) => {
      if (backward) at[n] = unboxed(at[n]! + list[axis]! * (extent - 1));
      return backward ? 0 - list[axis]! : list[axis]!;
    });
    loops.push({ extent, steps });
  });
  loops.sort((a, b) => a.steps[0]! - b.steps[0]!);
  const merged: Loop[] = [];
  for (const loop of loops) {
    const inner = merged.at(-1);
    if (inner?.steps.every((step, n) => step * inner.extent === loop.steps[n])) inner.extent *= loop.extent;
    else merged.push(loop);
  }
  while (merged.length < 2) merged.push({ extent: 1, steps: at.map(() => 0) });
  return merged;
}

/**
 * Visits every element of operands of one shape once, in blocks of at most `capacity` elements and
 * in the order that suits memory, which is not index order. `unrolled` is a short row length that the
 * visitor has a loop for.
 */
export function traverse(operands: readonly Layout[], visit: BlockVisitor, capacity = Infinity, unrolled = 3): void {
  /** The side of a tile, where operands run fastest along different axes. */
  const TILE = 128;
  /** A loop shorter than this costs more to start than to run. */
  const SHORT = 8;
  if (operands[0]!.shape.includes(0)) return;
  const start = operands.map((operand) => operand.offset);
  const loops = plan(operands, start);
  const [first, second] = loops as [Loop, Loop];
  // Where another operand runs fastest along a different axis, that axis gives the rows of a tile.
  const crossing = loops.findIndex(({ steps }) =>
    steps.some((step, n) => step !== 0 && Math.abs(step) < Math.abs(first.steps[n]!)),
  );
  // Short rows are turned, to run along the second loop in strips that stay in the cache.
  const turned = first.extent < SHORT && first.extent !== unrolled && second.extent > first.extent;
  if (turned) loops.splice(0, 2, second, first);
  else if (crossing > 0) loops.splice(1, 0, ...loops.splice(crossing, 1));
  const [across, down] = loops as [Loop, Loop];
  const side = (other: Loop): number =>
    turned || crossing > 0 ? (other.extent < SHORT ? TILE * TILE : TILE) : capacity;
  const width = Math.min(side(down), across.extent, capacity);
  const height = Math.min(side(across), down.extent, Math.floor(capacity / width));

  const corner = start.slice();
  const walk = (depth: number, at: number[]): void => {
    if (depth > 1) {
      const { extent, steps } = loops[depth]!;
      for (let i = 0; i < extent; i++)
        walk(
          depth - 1,
          at.map((position, n) => position + i * steps[n]!),
        );
      return;
    }
    for (let row = 0; row < down.extent; row += height) {
      for (let column = 0; column < across.extent; column += width) {
        for (let n = 0; n < at.length; n++) {
          corner[n] = unboxed(at[n]! + row * down.steps[n]! + column * across.steps[n]!);
        }
        visit(
          unboxed(Math.min(height, down.extent - row)),
          unboxed(Math.min(width, across.extent - column)),
          corner,
          down.steps,
          across.steps,
        );
      }
    }
  };
  walk(loops.length - 1, start);
}

/** A layout with the storage it lies in. */
export interface Placed extends Layout {
  readonly storage: AnyStorage;
}

/** The first byte of a view in its buffer, and the byte after its last. A plain array counts elements. */
function bytesOf(view: Placed): [number, number] {
  const { byteOffset = 0, BYTES_PER_ELEMENT: width = 1 } = view.storage as Partial<Uint8Array>;
  const [low, high] = spanOf(view);
  return [byteOffset + low * width, byteOffset + (high + 1) * width];
}

/** Whether two views that are not empty may share memory. Views that only interleave count as sharing. */
export function mayOverlap(a: Placed, b: Placed): boolean {
  const plain = Array.isArray(a.storage) || Array.isArray(b.storage);
  if (plain ? a.storage !== b.storage : !mayAlias(a.storage.buffer, b.storage.buffer)) return false;
  const [aStart, aEnd] = bytesOf(a);
  const [bStart, bEnd] = bytesOf(b);
  return aStart < bEnd && bStart < aEnd;
}
