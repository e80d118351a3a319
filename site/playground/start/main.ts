// Edit this, and it runs again. Its exports are drawn.
// Drop a .npy or CSV file on the page to read it.
import { Array2D, Array3D, range } from "rankwise";

export const box = Array3D.generate([3, 4, 5], (i, j, k) => 100 * i + 10 * j + k);

// Point at a name to see its type.
const plane = box.slice(range(), 2, range(0, 5, 2));
export default plane; // its cells are lit in box

type Pond = Array2D<number, Float32Array>;

// This loop is compiled, explained and timed.
function ripple(before: Pond, now: Pond): void {
  const [h, w] = now.shape;
  for (let y = 1; y < h - 1; y++) {
    for (let x = 1; x < w - 1; x++) {
      const down = now.get(y - 1, x) + now.get(y + 1, x);
      const across = now.get(y, x - 1) + now.get(y, x + 1);
      before.set(y, x, (down + across) / 2 - before.get(y, x));
    }
  }
}

const drop = (y: number, x: number) => Math.exp(-Math.hypot(y - 70, x - 110) / 3);
export const pond = Array2D.generate([200, 300], drop, { dtype: "float32" });
const other = pond.clone();
for (let step = 0; step < 120; step++) {
  ripple(other, pond);
  ripple(pond, other);
}
