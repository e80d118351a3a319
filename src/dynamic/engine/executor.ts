// Where the loops of one call run, and the small buffers through which operands pass that are out of their reach.

import { storageClassOf, type AnyStorage, type Dtype, type TypedArray } from "../../runtime/dtype.js";
import { ran } from "../../runtime/kernels/calls.js";
import { pools, type Pool } from "../../runtime/kernels/threads.js";
import { isShared } from "../../runtime/memory/allocator.js";
import {
  bufferOf,
  createMemory,
  memoryOf,
  WORKSPACE,
  workspaceOf,
  type WasmMemory,
} from "../../runtime/memory/wasm-memory.js";
import { inMemory, natively, unitOf } from "./calls.js";
import type { Kernel } from "./kernel.js";

/** Fewer elements than these stay in JavaScript, in WebAssembly, and on one thread. */
export const [FEW, FEW_FOR_NATIVE, FEW_FOR_THREADS] = [256, 2048, 4096];
/** The elements of a buffer. A few such fit the second-level cache. Threads need larger ones. */
const [CAPACITY, POOL_CAPACITY] = [4096, 65_536];
/** The elements of a stretch, for one thread alone and for each of a pool. */
const [STRETCH, POOL_STRETCH] = [2 ** 17, 2 ** 19];
/** The first bytes of a workspace say whether it is in use, and SIMD may read past the last. */
const MARGIN = 64;
/** To back the pages of a new result from this size on takes longer than the loop. */
const LARGE_BYTES = 2 ** 23;

/** The library's own memories: the caller's, and one for threads. Each is `null` once the engine has refused it. */
const memories: (WasmMemory | null | undefined)[] = [];
/** The buffers of JavaScript and of native code. A call takes it, so that one inside it gets another. */
let spare: ArrayBuffer | undefined;

function ownMemory(shared: boolean): WasmMemory | null {
  if (memories[+shared] === undefined)
    memories[+shared] = createMemory(WORKSPACE * (shared ? POOL_CAPACITY / CAPACITY : 1), shared) ?? null;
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

export class Executor {
  /** The most elements that a buffer should hold. */
  readonly capacity: number;
  private readonly memory: WasmMemory | undefined;
  private readonly isNative: boolean = false;
  private readonly pool: Pool | undefined;
  private readonly lock: Int32Array | undefined;
  private buffer: ArrayBufferLike | undefined;
  private top = 0;
  private threads = 0;

  /** It must be released. */
  constructor({ kernels, size, storages, slots, isHeavy }: Needs) {
    const offered = pools.at(-1);
    const pool = offered && offered.size > 1 && size >= FEW_FOR_THREADS ? offered : undefined;
    const coded = size < FEW || storages.some(Array.isArray) ? [] : kernels.filter(({ binary }) => binary);
    // From WebAssembly, the engine's own functions are slower, so only threads are a reason to call them there.
    const callsEngine = !!pool && coded.some(({ unit }) => !unit);
    const first = coded.find(({ unit }) => unit);
    let room = WORKSPACE;
    const isBuilt = first && !callsEngine && size >= FEW_FOR_NATIVE && coded.every((it) => !it.unit || unitOf(it));
    if (isBuilt) [this.isNative, this.pool] = [true, pool];
    else if (first || callsEngine) {
      const wantsPool = callsEngine || (!!pool && !!isHeavy);
      const arena = isHeavy ? undefined : storages.map((it) => memoryOf((it as TypedArray).buffer)).find(Boolean);
      const isSeen = !!arena && isShared(bufferOf(arena));
      if (arena && workspaceOf(arena) > 0 && (isSeen ? Atomics.exchange(lockOf(arena), 0, 1) === 0 : !wantsPool))
        [this.memory, this.top, this.lock] = [arena, workspaceOf(arena), isSeen ? lockOf(arena) : undefined];
      else if ((this.memory = ownMemory(wantsPool) ?? undefined) && wantsPool) room *= POOL_CAPACITY / CAPACITY;
      this.buffer = this.memory && bufferOf(this.memory);
      this.pool = this.buffer && isShared(this.buffer) ? pool : undefined;
    }
    const result = storages[0] as TypedArray | undefined;
    if (this.isNative && result && result.byteLength >= LARGE_BYTES)
      unitOf(first!)!.host.advise(result, result.byteLength);
    this.top += MARGIN;
    const most = room > WORKSPACE ? POOL_CAPACITY : CAPACITY;
    this.capacity = Math.min(most, Math.floor((room - 2 * MARGIN) / slots / 512 - 1) * 64);
  }

  release(): void {
    if (this.lock) Atomics.store(this.lock, 0, 0);
    if (!this.memory) spare ??= this.buffer as ArrayBuffer | undefined;
    ran(this.threads === 0 ? "javascript" : this.isNative ? "native" : "simd", this.threads || 1);
  }

  /** The fewest elements beside which the cost of a call, and of sharing it out, is slight. */
  get stretch(): number {
    return this.pool ? this.pool.size * POOL_STRETCH : STRETCH;
  }

  /** Whether the loops can work on a storage where it lies. */
  reaches(storage: AnyStorage): storage is TypedArray {
    return !Array.isArray(storage) && (!this.memory || storage.buffer === this.buffer);
  }

  /** A buffer, which holds anything at first. */
  slot(dtype: Dtype, length: number): AnyStorage {
    if (dtype === "generic") return new Array<unknown>(length);
    if (!this.buffer) [this.buffer, spare] = [spare ?? new ArrayBuffer(WORKSPACE), undefined];
    const slot = new (storageClassOf(dtype))(this.buffer, this.top, length);
    // An odd number of cache lines keeps buffers of one size from fighting over cache sets.
    this.top += (Math.ceil(slot.byteLength / 64) | 1) * 64;
    return slot;
  }

  /** The arrays must be within reach, and as long as the loop needs. */
  call(kernel: Kernel, arrays: readonly AnyStorage[], numbers: readonly number[]): void {
    const { memory, pool } = this;
    const runs = arrays as readonly TypedArray[];
    const threads = this.isNative
      ? natively(kernel, pool, runs, numbers)
      : kernel.binary && memory && (kernel.unit || pool) && inMemory(kernel, memory, pool, runs, numbers);
    if (threads) this.threads = Math.max(this.threads, threads);
    else (kernel.run as (...values: unknown[]) => void)(...arrays, ...numbers);
  }
}

export function withExecutor(needs: Needs, action: (executor: Executor) => void): void {
  const executor = new Executor(needs);
  try {
    action(executor);
  } finally {
    executor.release();
  }
}
