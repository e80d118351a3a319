// Other projects' files are not part of this one. These tests run where a folder of them lies beside the checkout.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Array1D } from "rankwise";
import { inspectNpy, readNpy, readNpyScalar, readNpz } from "rankwise/npy";
import { expect, test } from "vitest";
import { arrayClass } from "../support/arrays.ts";
import { root } from "../support/project.ts";

const read = (name) => readFileSync(join(root, "../shared/npy", name));

function summary({ dtype, shape }, scalar, array) {
  const loaded =
    shape.length === 0 ? Array1D.filled([1], scalar(), { dtype }) : array(arrayClass(Math.min(shape.length, 8)));
  return {
    dtype: loaded.dtype,
    shape,
    sha256: createHash("sha256")
      .update(loaded.clone({ order: "c" }).data)
      .digest("hex"),
  };
}

function expectOutcome(name, load, { refuse, dtype, shape, sha256 }) {
  if (refuse) expect(load, name).toThrow(refuse);
  else expect(load(), name).toEqual({ dtype, shape, sha256 });
}

test.runIf(existsSync(join(root, "../shared/npy")))(
  "every file of the corpus gives NumPy's values, or its refusal",
  () => {
    const files = Object.entries(JSON.parse(read("expected.json")));
    expect(files.length).toBeGreaterThan(40);
    for (const [file, expected] of files) {
      const bytes = read(file);
      if (!expected.members) {
        expectOutcome(
          file,
          () =>
            summary(
              inspectNpy(bytes),
              () => readNpyScalar(bytes),
              (Class) => readNpy(bytes, Class),
            ),
          expected,
        );
        continue;
      }
      const archive = readNpz(bytes);
      expect(archive.names).toEqual(Object.keys(expected.members));
      for (const name of archive.names) {
        const load = () =>
          summary(
            archive.inspect(name),
            () => archive.scalar(name),
            (Class) => archive.array(name, Class),
          );
        expectOutcome(`${file} ${name}`, load, expected.members[name]);
      }
    }
  },
);
