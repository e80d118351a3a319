// Loads a 3-D .npy file into generated classes, slices it, and loops over the slice.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readNpy } from "rankwise/npy";
import { Array3D, indices, range, type ReadonlyView2D } from "./arrays/index.js";

type Element = number | bigint | boolean;

function summarise(plane: ReadonlyView2D<Element>): string {
  const [rows, columns] = plane.shape;
  let [min, max, sum, count] = [Infinity, -Infinity, 0, 0];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const value = Number(plane.get(i, j));
      if (Number.isNaN(value)) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
      sum += value;
      count++;
    }
  }
  const [low, high, mean] = [min, max, sum / count].map((value) => +value.toPrecision(6));
  return `min ${low}, max ${high}, mean ${mean}, NaNs ${plane.size - count}`;
}

function show(path: string): void {
  const volume = readNpy(readFileSync(path), Array3D);
  console.log(`${path}: ${volume.dtype}, shape ${volume.shape.join(" × ")}`);
  if (volume.size === 0) return console.log("It has no elements to slice.");

  const middle = volume.shape[2] >> 1;
  const plane = volume[indices[range][range][middle]]; // A View2D, with no copy.
  console.log(`\nvolume[indices[range][range][${middle}]] is a`, plane);
  console.log(`\n${summarise(plane)}`);
}

const path = process.argv[2] ?? fileURLToPath(new URL("../ripple.npy", import.meta.url));
try {
  show(path);
} catch (error) {
  console.error(`Cannot show ${path}: ${(error as Error).message}`);
  process.exitCode = 1;
}
