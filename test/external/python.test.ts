// NumPy and Python's zarr, from the Python that the variable PYTHON names.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import FileSystemStore from "@zarrita/storage/fs";
import { Array2D, Array3D, range } from "rankwise";
import { writeNpz } from "rankwise/npy";
import { saveNpy } from "rankwise/npy/node";
import { readZarr, writeZarr } from "rankwise/zarr";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { build, DTYPES } from "../support/arrays.ts";
import { temporaryFolder } from "../support/project.ts";

function python(cwd, script) {
  const output = execFileSync(process.env.PYTHON ?? "python3", ["-c", `import json, numpy as np, zarr\n${script}`], {
    cwd,
    encoding: "utf8",
  });
  return output && JSON.parse(output);
}

test("NumPy reads every dtype and order, from .npy and from both kinds of .npz", async () => {
  const folder = temporaryFolder();
  const orders = { c: "c", fortran: "fortran", général: { ordering: [1, 2, 0], ascending: [false, true, false] } };
  const arrays = {};
  for (const dtype of DTYPES.filter((it) => it !== "generic")) {
    for (const [name, order] of Object.entries(orders))
      arrays[`${dtype} ${name}`] = build({ dtype, shape: [2, 3, 4], bases: [1, 0, -1], order });
  }
  arrays.empty = Array2D.zeros([0, 3]);
  for (const [name, array] of Object.entries(arrays)) await saveNpy(join(folder, `${name}.npy`), array);
  for (const compress of [false, true]) writeFileSync(join(folder, `${compress}.npz`), writeNpz(arrays, { compress }));

  const read = python(
    folder,
    `
describe = lambda a: [a.dtype.name, a.shape, [str(int(x)) for x in a.ravel()]]
stored, deflated = np.load("false.npz"), np.load("true.npz")
print(json.dumps({n: [describe(a) for a in (stored[n], deflated[n], np.load(n + ".npy"))] for n in stored.files}))`,
  );
  const describe = (a) => [
    a.dtype.replace("clamped", ""),
    a.shape,
    Array.from(a.values(), (value) => String(BigInt(value))),
  ];
  expect(read).toEqual(
    Object.fromEntries(Object.entries(arrays).map(([name, a]) => [name, Array(3).fill(describe(a))])),
  );
});

test.each([
  ["version 3, with its default compressor", 'dtype="f4"'],
  ["version 2, in Fortran order, uncompressed", 'dtype="<i2", zarr_format=2, order="F", compressors=None'],
  ["version 2, big-endian", 'dtype=">f8", zarr_format=2, compressors=None'],
])("a store of Python's in %s is read and written", async (_, options) => {
  const folder = temporaryFolder();
  python(
    folder,
    `zarr.create_array("a.zarr", shape=(5, 7, 6), chunks=(2, 3, 4), ${options})[:] = np.arange(210).reshape(5, 7, 6)`,
  );
  const stored = await zarr.open(new FileSystemStore(join(folder, "a.zarr")), { kind: "array" });
  const mirror = Array3D.generate([5, 7, 6], (i, j, k) => 42 * i + 6 * j + k);
  const selectors = [range(4, 0, -1), 3, range(1, 6, 2)];
  expect((await readZarr(stored, selectors)).toNested()).toEqual(mirror.slice(...selectors).toNested());

  const source = Array2D.generate([3, 4], (i, j) => -10 * i - j - 1).transpose();
  await writeZarr(stored, selectors, source);
  mirror.slice(...selectors).assign(source);
  expect(python(folder, 'print(json.dumps(zarr.open_array("a.zarr")[:].tolist()))')).toEqual(mirror.toNested());
});

test("Python reads a store that was made here", async () => {
  const folder = temporaryFolder();
  const codecs = [{ name: "bytes", configuration: { endian: "little" } }];
  const options = { shape: [5, 4], chunkShape: [2, 3], dtype: "int32", fillValue: 0, codecs };
  const stored = await zarr.create(new FileSystemStore(join(folder, "a.zarr")), options);
  const source = Array2D.generate([5, 4], (i, j) => 10 * i - j).flip(1);
  await writeZarr(stored, [range(), range()], source);
  expect(python(folder, 'print(json.dumps(zarr.open_array("a.zarr")[:].tolist()))')).toEqual(source.toNested());
});
