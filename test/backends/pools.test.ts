// Pools at their limits: of address space, of memory, and of patience.
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import wabt from "wabt";
import { Workers } from "../../dist/src/threads/workers.js";
import { resultAfter } from "../npy/child.ts";

test.runIf(process.platform === "linux").each(["-v 4000000", "-d 1500000"])(
  "under ulimit %s, pools are smaller, and leave the program room",
  (limit) => {
    const script = `import { startThreads } from "rankwise/threads";
      const pools = await Promise.all([startThreads(64), startThreads(64)]);
      console.log(JSON.stringify([pools.map(({ reason }) => reason), new Uint8Array(2 ** 27).length]));`;
    const reason = expect.stringContaining("limit on memory");
    expect(resultAfter(`ulimit ${limit}`, script)).toEqual([[reason, reason], 2 ** 27]);
  },
);

test.each([1, 2])("with %i threads, the shared arenas that jobs have dropped do not pile up", (count) => {
  const script = `import { Arena, Array1D } from "rankwise";
    import { exp } from "rankwise/math";
    import { lastThreads, startThreads } from "rankwise/threads";
    await startThreads(${count});
    let peak = 0;
    for (let job = 0; job < 80; job++) {
      const a = Array1D.filled([2 ** 20], 2, { allocator: new Arena(2 ** 23, { shared: true }) });
      exp(a, { out: a });
      peak = Math.max(peak, process.memoryUsage.rss());
      await new Promise(setImmediate);
    }
    console.log(JSON.stringify([lastThreads(), peak]));`;
  const [threads, peak] = resultAfter("true", script);
  expect(threads).toBe(count);
  expect(peak).toBeLessThan(400 * 2 ** 20);
});

/** Its task sets word 0, and then counts word 1 down to 0. */
const COUNTDOWN = `(module (import "env" "memory" (memory 1 1 shared))
  (func (export "0") (param f64)
    (i32.atomic.store (i32.const 0) (i32.const 1))
    (loop $again (br_if $again (i32.ne (i32.atomic.rmw.sub (i32.const 4) (i32.const 1)) (i32.const 1))))))`;

/** Shares two parts between this thread and a worker. `whileBusy` runs once the worker is in the middle of its own. */
async function shareCountdown(steps, whileBusy) {
  const workers = new Workers();
  onTestFinished(() => workers.dismiss());
  const [[worker], assembler] = await Promise.all([once(process, "worker"), wabt(), workers.growTo(2)]);
  const module = new WebAssembly.Module(assembler.parseWat("", COUNTDOWN, { threads: true }).toBinary({}).buffer);
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const words = new Int32Array(memory.buffer).fill(steps, 1, 2);
  function own() {
    while (Atomics.wait(words, 0, 0, 1) !== "not-equal");
    whileBusy(worker);
  }
  return {
    isDone: workers.share({ module, memory, tasks: [own] }, 0, 2, [0]),
    left: words[1],
    loss: workers.loss?.message,
  };
}

test("a live worker is waited for, however long it takes", async () => {
  let now = 0;
  onTestFinished(() => void vi.restoreAllMocks());
  const hurry = () => void vi.spyOn(performance, "now").mockImplementation(() => (now += 1e6));
  expect(await shareCountdown(5e7, hurry)).toEqual({ isDone: true, left: 0, loss: undefined });
});

test("a worker that ends in the middle of a task is not waited for", async () => {
  const { isDone, loss } = await shareCountdown(2 ** 31 - 1, (worker) => void worker.terminate());
  expect([isDone, loss]).toEqual([false, expect.stringContaining("a worker was lost in the middle of a loop")]);
});
