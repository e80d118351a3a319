// Builds a world of fixed-size chunks, and draws it from above, over a cut through its middle.
import { concat, count, equal } from "rankwise/math";
import { draw } from "../../draw.js";
import { Array3D, Chunk, Palette } from "./arrays/index.js";

const { air, water, sand, grass, stone, snow } = Palette.kind;
const palette = Palette.from([
  [200, 225, 250],
  [50, 110, 200],
  [220, 205, 150],
  [80, 160, 70],
  [130, 125, 120],
  [245, 245, 250],
]);

const SEA = 22;
const CHUNKS = 10;

function heightAt(x: number, z: number): number {
  const ridge = (size: number, turn: number): number =>
    Math.sin((x * Math.cos(turn) + z * Math.sin(turn)) / size + 3 * turn);
  return Math.floor(30 + 13 * ridge(19, 0.4) * ridge(23, 2.1) + 7 * ridge(11, 1.2) + 3 * ridge(5, 2.8) * ridge(4, 0.9));
}

function kindAt(y: number, height: number): number {
  if (y > height) return y > SEA ? air : water;
  if (y < height - 2) return stone;
  return height <= SEA + 1 ? sand : height < 39 ? grass : height < 45 ? stone : snow;
}

const world = Array.from({ length: CHUNKS ** 2 }, (_, n) => {
  const [left, back] = [16 * (n % CHUNKS), 16 * Math.floor(n / CHUNKS)];
  return Chunk.generate((x, y, z) => kindAt(y, heightAt(left + x, back + z)));
});
const columnAt = (x: number, z: number) => world[(z >> 4) * CHUNKS + (x >> 4)]!.select({ x: x & 15, z: z & 15 });

for (const [name, kind] of Object.entries(Palette.kind)) {
  console.log(
    name.padEnd(6),
    world.reduce((sum, chunk) => sum + count(equal(chunk, kind)), 0),
    "blocks",
  );
}

const ZOOM = 3;
const SIDE = 16 * CHUNKS;

function picture(
  rows: number,
  blockAt: (row: number, x: number) => [kind: number, light: number],
): Array3D<number, Uint8Array> {
  const pixels = Array3D.filled([rows * ZOOM, SIDE * ZOOM, 4], 255, { dtype: "uint8" });
  for (let y = 0; y < rows * ZOOM; y++) {
    for (let x = 0; x < SIDE * ZOOM; x++) {
      const [kind, light] = blockAt(Math.floor(y / ZOOM), Math.floor(x / ZOOM));
      for (const channel of palette.along("channel")) pixels.set(y, x, channel, light * palette.get(kind, channel));
    }
  }
  return pixels;
}

const fromAbove = picture(SIDE, (z, x) => {
  const column = columnAt(x, z);
  let y = 63;
  while (column.get(y) === air) y--;
  return [column.get(y), Math.min(1, 0.5 + y / 90)];
});
const cut = picture(64, (row, x) => [columnAt(x, SIDE / 2).get(63 - row), 1]);
draw("terrain", concat([fromAbove, cut]));
