import { checkWhole } from "./storage.js";
import type { View } from "./view.js";

/** -1, 0 or 1 by `<` and `>`, with NaN after everything else. */
export function ascending(a: unknown, b: unknown): number {
  if ((a as number) < (b as number)) return -1;
  return (a as number) > (b as number) ? 1 : Number(a !== a) - Number(b !== b);
}

/**
 * Compares two views of one rank lexicographically over subarrays: the first difference that
 * `order` finds, or else the first difference in length. Elements that are `===` must have order 0.
 */
export function compareViews(a: View, b: View, order: (a: unknown, b: unknown) => number): number {
  checkWhole(a);
  const { strides: aStrides, loops } = a;
  const bStrides = b.strides;
  // All subarrays of an empty view are alike, so the first one decides.
  const most = a.size === 0 || b.size === 0 ? 1 : Infinity;
  const walk = (axis: number, aAt: number, bAt: number): number => {
    const count = Math.min(a.shape[axis]!, b.shape[axis]!, most);
    const aStep = aStrides[axis]!;
    const bStep = bStrides[axis]!;
    const innermost = axis === a.rank - 1;
    for (let i = 0; i < count; i++) {
      if (innermost && a.dtype === b.dtype) {
        i += loops.match(a.storage, aAt + i * aStep, aStep, b.storage, bAt + i * bStep, bStep, count - i);
        if (i === count) break;
      }
      const p = aAt + i * aStep;
      const q = bAt + i * bStep;
      const result = innermost ? order(a.read(p), b.read(q)) : walk(axis + 1, p, q);
      if (result !== 0) return result;
    }
    return Math.sign(a.shape[axis]! - b.shape[axis]!);
  };
  return walk(0, a.offset, b.offset);
}
