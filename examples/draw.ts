// What the examples share: saving a picture.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";
import type { ReadonlyView3D } from "rankwise";

const folder = new URL("pictures/", import.meta.url);

/** Saves height × width × RGBA bytes as examples/pictures/NAME.png. */
export function draw(name: string, pixels: ReadonlyView3D<number, Uint8Array>): void {
  const [height, width] = pixels.shape;
  const png = new PNG({ width, height });
  png.data.set(pixels.clone({ order: "c" }).data);
  const path = fileURLToPath(new URL(`${name}.png`, folder));
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, PNG.sync.write(png));
  console.log(`Drew ${path}`);
}
