import { sum } from "rankwise/math";
import { readNpy, writeNpy } from "rankwise/npy";
import { Arena, Array3D, indices, lastBackend, Plate, range } from "./arrays/index.js";
import { scale } from "./arrays/kernels/scale.js";

function messageOf(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return (error as Error).message;
  }
}

const a = Array3D.generate([2, range(1, 4), 2], (i, j, k) => 100 * i + 10 * j + k, { dtype: "float32" });
const plate = Plate.filled({ y: 99 }, 2, { allocator: new Arena(1 << 16) });
const results = [
  readNpy(writeNpy(a.flip(0)), Array3D, "float32")[indices[range][1][0]].toNested(),
  messageOf(() => a.get(0, 7, 0)),
  [scale(plate, 3), lastBackend(), sum(plate.select({ y: -1 }))],
  messageOf(() => scale(plate, 100)),
];
console.log(JSON.stringify(results));
