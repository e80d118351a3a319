import {
  chmodSync,
  closeSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { Array1D, Array2D, Array3D, range } from "rankwise";
import { readNpy, writeNpy } from "rankwise/npy";
import { inspectNpyFile, loadNpy, loadNpySlice, loadNpz, saveNpy, saveNpz } from "rankwise/npy/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { createRandom } from "../support/random.ts";
import { fixture, npyFile } from "../support/npy.ts";
import { IS_FULL } from "../support/mode.ts";
import { temporaryFolder } from "../support/project.ts";

const volume = (order) => Array3D.generate([70, 90, 100], (i, j, k) => i * 1e6 + j * 1e3 + k, { order });

async function spyOnFiles(method) {
  const handle = await open(new URL(import.meta.url));
  await handle.close();
  const spy = vi.spyOn(Object.getPrototypeOf(handle), method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test("saving gives the bytes of writeNpy, and loading the same array", async () => {
  const path = join(temporaryFolder(), "a.npy");
  for (const view of [volume("c"), volume("fortran"), volume("c").flip(1), Array3D.zeros([2, 0, 1])]) {
    await saveNpy(path, view);
    expect(Buffer.compare(readFileSync(path), writeNpy(view))).toBe(0);
    expect((await loadNpy(path, Array3D, "float64")).equals(view)).toBe(true);
  }
  await expect(loadNpy(path, Array2D)).rejects.toMatchObject({ code: "RANK_MISMATCH" });
  await saveNpz(path, { a: Array1D.from([4]) }, { compress: true });
  expect((await loadNpz(path)).array("a", Array1D).get(0)).toBe(4);
  await expect(inspectNpyFile(path)).rejects.toMatchObject({ code: "INVALID_FILE" });
});

test.each(["c", "fortran"])("any slice of a file in %s order is that of the array", async (order) => {
  const { between, pick } = createRandom(3);
  const [path, whole] = [join(temporaryFolder(), "a.npy"), volume(order)];
  await saveNpy(path, whole);
  for (let round = 0; round < 40; round++) {
    const selectors = whole.shape.map((extent) => {
      const [low, high] = [between(0, 40), between(30, extent - 1)];
      return pick([low, range(), range(low, high, pick([1, 3, 17])), range(high, low, pick([-1, -20]))]);
    });
    const [loaded, expected] = [await loadNpySlice(path, selectors), whole.slice(...selectors)];
    expect(
      typeof expected === "number" ? loaded === expected : loaded.equals(expected),
      selectors.map((it) => it.toString()).join(),
    ).toBe(true);
  }
  await expect(loadNpySlice(path, [70, 0, 0])).rejects.toThrow("index 70 on axis 0 is outside [0, 70)");
  await expect(loadNpySlice(path, [0, 0])).rejects.toMatchObject({ code: "RANK_MISMATCH" });
});

test.each(["f2-big-fortran", "i8-big-fortran", "b1-little-c"])("%s loads whole and in part", async (name) => {
  const path = new URL(`fixtures/${name}.npy`, import.meta.url);
  const expected = readNpy(fixture(`${name}.npy`), Array2D);
  expect((await loadNpy(path, Array2D)).toNested()).toEqual(expected.toNested());
  expect((await loadNpySlice(path, [1, range().stride(-1)])).toNested()).toEqual(expected.sub(1).flip(0).toNested());
});

/** A file of bytes that are 0 but for a 7 at the end. It takes no room on most file systems. */
function sparseFile(shape) {
  const path = join(temporaryFolder(), "large.npy");
  const header = npyFile(`{'descr':'|u1','fortran_order':False,'shape':(${shape})}`);
  const size = header.length + shape.reduce((a, b) => a * b);
  const file = openSync(path, "w");
  writeSync(file, header);
  ftruncateSync(file, size);
  writeSync(file, Uint8Array.of(7), 0, 1, size - 1);
  closeSync(file);
  return path;
}

test("a plane of a 4 GiB volume reads only the plane", async () => {
  const path = sparseFile([1024, 2048, 2048]);
  const reads = await spyOnFiles("read");
  const plane = await loadNpySlice(path, [range(), 2047, range()], "uint8");
  expect([plane.shape, plane.get(1023, 2047)]).toEqual([[1024, 2048], 7]);
  expect(reads.mock.calls.reduce((sum, [, , length]) => sum + length, 0)).toBeLessThan(plane.size + 200);
});

test.runIf(IS_FULL)("a file past 2 GiB loads", async () => {
  const loaded = await loadNpy(sparseFile([1025, 2 ** 21]), Array2D);
  expect([loaded.size > 2 ** 31, loaded.get(1024, 2 ** 21 - 1)]).toEqual([true, 7]);
});

test("a failed save leaves the old file whole, and a good one keeps links and permissions", async () => {
  const folder = temporaryFolder();
  const [path, link] = [join(folder, "a.npy"), join(folder, "link.npy")];
  writeFileSync(path, "old");
  chmodSync(path, 0o600);
  symlinkSync(path, link);
  await expect(saveNpy(path, Array1D.wrap(["x"], [1]))).rejects.toMatchObject({ code: "UNSUPPORTED_DTYPE" });
  (await spyOnFiles("sync")).mockRejectedValueOnce(new Error("no space left"));
  await expect(saveNpy(link, volume("c"))).rejects.toThrow("no space left");
  expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["old", ["a.npy", "link.npy"]]);
  await saveNpy(link, Array1D.zeros([1]));
  expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777, statSync(path).size]).toEqual([
    true,
    0o600,
    136,
  ]);
});
