import { Array3D } from "rankwise";
import type { Case } from "../yardstick/programs/lib/case.js";
import { parseHex, toByte } from "./lib/color.js";

const PALETTE = [
  "#000000",
  "#ffffff",
  "#d03030",
  "#30b040",
  "#2850d0",
  "#f0d840",
  "#40c8d8",
  "#b048b8",
  "#606060",
  "#a8a8a8",
  "#804818",
  "#f0a080",
];
const DX = Int32Array.of(1, -1, 0, 1),
  DY = Int32Array.of(0, 1, 1, 1),
  SHARE = Float64Array.of(7 / 16, 3 / 16, 5 / 16, 1 / 16);

function flat(picture: Uint8Array, h: number, w: number, palette: string[]) {
  const colors = Float64Array.from(palette.flatMap(parseHex));
  const work = new Float32Array(picture),
    indexed = new Uint8Array(h * w);
  for (let y = 0; y < h; y++) {
    const direction = y % 2 === 1 ? -1 : 1;
    for (let n = 0, x = direction === 1 ? 0 : w - 1; n < w; n++, x += direction) {
      const at = 3 * (y * w + x),
        r = toByte(work[at]),
        g = toByte(work[at + 1]),
        b = toByte(work[at + 2]);
      let best = 0,
        least = Infinity;
      for (let c = 0; c < colors.length; c += 3) {
        const dr = colors[c] - r,
          dg = colors[c + 1] - g,
          db = colors[c + 2] - b;
        const distance = 2 * (dr * dr) + 4 * (dg * dg) + 3 * (db * db);
        if (distance < least) {
          least = distance;
          best = c;
        }
      }
      indexed[y * w + x] = best / 3;
      const er = r - colors[best],
        eg = g - colors[best + 1],
        eb = b - colors[best + 2];
      for (let k = 0; k < DX.length; k++) {
        const tx = x + DX[k] * direction,
          ty = y + DY[k];
        if (tx < 0 || tx >= w || ty >= h) continue;
        const to = 3 * (ty * w + tx),
          share = SHARE[k];
        work[to] += er * share;
        work[to + 1] += eg * share;
        work[to + 2] += eb * share;
      }
    }
  }
  return indexed;
}

export function make(): Case<typeof import("./dither.js")> {
  const h = 420,
    w = 560;
  const tone = (y: number, x: number, c: number) =>
    128 + 120 * Math.sin(x / (40 + 17 * c) + c) * Math.cos(y / (70 - 13 * c));
  const picture = Array3D.generate([h, w, 3], tone, { dtype: "uint8" });
  let a: ArrayLike<number> = [],
    b: ArrayLike<number> = [];
  return {
    run(m) {
      a = m.dither(picture, { palette: PALETTE }).data;
    },
    flat() {
      b = flat(picture.data, h, w, PALETTE);
    },
    result: () => a,
    flatResult: () => b,
  };
}
