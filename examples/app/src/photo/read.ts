import { Array2D } from "rankwise";

/** The pixels of a picture file, a row at a time, with four channels for each. */
export async function readPhoto(file: Blob): Promise<Array2D<number, Uint8ClampedArray>> {
  const bitmap = await createImageBitmap(file);
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext("2d")!;
  context.drawImage(bitmap, 0, 0);
  return Array2D.wrap(context.getImageData(0, 0, width, height).data, [height, 4 * width]);
}
