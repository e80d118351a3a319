// Calls a kernel as machine code. Each way gives how many threads have run it, or 0 if it cannot run so.

import type { TypedArray } from "../../runtime/dtype.js";
import { enter, imports, type Call } from "../../runtime/kernels/imports.js";
import { lazyModule, type Binary, type LazyModule } from "../../runtime/kernels/modules.js";
import { partsFor, type Job, type Pool } from "../../runtime/kernels/threads.js";
import { isShared } from "../../runtime/memory/allocator.js";
import { bufferOf, type WasmMemory } from "../../runtime/memory/wasm-memory.js";
import { moduleAt } from "../../runtime/module-list.js";
import { loadNative, type Loaded } from "../../runtime/native/host.js";
import type { Kernel } from "./kernel.js";

type Exports = Job["tasks"] & { run(...values: number[]): void };

/** The least work that is worth handing to another thread. */
const PART_NS = 12_000;

const modules = new WeakMap<Kernel, LazyModule<Exports>>();
const jobs = new WeakMap<WasmMemory, Map<Kernel, Job>>();
const units = new Map<string | undefined, Loaded | null>();

const VALUES = /* @__PURE__ */ new Float64Array(32);
const BYTES = /* @__PURE__ */ new Float64Array(16);

/** A kernel's native code, if that is built. */
export function unitOf({ unit }: Kernel): Loaded | null {
  if (!units.has(unit)) units.set(unit, unit ? loadNative(unit, true) : null);
  return units.get(unit)!;
}

const binaryOf =
  ({ binary, place }: Kernel): Binary =>
  () =>
    moduleAt(binary!, place!);

/** A kernel's instance on a memory, unless the engine refuses it. */
function jobOf(kernel: Kernel, memory: WasmMemory): Job | undefined {
  let own = jobs.get(memory);
  if (!own) jobs.set(memory, (own = new Map<Kernel, Job>()));
  const known = own.get(kernel);
  if (known) return known;
  if (!modules.has(kernel)) modules.set(kernel, lazyModule<Exports>(binaryOf(kernel), imports));
  const [module, shared] = [modules.get(kernel)!, isShared(bufferOf(memory))];
  if (!module.isUsable(shared)) return undefined;
  return own
    .set(kernel, { module: module.compiled(shared), memory, tasks: module.instanceFor(memory, shared) })
    .get(kernel);
}

export function natively(
  kernel: Kernel,
  pool: Pool | undefined,
  arrays: readonly TypedArray[],
  numbers: readonly number[],
): number {
  const unit = unitOf(kernel);
  if (!unit) return 0;
  const parts = partsFor(pool, PART_NS);
  VALUES[0] = kernel.native!;
  VALUES[1] = 1;
  VALUES[2] = parts[0];
  VALUES[3] = parts[1];
  for (let n = 0; n < numbers.length; n++) VALUES[4 + n] = numbers[n]!;
  return unit.host.run(unit.code, pool?.size ?? 1, VALUES, BYTES, ...arrays);
}

/** The arrays lie in `memory`. */
export function inMemory(
  kernel: Kernel,
  memory: WasmMemory,
  pool: Pool | undefined,
  arrays: readonly TypedArray[],
  numbers: readonly number[],
): number {
  const job = jobOf(kernel, memory);
  if (!job) return 0;
  const values = [1];
  for (let n = 0; n < arrays.length; n++) values.push(arrays[n]!.byteOffset);
  for (let n = 0; n < numbers.length; n++) values.push(numbers[n]!);
  const parts = partsFor(pool, PART_NS);
  values.push(1, parts[0], parts[1]);
  const call: Call = { job, pool, threads: 1 };
  enter(call);
  try {
    (job.tasks as Exports).run(...values);
  } catch (error) {
    throw pool?.loss ?? error;
  } finally {
    enter(undefined);
  }
  return call.threads;
}
