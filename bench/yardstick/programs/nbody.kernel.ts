import type { ReadonlyView1D, ReadonlyView2D, View2D } from "rankwise";

interface Vec3 {
  x: number;
  y: number;
  z: number;
}
const at = (a: ReadonlyView2D<number, Float64Array>, i: number): Vec3 => ({
  x: a.get(i, 0),
  y: a.get(i, 1),
  z: a.get(i, 2),
});
const minus = (a: Vec3, b: Vec3): Vec3 => ({ x: a.x - b.x, y: a.y - b.y, z: a.z - b.z });
const dot = (a: Vec3, b: Vec3): number => a.x * b.x + a.y * b.y + a.z * b.z;

export function accelerate(
  acc: View2D<number, Float64Array>,
  pos: ReadonlyView2D<number, Float64Array>,
  mass: ReadonlyView1D<number, Float64Array>,
  softening = 0.01,
): void {
  for (let i = 0; i < mass.size; i++) {
    const p = at(pos, i);
    const a = { x: 0, y: 0, z: 0 };
    for (let j = 0; j < mass.size; j++) {
      if (j === i) continue;
      const d = minus(at(pos, j), p);
      const r2 = dot(d, d) + softening;
      const s = mass.get(j) / (r2 * Math.sqrt(r2));
      a.x += s * d.x;
      a.y += s * d.y;
      a.z += s * d.z;
    }
    acc.set(i, 0, a.x);
    acc.set(i, 1, a.y);
    acc.set(i, 2, a.z);
  }
}
