import { Image } from "./arrays/index.js";

const WEIGHTS = [1, 4, 6, 4, 1] as const;

/** A 5×5 Gaussian blur. It leaves a border of two pixels alone. */
export function blur(out: Image.View, image: Image.ReadonlyView): void {
  for (let y = 2; y < image.sizes.y - 2; y++) {
    for (let x = 2; x < image.sizes.x - 2; x++) {
      for (let channel = 0; channel < 3; channel++) {
        let sum = 0;
        for (let dy = 0; dy < 5; dy++)
          for (let dx = 0; dx < 5; dx++)
            sum += WEIGHTS[dy]! * WEIGHTS[dx]! * image.get(y + dy - 2, x + dx - 2, channel);
        out.set(y, x, channel, sum >> 8);
      }
    }
  }
}

/** The steepness of the green channel, as grey. */
export function edges(out: Image.View, image: Image.ReadonlyView): void {
  const green = (y: number, x: number): number => image.get(y, x, Image.channel.g);
  for (let y = 1; y < image.sizes.y - 1; y++) {
    for (let x = 1; x < image.sizes.x - 1; x++) {
      const steepness = Math.sqrt((green(y + 1, x) - green(y - 1, x)) ** 2 + (green(y, x + 1) - green(y, x - 1)) ** 2);
      for (let channel = 0; channel < 3; channel++) out.set(y, x, channel, Math.min(255, 4 * steepness));
    }
  }
}
