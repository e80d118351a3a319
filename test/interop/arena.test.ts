import { Arena, Array1D, lastBackend } from "rankwise";
import { fromMessage, toMessage } from "rankwise/interop";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../kernels/harness.ts";
import { resultAfter } from "../npy/child.ts";

test.runIf(process.platform === "linux")("an arena works where the system refuses WebAssembly's address space", () => {
  const script = `import { Arena, Array1D } from "rankwise";
    import { fromMessage, toMessage } from "rankwise/interop";
    console.log(JSON.stringify([false, true].map((shared) => {
      const a = Array1D.filled([2], 7, { allocator: new Arena(1024, { shared }) });
      fromMessage(structuredClone(toMessage(a).message), Array1D).set(0, 1);
      return a.toNested();
    })));`;
  expect(resultAfter("ulimit -v 4000000", script)).toEqual([
    [7, 7],
    [1, 7],
  ]);
});

test("kernels know a shared arena's arrays that arrive after another shared memory grew", async () => {
  const { project, compiled } = await compile(`import type { View1D } from "rankwise";
    export function halve(out: View1D<number, Float64Array>, a: View1D<number, Float64Array>) {
      for (let i = 0; i < a.size; i++) out.set(i, a.get(i) / 2);
    }`);
  onTestFinished(project.remove);
  const allocator = new Arena(1 << 20, { shared: true });
  const arrays = [0, 6].map((value) => Array1D.filled([20_000], value, { allocator }));
  const other = new WebAssembly.Memory({ initial: 1, maximum: 4, shared: true });
  const [out, a] = arrays.map((array) => {
    other.grow(1);
    return fromMessage(structuredClone(toMessage(array).message), Array1D);
  });
  compiled.halve(out, a);
  expect([lastBackend(), arrays[0].get(19_999)]).toEqual(["simd", 3]);
});
