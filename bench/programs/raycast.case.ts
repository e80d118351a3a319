import { Array2D, Array3D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import { shade } from "./lib/color.js";
import { chance, randomInt, setSeed } from "./lib/random.js";

const SKY = 0x6090d0,
  FLOOR = 0x403830;

function flat(
  screen: Int32Array,
  h: number,
  w: number,
  tiles: Uint8Array,
  side: number,
  textures: Int32Array,
  size: number,
  px: number,
  py: number,
  angle: number,
) {
  const cos = Math.cos(angle),
    sin = Math.sin(angle),
    column = Math.floor(px),
    row = Math.floor(py);
  screen.fill(SKY, 0, (h >> 1) * w);
  screen.fill(FLOOR, (h >> 1) * w);
  for (let x = 0; x < w; x++) {
    const offset = ((2 * x) / w - 1) / 1.5,
      dirX = cos - sin * offset,
      dirY = sin + cos * offset;
    const perColumn = Math.abs(1 / dirX),
      perRow = Math.abs(1 / dirY),
      stepX = dirX < 0 ? -1 : 1,
      stepY = dirY < 0 ? -side : side;
    let toColumn = (dirX < 0 ? px - column : column + 1 - px) * perColumn,
      toRow = (dirY < 0 ? py - row : row + 1 - py) * perRow;
    let cell = row * side + column,
      distance,
      eastWest;
    do {
      eastWest = toColumn < toRow;
      if (eastWest) {
        distance = toColumn;
        cell += stepX;
        toColumn += perColumn;
      } else {
        distance = toRow;
        cell += stepY;
        toRow += perRow;
      }
    } while (tiles[cell] === 0);

    const along = eastWest ? py + distance * dirY : px + distance * dirX;
    const strip = ((tiles[cell] - 1) * size + Math.floor((along % 1) * size)) * size;
    const light = Math.floor((eastWest ? 256 : 192) / (1 + 0.08 * distance));
    const wall = h / distance,
      top = (h - wall) / 2,
      texelsPerPixel = size / wall,
      end = Math.min(h, Math.ceil(top + wall)) | 0;
    for (let y = Math.max(0, Math.ceil(top)) | 0, at = y * w + x; y < end; y++, at += w) {
      screen[at] = shade(textures[strip + Math.min(size - 1, ((y - top) * texelsPerPixel) | 0)], light);
    }
  }
}

export function make(): Case<typeof import("./raycast.js")> {
  const h = 360,
    w = 600,
    side = 48,
    size = 64,
    frames = 100,
    position = { x: 24.4, y: 23.7 };
  setSeed(13);
  const isWall = (y: number, x: number) =>
    y % (side - 1) === 0 || x % (side - 1) === 0 || (Math.hypot(y - 23, x - 24) > 1.5 && chance(0.15));
  const tiles = Array2D.generate([side, side], (y, x) => (isWall(y, x) ? 1 + randomInt(4) : 0), { dtype: "uint8" });
  const textures = Array3D.generate([4, size, size], () => randomInt(1 << 24), { dtype: "int32" });
  const level = { tiles, textures, colors: { sky: SKY, floor: FLOOR } };
  const screen = Array2D.zeros([h, w], { dtype: "int32" }),
    pixels = screen.data.slice();
  let angleA = 0,
    angleB = 0;
  return {
    run(m) {
      for (let n = 0; n < frames; n++) m.render(screen, level, { position, angle: (angleA += 0.0631) });
    },
    flat() {
      for (let n = 0; n < frames; n++)
        flat(pixels, h, w, tiles.data, side, textures.data, size, position.x, position.y, (angleB += 0.0631));
    },
    result: () => screen.data,
    flatResult: () => pixels,
  };
}
