// Reduces a picture to a palette by error diffusion.
import { Array2D, Array3D, type ReadonlyView3D } from "rankwise";
import { difference, parseHex, toByte, type Rgb } from "./lib/color.js";

/** Where each method sends a pixel's error. */
const METHODS = {
  floydSteinberg: [
    { dx: 1, dy: 0, share: 7 / 16 },
    { dx: -1, dy: 1, share: 3 / 16 },
    { dx: 0, dy: 1, share: 5 / 16 },
    { dx: 1, dy: 1, share: 1 / 16 },
  ],
  sierraLite: [
    { dx: 1, dy: 0, share: 2 / 4 },
    { dx: -1, dy: 1, share: 1 / 4 },
    { dx: 0, dy: 1, share: 1 / 4 },
  ],
};

export interface DitherOptions {
  /** Colours such as "#ff8800". */
  palette: readonly string[];
  method?: keyof typeof METHODS;
  /** Runs every other row from right to left, which hides diagonal streaks. */
  serpentine?: boolean;
}

function nearest(colors: readonly Rgb[], color: Rgb): number {
  let best = 0;
  let least = Infinity;
  colors.forEach((candidate, index) => {
    const distance = difference(candidate, color);
    if (distance < least) {
      least = distance;
      best = index;
    }
  });
  return best;
}

/** The palette index of each pixel of a picture whose axes are y, x and channel. */
export function dither(picture: ReadonlyView3D<number, Uint8Array>, options: DitherOptions) {
  const { method = "floydSteinberg", serpentine = true } = options;
  const colors = options.palette.map(parseHex);
  const [height, width] = picture.shape;
  const work = Array3D.from(picture, { dtype: "float32" });
  const indexed = Array2D.zeros([height, width], { dtype: "uint8" });

  for (let y = 0; y < height; y++) {
    const row = work.sub(y);
    const direction = serpentine && y % 2 === 1 ? -1 : 1;
    for (let n = 0; n < width; n++) {
      const x = direction === 1 ? n : width - 1 - n;
      const wanted: Rgb = [toByte(row.get(x, 0)), toByte(row.get(x, 1)), toByte(row.get(x, 2))];
      const index = nearest(colors, wanted);
      indexed.set(y, x, index);

      for (const { dx, dy, share } of METHODS[method]) {
        const tx = x + dx * direction;
        const ty = y + dy;
        if (!indexed.contains(ty, tx)) continue;
        for (let channel = 0; channel < 3; channel++) {
          const error = wanted[channel] - colors[index][channel];
          work.set(ty, tx, channel, work.get(ty, tx, channel) + error * share);
        }
      }
    }
  }
  return indexed;
}
