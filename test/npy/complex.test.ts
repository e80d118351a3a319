// Complex files and float16. test/external/python.test.ts has NumPy read and write them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Array1D, Array2D } from "rankwise";
import { readNpy, readNpyComplex, readNpz, writeNpy, writeNpz } from "rankwise/npy";
import { loadNpyComplex, saveNpy } from "rankwise/npy/node";
import { expect, test } from "vitest";
import { expectError, upTo } from "../support/arrays.ts";
import { temporaryFolder } from "../support/project.ts";

const pairOf = (shape, options, other = options) => ({
  re: Array2D.generate(shape, (i, j) => i + j / 4, options),
  im: Array2D.generate(shape, (i, j) => -i * j - 1, other),
});
const isSame = (a, b) => a.re.equals(b.re) && a.im.equals(b.im);

test("a pair comes back from bytes, an archive and a file of many pieces, in either order", async () => {
  const path = join(temporaryFolder(), "z.npy");
  for (const [pair, dtype] of [
    [pairOf([2, 3], { dtype: "float32" }), "float32"],
    [pairOf([2, 3], { order: "fortran" }, { dtype: "int16" }), "float64"],
    [pairOf([0, 3]), "float64"],
    [pairOf([1100, 1000], { order: "fortran" }, {}), "float64"],
  ]) {
    await saveNpy(path, pair);
    expect(readFileSync(path).equals(writeNpy(pair))).toBe(true);
    const all = [
      readNpyComplex(writeNpy(pair), Array2D, dtype),
      readNpz(writeNpz({ pair })).complex("pair", Array2D),
      await loadNpyComplex(path, Array2D),
    ];
    for (const it of all) expect([it.im.dtype, isSame(it, pair)]).toEqual([dtype, true]);
  }
});

test("a real file and a complex one are not taken for each other", () => {
  const pair = pairOf([2, 3]);
  expectError(() => readNpy(writeNpy(pair), Array2D), "UNSUPPORTED_DTYPE", "readNpyComplex");
  expectError(() => readNpyComplex(writeNpy(pair.re), Array2D), "DTYPE_MISMATCH", "expected complex");
  expectError(() => readNpyComplex(writeNpy(pair), Array2D, "float32"), "DTYPE_MISMATCH");
  expectError(() => readNpyComplex(writeNpy(pair), Array1D), "RANK_MISMATCH");
  expectError(() => readNpyComplex(writeNpy(pair).subarray(0, 200), Array2D), "INVALID_FILE");
  expectError(() => writeNpy({ re: pair.re, im: pair.im.transpose() }), "SHAPE_MISMATCH");
});

test("every float16 is written as itself, and what lies between goes to the nearest or the even one", () => {
  const file = writeNpy(Array1D.zeros([0x7c01]), { float16: true });
  const bitsOf = (bytes) => [...new Uint16Array(bytes.buffer, 128)];
  new Uint16Array(file.buffer, 128).set(upTo(0x7c01));
  const halves = readNpy(file, Array1D).toNested();
  const written = (values) => bitsOf(writeNpy(Array1D.from(values), { float16: true })).join();
  const between = (share) => upTo(0x7bff).map((n) => halves[n] + share * (halves[n + 1] - halves[n]));
  expect(written(halves)).toBe(upTo(0x7c01).join());
  expect(written(between(0.5))).toBe(
    upTo(0x7bff)
      .map((n) => n + (n % 2))
      .join(),
  );
  expect(written(between(0.5 + 1e-9))).toBe(
    upTo(0x7bff)
      .map((n) => n + 1)
      .join(),
  );
  expect(written([-0, NaN, 65519, -Infinity])).toBe([0x8000, 0x7e00, 0x7bff, 0xfc00].join());
  expectError(() => written([1, -65520]), "DTYPE_MISMATCH", "float16 cannot hold -65520");
  expect([Array1D.from([1.1])].map(writeNpy)).toEqual([writeNpy(Array1D.from([1.1]))]);
});
