// NumPy, from the Python that the variable PYTHON names.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Array1D, Array2D } from "rankwise";
import { writeNpz } from "rankwise/npy";
import { loadNpyComplex, saveNpy } from "rankwise/npy/node";
import { expect, test } from "vitest";
import { build, DTYPES } from "../support/arrays.ts";
import { temporaryFolder } from "../support/project.ts";

function python(cwd, script) {
  const output = execFileSync(process.env.PYTHON ?? "python3", ["-c", `import json, numpy as np\n${script}`], {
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

test("NumPy reads our complex and float16 files, and we read its complex ones", async () => {
  const folder = temporaryFolder();
  const re = Array2D.from([
    [1, 2],
    [3, 4],
  ]);
  await saveNpy(join(folder, "z.npy"), { re: re.transpose(), im: re });
  await saveNpy(join(folder, "half.npy"), Array1D.from([0.1, -60_010, 6e-8]), { float16: true });
  const agrees = python(
    folder,
    `
z, half = np.load("z.npy"), np.load("half.npy")
np.save("theirs.npy", np.asfortranarray(z).astype(">c8"))
wanted = np.array([0.1, -60010, 6e-8], "f2")
print(json.dumps([z.tolist() == [[1 + 1j, 3 + 2j], [2 + 3j, 4 + 4j]], half.dtype.name, half.tobytes() == wanted.tobytes()]))`,
  );
  expect(agrees).toEqual([true, "float16", true]);
  const theirs = await loadNpyComplex(join(folder, "theirs.npy"), Array2D, "float32");
  expect([theirs.re.toNested(), theirs.im.toNested()]).toEqual([re.transpose().toNested(), re.toNested()]);
});
