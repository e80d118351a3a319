import { Array1D, Array2D, Array3D, range } from "rankwise";
import { readZarr, walkZarr, writeZarr } from "rankwise/zarr";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { createRandom } from "../support/random.ts";
import { arrayClass, valueOf } from "../support/arrays.ts";

const create = (dtype, more = {}) =>
  zarr.create(zarr.root(new Map()), { shape: [7, 9, 5], chunkShape: [3, 4, 5], dtype, ...more });
const transposed = {
  codecs: [
    { name: "transpose", configuration: { order: [2, 1, 0] } },
    { name: "bytes", configuration: { endian: "little" } },
  ],
};

test.each([["float64"], ["int64"], ["bool"], ["int16", transposed]])(
  "a store of %s follows an array through random writes",
  async (dtype, more) => {
    const { between, pick } = createRandom(dtype.length);
    const [stored, mirror] = [await create(dtype, more), Array3D.zeros([7, 9, 5], { dtype })];
    let next = 0;
    for (let round = 0; round < 40; round++) {
      const selectors = mirror.shape.map((extent, axis) => {
        const ranges = [
          range(),
          range.stride(-1),
          range(between(0, 3), extent, pick([1, 2, 5])),
          range(extent - 1, between(0, 4), -2),
        ];
        return pick(axis === round % 3 ? ranges : [...ranges, between(0, extent - 1)]);
      });
      const part = mirror.slice(...selectors);
      const source = arrayClass(part.rank)
        .generate(part.shape, () => valueOf(dtype, next++), { dtype, order: "fortran" })
        .flip(0);
      await writeZarr(stored, selectors, source);
      part.assign(source);
      expect((await readZarr(stored, [range(), range(), range()])).toNested()).toEqual(mirror.toNested());
      expect((await readZarr(stored, selectors)).toNested()).toEqual(part.toNested());

      const walked = arrayClass(part.rank).filled(part.shape, undefined, { dtype: "generic" });
      for await (const block of walkZarr(stored, selectors)) walked.slice(...block.extents).assign(block);
      expect(walked.toNested()).toEqual(part.toNested());
    }
    expect(await readZarr(stored, [6, 8, 4])).toBe(mirror.get(6, 8, 4));
  },
);

test("a walk holds a chunk at a time, reports progress, and stops on abort", async () => {
  const stored = await create("uint8");
  const controller = new AbortController();
  const [sizes, progress] = [[], []];
  const walk = async () => {
    const onProgress = (done, total) => progress.push([done, total]) === 3 && controller.abort(new Error("enough"));
    for await (const block of walkZarr(stored, [range(), range(), 0], { signal: controller.signal, onProgress }))
      sizes.push(block.size);
  };
  await expect(walk()).rejects.toThrow("enough");
  expect([sizes, progress]).toEqual([
    [12, 12, 3],
    [
      [1, 9],
      [2, 9],
      [3, 9],
    ],
  ]);
});

test("bad input is refused before anything is written", async () => {
  const stored = await create("float32");
  const { size } = stored.store;
  const cases = [
    [() => writeZarr(stored, [0, range(), range()], Array2D.zeros([5, 9])), "SHAPE_MISMATCH"],
    [() => writeZarr(stored, [0, 0, range()], Array1D.zeros([5], { dtype: "bool" })), "DTYPE_MISMATCH"],
    [() => writeZarr(stored, [0, 0, range(0, 6)], Array1D.zeros([6])), "RANGE_OUT_OF_BOUNDS"],
    [() => readZarr(stored, [0, 0]), "RANK_MISMATCH"],
    [() => readZarr("a.zarr", [0]), "INVALID_ARGUMENT"],
  ];
  for (const [action, code] of cases) await expect(action()).rejects.toMatchObject({ code });
  expect(stored.store.size).toBe(size);
});
