// Chromium, on a page whose policy forbids eval.
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../kernels/harness.ts";
import { openPage } from "../support/browser.ts";

const KERNEL = `import type { View2D } from "rankwise";
  export function halve(a: View2D<number, Float32Array>) {
    for (let i = 0; i < a.shape[0]; i++) for (let j = 0; j < a.shape[1]; j++) a[i][j] = a[i][j] / 2 + j;
  }`;

const PAGE = `import { Arena, Array2D, Array3D, indices, lastBackend, range } from "rankwise";
  import { fromImageData, toImageData } from "rankwise/interop";
  import { add, identity, matmul, sum } from "rankwise/math";
  import { readNpz, writeNpz } from "rankwise/npy";
  import { halve } from "./src/arrays/kernels/test.ts";

  let evaluates = true;
  try { (0, eval)("1"); } catch { evaluates = false; }

  const picture = Array3D.generate([3, 5, 4], (y, x, c) => (c === 3 ? 255 : 50 * y + 10 * x + c), { dtype: "uint8" });
  const context = Object.assign(document.createElement("canvas"), { width: 5, height: 3 }).getContext("2d");
  context.putImageData(toImageData(picture.flip(1), ImageData), 0, 0);

  const grid = Array2D.filled([100, 100], 8, { dtype: "float32", allocator: new Arena(1 << 16) });
  halve(grid);
  const kernel = [grid.get(99, 99), lastBackend()];
  document.title = JSON.stringify({
    evaluates,
    core: picture[indices[2][range][1]].toNested(),
    math: sum(add(matmul(grid, identity(100)), 1)),
    npz: readNpz(writeNpz({ picture }, { compress: true })).array("picture", Array3D).equals(picture),
    canvas: fromImageData(context.getImageData(0, 0, 5, 3)).flip(1).equals(picture),
    kernel,
  });`;

test.each([
  ["script-src 'self' 'wasm-unsafe-eval'", "simd"],
  ["script-src 'self'", "javascript"],
])("everything works under %s", async (policy, backend) => {
  const { project } = await compile(KERNEL);
  onTestFinished(project.remove);
  const stdin = { contents: PAGE, resolveDir: project.folder };
  const [{ text }] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
  }).outputFiles;
  const { page, errors, visit } = await openPage((request, response) => {
    const isScript = request.url === "/page.js";
    response.writeHead(200, {
      "Content-Type": isScript ? "text/javascript" : "text/html",
      "Content-Security-Policy": policy,
    });
    response.end(isScript ? text : '<!doctype html><script type="module" src="/page.js"></script>');
  });
  await visit("");
  expect(errors).toEqual([]);
  expect(JSON.parse(await page.title())).toEqual({
    evaluates: false,
    core: [101, 111, 121, 131, 141],
    math: 545_000,
    npz: true,
    canvas: true,
    kernel: [103, backend],
  });
});
