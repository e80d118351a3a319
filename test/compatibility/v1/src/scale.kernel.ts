import type { View2D } from "./arrays/index.js";

export function scale(a: View2D<number, Float32Array>, by: number): number {
  const [top, left] = a.bases;
  for (let i = top; i < top + a.shape[0]; i++) for (let j = left; j < left + a.shape[1]; j++) a[i]![j]! *= by;
  return a.get(top, a.get(top, left));
}
