// Chromium, on a page whose policy forbids eval.
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { KERNELS } from "../backends/kernels.ts";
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

const THREADED = `import { Arena, Array2D, lastBackend } from "rankwise";
  import { lastThreads, startThreads } from "rankwise/threads";
  import { smooth } from "./src/arrays/kernels/test.ts";
  import { smooth as asWritten } from "./src/test.kernel.ts";

  const { size, reason = "" } = await startThreads(2);
  const allocator = new Arena(1 << 23, { shared: crossOriginIsolated });
  const a = Array2D.generate([700, 500], (i, j) => (i * j) % 19, { allocator });
  const [out, expected] = [Array2D.zeros([700, 500], { allocator }), Array2D.zeros([700, 500])];
  asWritten(expected, a);
  for (let round = 0; round < 20; round++) smooth(out.fill(0), a);
  const own = [size, reason, lastBackend(), lastThreads(), out.equals(expected)];
  if (globalThis.document) {
    new Worker("/page.js", { type: "module" }).onmessage = ({ data }) => (document.title = JSON.stringify([own, data]));
  } else postMessage(own);`;

const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
const alone = (reason) => [1, expect.stringContaining(reason), "simd", 1, true];

test.each([
  ["is cross-origin isolated", ISOLATED, [2, "", "simd", 2, true]],
  ["is not isolated", {}, alone("cross-origin isolated")],
  [
    "forbids workers from blobs",
    { ...ISOLATED, "Content-Security-Policy": "worker-src 'self'" },
    alone("could not start"),
  ],
])("threads, and code built for native, on a page that %s and in its worker", async (_, headers, expected) => {
  const { project } = await compile(KERNELS, { native: true });
  onTestFinished(project.remove);
  const stdin = { contents: THREADED, resolveDir: project.folder };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  const { page, errors, visit } = await openPage((request, response) => {
    const isScript = request.url === "/page.js";
    response.writeHead(200, { "Content-Type": isScript ? "text/javascript" : "text/html", ...headers });
    response.end(isScript ? text : '<!doctype html><script type="module" src="/page.js"></script>');
  });
  await visit("");
  await expect.poll(() => page.title(), { timeout: 60_000 }).not.toBe("");
  expect(errors).toEqual([]);
  expect(JSON.parse(await page.title())).toEqual([expected, expected]);
});
