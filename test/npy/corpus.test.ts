// Other projects' files are not part of this one. These tests run where a folder of them lies beside the checkout.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Array1D } from "rankwise";
import { inspectNpy, readNpy, readNpyScalar } from "rankwise/npy";
import { expect, test } from "vitest";
import { arrayClass } from "../support/arrays.ts";
import { root } from "../support/project.ts";

const read = (name) => readFileSync(join(root, "../shared/npy", name));

function load(bytes) {
  const { dtype, shape } = inspectNpy(bytes);
  const array =
    shape.length === 0
      ? Array1D.filled([1], readNpyScalar(bytes), { dtype })
      : readNpy(bytes, arrayClass(Math.min(shape.length, 8)));
  return {
    dtype: array.dtype,
    shape,
    sha256: createHash("sha256")
      .update(array.clone({ order: "c" }).data)
      .digest("hex"),
  };
}

test.runIf(existsSync(join(root, "../shared/npy")))(
  "every .npy file of the corpus gives NumPy's values, or its refusal",
  () => {
    const files = Object.entries(JSON.parse(read("expected.json"))).filter(([name]) => name.endsWith(".npy"));
    expect(files.length).toBeGreaterThan(30);
    for (const [name, { refuse, dtype, shape, sha256 }] of files) {
      if (refuse) expect(() => load(read(name)), name).toThrow(refuse);
      else expect(load(read(name)), name).toEqual({ dtype, shape, sha256 });
    }
  },
);
