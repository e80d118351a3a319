// Where the loops of one call run, and the small buffers through which operands pass that are out of their reach.

import { isShared } from "../../runtime/allocator.js";
import { typedArrays, type AnyStorage, type Dtype, type TypedArray } from "../../runtime/dtype.js";
import { ran } from "../../runtime/kernels/calls.js";
import { enter, imports, type Call } from "../../runtime/kernels/imports.js";
import { lazyModule, type LazyModule } from "../../runtime/kernels/modules.js";
import { partsFor, teams, type Job, type Team } from "../../runtime/kernels/threads.js";
import { bufferOf, createMemory, memoryOf, WORKSPACE, workspaceOf, type WasmMemory } from "../../runtime/memory.js";
import { loadNative, type Loaded } from "../../runtime/native/host.js";
import { UNITS } from "../generated/loops.js";
import type { Kernel } from "./kernel.js";

type Exports = Job["tasks"] & { run(...values: number[]): void };

/** Fewer elements than these stay in JavaScript, in WebAssembly, and on one thread. */
export const [FEW, FEW_FOR_NATIVE, FEW_FOR_THREADS] = [256, 2048, 4096];
/** The elements of a buffer. A few such fit the second-level cache. Threads need larger ones. */
const [CAPACITY, TEAM_CAPACITY] = [4096, 65_536];
/** The least work that is worth handing to another thread. */
const PART_NS = 12_000;
/** The first bytes of a workspace say whether it is in use, and SIMD may read past the last. */
const MARGIN = 64;
/** To back the pages of a new result from this size on takes longer than the loop. */
const LARGE_BYTES = 2 ** 23;

const modules = new WeakMap<Kernel, LazyModule<Exports>>();
const jobs = new WeakMap<WasmMemory, Map<Kernel, Job>>();
const units: (Loaded | null | undefined)[] = [];
/** The library's own memories: the caller's, and one for threads. Each is `null` once the engine has refused it. */
const memories: (WasmMemory | null | undefined)[] = [];
/** The buffers of JavaScript and of native code. A call takes it, so that one inside it gets another. */
let spare: ArrayBuffer | undefined;

function unitOf(kernel: number): Loaded | null {
  const unit = kernel % UNITS.length;
  if (units[unit] === undefined) units[unit] = loadNative(UNITS[unit]!, true);
  return units[unit];
}

/** A kernel's instance on a memory, unless the engine refuses it. */
function jobOf(kernel: Kernel, memory: WasmMemory): Job | undefined {
  let own = jobs.get(memory);
  if (!own) jobs.set(memory, (own = new Map<Kernel, Job>()));
  const known = own.get(kernel);
  if (known) return known;
  if (!modules.has(kernel)) modules.set(kernel, lazyModule<Exports>(kernel.binary!, imports));
  const [module, shared] = [modules.get(kernel)!, isShared(bufferOf(memory))];
  if (!module.isUsable(shared)) return undefined;
  return own
    .set(kernel, { module: module.compiled(shared), memory, tasks: module.instanceFor(memory, shared) })
    .get(kernel);
}

function ownMemory(shared: boolean): WasmMemory | null {
  if (memories[+shared] === undefined)
    memories[+shared] = createMemory(WORKSPACE * (shared ? TEAM_CAPACITY / CAPACITY : 1), shared) ?? null;
  return memories[+shared]!;
}

const lockOf = (memory: WasmMemory): Int32Array => new Int32Array(bufferOf(memory), workspaceOf(memory), 1);

export interface Needs {
  readonly kernels: readonly Kernel[];
  /** How many elements the loops go over, and the storages that those lie in, the result's first. */
  readonly size: number;
  readonly storages: readonly AnyStorage[];
  /** The most buffers. */
  readonly slots: number;
  /** Whether the loops do so much to an element that threads pay for a copy. */
  readonly isHeavy?: boolean;
}

const VALUES = /* @__PURE__ */ new Float64Array(16);
const BYTES = /* @__PURE__ */ new Float64Array(4);

export class Machine {
  /** The most elements that a buffer should hold. */
  readonly capacity: number;
  private readonly memory: WasmMemory | undefined;
  private readonly isNative: boolean = false;
  private readonly team: Team | undefined;
  private readonly lock: Int32Array | undefined;
  private buffer: ArrayBufferLike | undefined;
  private top = 0;
  private threads = 0;

