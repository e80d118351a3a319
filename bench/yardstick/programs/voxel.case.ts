import { Array3D, type Allocator } from "rankwise";
import { place, type Case } from "./lib/case.js";
const OP = [0, 15, 2, 1],
  S = 32,
  H = 128;
function flat(L: Uint8Array, B: Uint8Array) {
  for (let x = 0; x < S; x++)
    for (let z = 0; z < S; z++)
      for (let y = H - 1, l = 15; y >= 0; y--) {
        const c = (x * H + y) * S + z;
        L[c] = l = Math.max(0, l - OP[B[c]]);
      }
  const q: number[] = [];
  for (let x = 0, c = 0; x < S; x++)
    for (let y = 0; y < H; y++)
      for (let z = 0; z < S; z++, c++) {
        if (B[c] === 0) continue;
        const p = x | (y << 5) | (z << 13);
        if (x < S - 1 && !B[c + H * S]) q.push(p | (L[c + H * S] << 18));
        if (x > 0 && !B[c - H * S]) q.push(p | (L[c - H * S] << 18));
        if (y < H - 1 && !B[c + S]) q.push(p | (L[c + S] << 18));
        if (y > 0 && !B[c - S]) q.push(p | (L[c - S] << 18));
        if (z < S - 1 && !B[c + 1]) q.push(p | (L[c + 1] << 18));
        if (z > 0 && !B[c - 1]) q.push(p | (L[c - 1] << 18));
      }
  return q;
}
export function make(allocator?: Allocator): Case<typeof import("./voxel.kernel.js")> {
  const o = { dtype: "uint8", ...place(allocator) } as const;
  const blocks = Array3D.generate(
      [S, H, S],
      (x, y, z) =>
        y < 60 + 9 * Math.sin(x / 4) * Math.cos(z / 5)
          ? 1
          : y < 58
            ? 2
            : (x * 7 + y * 3 + z) % 41 === 0 && y < 80
              ? 3
              : 0,
      o,
    ),
    light = Array3D.zeros([S, H, S], o);
  const B = blocks.data.slice(),
    L = light.data.slice();
  let a: number[] = [],
    b: number[] = [];
  return {
    run(m) {
      m.skylight(light, blocks);
      a = m.mesh(blocks, light);
    },
    flat() {
      b = flat(L, B);
    },
    result: () => [...light.data, ...a],
    flatResult: () => [...L, ...b],
  };
}
