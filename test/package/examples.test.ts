import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { IS_FULL } from "../support/mode.ts";
import { root } from "../support/project.ts";

const run = (...args) => execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" });
const start = (...args) => spawnSync(process.execPath, ["tools/start.js", ...args], { cwd: root, encoding: "utf8" });

test("npm start slices its own file, or a given one, and explains a wrong one", () => {
  expect(start().stdout).toMatch(/float32, shape 9 × 9 × 5[^]*View2D float32 \[9, 9\][^]*max 10,/);
  expect(start(`${root}test/npy/fixtures/version-2.npy`).stdout).toContain("min 2, max 22, mean 12, NaNs 0");
  expect(start(`${root}test/npy/fixtures/vector.npy`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("expected rank 3"),
  });
});

test.runIf(IS_FULL)("the examples type-check, their kernels compile, and each draws a picture", () => {
  rmSync(join(root, "examples/pictures"), { recursive: true, force: true });
  const output = run("tools/examples.js");
  expect(output).toMatch(/Step 400 of 400, by simd[^]*3 × 224 × 224[^]*snow/);
  // NumPy gives the same for the penguins.
  expect(output).toMatch(/342 of 344[^]*68\.8%, 19\.3%[^]*50\.27 × flipper[^]*R² = 0\.761[^]*\d+ regions/);
  expect(output).not.toContain("runs as written");
  for (const name of ["heat", "image", "terrain", "table", "scan"]) {
    expect(
      new Set(PNG.sync.read(readFileSync(join(root, `examples/pictures/${name}.png`))).data).size,
      name,
    ).toBeGreaterThan(50);
  }
  expect(run("node_modules/typescript-7/bin/tsc", "-p", "examples")).toBe("");
});