  /** It must be released. */
  constructor({ kernels, size, storages, slots, isHeavy }: Needs) {
    const offered = teams.at(-1);
    const team = offered && offered.size > 1 && size >= FEW_FOR_THREADS ? offered : undefined;
    const coded = size < FEW || storages.some(Array.isArray) ? [] : kernels.filter(({ binary }) => binary);
    // From WebAssembly, the engine's own functions are slower, so only threads are a reason to call them there.
    const callsEngine = !!team && coded.some(({ native }) => native === undefined);
    const first = coded.find(({ native }) => native !== undefined);
    let room = WORKSPACE;
    if (first && !callsEngine && size >= FEW_FOR_NATIVE && unitOf(first.native!))
      [this.isNative, this.team] = [true, team];
    else if (first || callsEngine) {
      const wantsTeam = callsEngine || (!!team && !!isHeavy);
      const arena = isHeavy ? undefined : storages.map((it) => memoryOf((it as TypedArray).buffer)).find(Boolean);
      const isSeen = !!arena && isShared(bufferOf(arena));
      if (arena && workspaceOf(arena) > 0 && (isSeen ? Atomics.exchange(lockOf(arena), 0, 1) === 0 : !wantsTeam))
        [this.memory, this.top, this.lock] = [arena, workspaceOf(arena), isSeen ? lockOf(arena) : undefined];
      else if ((this.memory = ownMemory(wantsTeam) ?? undefined) && wantsTeam) room *= TEAM_CAPACITY / CAPACITY;
      this.buffer = this.memory && bufferOf(this.memory);
      this.team = this.buffer && isShared(this.buffer) ? team : undefined;
    }
    const result = storages[0] as TypedArray | undefined;
    if (this.isNative && result && result.byteLength >= LARGE_BYTES)
      unitOf(first!.native!)!.host.advise?.(result, result.byteLength);
    this.top += MARGIN;
    const most = room > WORKSPACE ? TEAM_CAPACITY : CAPACITY;
    this.capacity = Math.min(most, Math.floor((room - 2 * MARGIN) / slots / 512 - 1) * 64);
  }

  release(): void {
    if (this.lock) Atomics.store(this.lock, 0, 0);
    if (!this.memory) spare ??= this.buffer as ArrayBuffer | undefined;
    ran(this.threads === 0 ? "javascript" : this.isNative ? "native" : "simd", this.threads || 1);
  }

  /** Whether the loops can work on a storage where it lies. */
  reaches(storage: AnyStorage): storage is TypedArray {
    return !Array.isArray(storage) && (!this.memory || storage.buffer === this.buffer);
  }

  /** A buffer, which holds anything at first. */
  slot(dtype: Dtype, length: number): AnyStorage {
    if (dtype === "generic") return new Array<unknown>(length);
    if (!this.buffer) [this.buffer, spare] = [spare ?? new ArrayBuffer(WORKSPACE), undefined];
    const slot = new typedArrays[dtype](this.buffer, this.top, length);
    // An odd number of cache lines keeps buffers of one size from fighting over cache sets.
    this.top += (Math.ceil(slot.byteLength / 64) | 1) * 64;
    return slot;
  }

  /** The arrays must be within reach, and as long as the loop needs. */
  call(kernel: Kernel, arrays: readonly AnyStorage[], numbers: readonly number[]): void {
    const { binary, native } = kernel;
    const runs = arrays as readonly TypedArray[];
    const threads = this.isNative
      ? native !== undefined && this.natively(native, runs, numbers)
      : !!binary && !!this.memory && (native !== undefined || !!this.team) && this.inMemory(kernel, runs, numbers);
    if (threads) this.threads = Math.max(this.threads, threads);
    else (kernel.run as (...values: unknown[]) => void)(...arrays, ...numbers);
  }

  /** These two give how many threads have run the loop, or 0 if it cannot run so. */
  private natively(kernel: number, arrays: readonly TypedArray[], numbers: readonly number[]): number {
    const { team } = this;
    const unit = unitOf(kernel);
    const parts = partsFor(team, PART_NS);
    VALUES[0] = kernel;
    VALUES[1] = 1;
    VALUES[2] = parts[0];
    VALUES[3] = parts[1];
    for (let n = 0; n < numbers.length; n++) VALUES[4 + n] = numbers[n]!;
    return unit ? unit.host.run(unit.code, team?.size ?? 1, VALUES, BYTES, ...arrays) : 0;
  }

  private inMemory(kernel: Kernel, arrays: readonly TypedArray[], numbers: readonly number[]): number {
    const { team } = this;
    const job = jobOf(kernel, this.memory!);
    if (!job) return 0;
    const values = [1];
    for (let n = 0; n < arrays.length; n++) values.push(arrays[n]!.byteOffset);
    for (let n = 0; n < numbers.length; n++) values.push(numbers[n]!);
    const parts = partsFor(team, PART_NS);
    values.push(1, parts[0], parts[1]);
    const call: Call = { job, team, threads: 1 };
    enter(call);
    try {
      (job.tasks as Exports).run(...values);
    } catch (error) {
      throw team?.loss ?? error;
    } finally {
      enter(undefined);
    }
    return call.threads;
  }
}

export function withMachine(needs: Needs, action: (machine: Machine) => void): void {
  const machine = new Machine(needs);
  try {
    action(machine);
  } finally {
    machine.release();
  }
}
