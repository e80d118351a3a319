// Workers on a shared arena, and the memory that a slice of a large file takes.
import { once } from "node:events";
import { rmSync, truncateSync, writeFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { Arena, Array3D, range } from "rankwise";
import { toMessage } from "rankwise/interop";
import { writeNpy } from "rankwise/npy";
import { loadNpySlice } from "rankwise/npy/node";
import { checksum, compare, rowsOf, sampled } from "../harness.js";
import { scratch } from "../paths.js";
import { bundle } from "../project.js";

async function workers() {
  const kernels = bundle("../.cache/bench/project/kernels/loops.ts");
  const { smooth } = await import(kernels);
  const allocator = new Arena(60e6, { shared: true });
  const u = Array3D.wrap(sampled(Float64Array, 128 ** 3), [128, 128, 128]).clone({ allocator });
  const [alone, together] = [0, 0].map(() => Array3D.zeros(u.shape, { allocator }));
  const turns = new Int32Array(new SharedArrayBuffer(12));
  const threads = [range(0, 65), range(63, 128)].map((planes, n) => {
    const parts = [together, u].map((array) => toMessage(array.slice(planes, range(), range())).message);
    return new Worker(new URL("../stencil-worker.js", import.meta.url), {
      workerData: { kernels, parts, turns, me: n + 1 },
    });
  });
  await Promise.all(threads.map((thread) => once(thread, "message")));
  const both = () => {
    const done = Atomics.add(turns, 0, 1);
    Atomics.notify(turns, 0);
    for (const me of [1, 2]) Atomics.wait(turns, me, done);
  };
  const rows = compare("Workers: 27-point stencil, 128³ float64", {
    "one thread": { run: () => smooth(alone, u, 0.1), result: () => checksum(alone.data) },
    "two workers": { run: both, result: () => checksum(together.data) },
  });
  await Promise.all(threads.map((thread) => thread.terminate()));
  return rows;
}

async function plane() {
  const path = `${scratch}volume.npy`;
  const header = Buffer.from(writeNpy(Array3D.zeros([0, 1024, 1024], { dtype: "float32" }))).toString("latin1");
  writeFileSync(path, header.replace("(0, 1024, 1024), }   ", "(1024, 1024, 1024), }"), "latin1");
  truncateSync(path, header.length + 2 ** 32);
  for (let n = 0; n < 3; n++) globalThis.gc();
  const before = process.memoryUsage().arrayBuffers;
  const { data } = await loadNpySlice(path, [range(), 500, range()]);
  const taken = process.memoryUsage().arrayBuffers - before;
  rmSync(path);
  return rowsOf(
    "Memory of one plane of a 4 GiB file",
    { "the plane": data.byteLength, loadNpySlice: taken },
    { loadNpySlice: 2 },
    "MB",
    1e-6,
  );
}

export default async function* () {
  yield await plane();
  yield await workers();
}
