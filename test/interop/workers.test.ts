import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { Arena, Array1D, Array2D, range, View2D } from "rankwise";
import { fromMessage, toMessage } from "rankwise/interop";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../kernels/harness.ts";
import { expectError } from "../support/arrays.ts";

const KERNEL = `import type { View2D } from "rankwise";
  export function relax(next: View2D<number, Float64Array>, u: View2D<number, Float64Array>) {
    for (let i = 1; i < u.shape[0] - 1; i++) for (let j = 1; j < u.shape[1] - 1; j++)
      next.set(i, j, (u.get(i - 1, j) + u.get(i + 1, j) + u.get(i, j - 1) + u.get(i, j + 1)) / 4.1);
  }`;

// The two arrays come in separate messages, and must still be seen to lie in one arena.
const WORKER = `import { parentPort, workerData } from "node:worker_threads";
  import { lastBackend, View2D } from "rankwise";
  import { fromMessage } from "rankwise/interop";
  import { relax } from "./build/dist/compiled.js";
  parentPort.once("message", (u) => {
    relax(fromMessage(workerData, View2D), fromMessage(u, View2D));
    parentPort.postMessage(lastBackend());
  });`;

test("two workers on the halves of a shared arena give the bits of one thread", async () => {
  const { project, source } = await compile(KERNEL, {}, { "worker.js": WORKER });
  onTestFinished(project.remove);
  const allocator = new Arena(1 << 20, { shared: true });
  const u = Array2D.generate([200, 203], (i, j) => Math.sin(i * j), { allocator });
  const [next, expected] = [Array2D.zeros(u.shape, { allocator }), Array2D.zeros(u.shape)];
  source.relax(expected, u);
  const backends = [range(0, 101), range(99, 200)].map(async (rows) => {
    const half = (array) => toMessage(array.slice(rows, range())).message;
    const worker = new Worker(project.path("worker.js"), { workerData: half(next) });
    worker.postMessage(half(u));
    return (await once(worker, "message"))[0];
  });
  expect(await Promise.all(backends)).toEqual(["simd", "simd"]);
  expect(next.equals(expected)).toBe(true);
});

test("an array in an unshared arena is sent alone, and the arena stays", () => {
  const a = Array1D.filled([3], 5, { allocator: new Arena(1 << 20) });
  const { message, transfer } = toMessage(a, { transfer: true });
  const received = fromMessage(structuredClone(message, { transfer }), Array1D);
  expect([received.data.buffer.byteLength, received.get(2), a.get(2)]).toEqual([24, 5, 5]);
  expectError(() => fromMessage(toMessage(a.flip(0)).message, Array1D), "INVALID_ARGUMENT", "the message holds a view");
});

test.each(["float64", "generic"])("a message of %s holds the elements of its view, and no others", (dtype) => {
  const grid = Array2D.generate([4, 5], (i, j) => 10 * i + j, { dtype });
  const repeated = View2D.wrap(grid.storage, { shape: [1000, 2], strides: [0, 5], offset: 1, dtype });
  const windows = View2D.wrap(grid.storage, { shape: [10, 2], strides: [1, 1], offset: 3, dtype });
  for (const [view, length] of [
    [grid.slice(range(1, 2), range()), 5],
    [grid.slice(range(), range(2, 3)).reindex(1), 4],
    [grid.slice(range(3, -1, -2), range(1, 4)).transpose(), 6],
    [grid.slice(range(1, 3), range()).flip(0).transpose(), 10],
    [grid.slice(range(1, 1), range()), 0],
    [repeated, 2],
    [windows, 11],
  ]) {
    const { message, transfer } = toMessage(view, { transfer: true });
    const received = fromMessage(structuredClone(message, { transfer }), View2D, dtype);
    const { storage } = received;
    expect(dtype === "generic" ? storage.length : storage.buffer.byteLength / 8).toBe(length);
    expect([received.toNested(), received.bases]).toEqual([view.toNested(), view.bases]);
  }
});
