import type { ReadonlyView3D, View3D } from "rankwise";

export const Block = { Air: 0, Stone: 1, Water: 2, Leaves: 3 } as const;
const OPACITY: readonly number[] = [0, 15, 2, 1];
const FACES = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
] as const;

export function skylight(light: View3D<number, Uint8Array>, blocks: ReadonlyView3D<number, Uint8Array>): void {
  const [sx, sy, sz] = blocks.shape;
  for (let x = 0; x < sx; x++) {
    for (let z = 0; z < sz; z++) {
      let level = 15;
      for (let y = sy - 1; y >= 0; y--) {
        level = Math.max(0, level - OPACITY[blocks.get(x, y, z)]);
        light.set(x, y, z, level);
      }
    }
  }
}

/** One packed number for each visible face. */
export function mesh(blocks: ReadonlyView3D<number, Uint8Array>, light: ReadonlyView3D<number, Uint8Array>): number[] {
  const quads: number[] = [];
  blocks.forEach((block, x, y, z) => {
    if (block === Block.Air) return;
    for (const [dx, dy, dz] of FACES) {
      if (blocks.contains(x + dx, y + dy, z + dz) && blocks.get(x + dx, y + dy, z + dz) === Block.Air) {
        quads.push(x | (y << 5) | (z << 13) | (light.get(x + dx, y + dy, z + dz) << 18));
      }
    }
  });
  return quads;
}
