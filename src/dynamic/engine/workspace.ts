// Working memory for an algorithm, which its kernels reach in any form that they run in.

import { storageClassOf, type TypedArray, type TypedDtype } from "../../runtime/dtype.js";
import { RankwiseRangeError } from "../../runtime/errors.js";
import { ran } from "../../runtime/kernels/calls.js";
import { scratchFor } from "../../runtime/kernels/scratch.js";
import { pools } from "../../runtime/kernels/threads.js";
import { reserving } from "../../runtime/memory/allocator.js";
import { bufferOf, SLACK, type WasmMemory } from "../../runtime/memory/wasm-memory.js";
import { inMemory, natively, unitOf } from "./calls.js";
import type { WorkspaceKernel } from "./kernel.js";

/** Less work than these, in operations, stays in JavaScript and in WebAssembly. */
const [LITTLE, LITTLE_FOR_NATIVE] = [2000, 100_000];
/** The floats of the buffer that is kept for JavaScript. */
const SMALL = 2 ** 13;
/** The most floats, so that the position of any int is a `Count`. They take 2 GiB. */
const MOST = 2 ** 28;

/** A buffer as the array of a dtype, and as the arrays of a kernel. */
type Heap = Map<TypedDtype | WorkspaceKernel, TypedArray | TypedArray[]>;

const heaps = new WeakMap<ArrayBufferLike, Heap>();
let small: ArrayBuffer | undefined;

/** Workspaces share their memory with each other and with compiled loops, so nothing of the user's, and no other workspace, may run while one is in use. */
export class Workspace {
  /** The same bytes. The float at a position is the two ints from twice that on. */
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  /** The first float that is free. To set it back frees what was taken since. */
  top = 0;
  private readonly length: number;
  private readonly work: number;
  private readonly buffer: ArrayBufferLike;
  private readonly heap: Heap;
  private readonly memory: WasmMemory | undefined;

  /** It holds `length` floats, for about `work` operations at a time. */
  constructor(length: number, work: number) {
    if (length > MOST)
      throw new RankwiseRangeError(
        "TOO_LARGE",
        `this needs ${8 * length} bytes of working memory, and the limit is 2 GiB`,
      );
    const bytes = 8 * Math.ceil(length);
    this.memory = work < LITTLE ? undefined : scratchFor(bytes + SLACK, false);
    const plain = (): ArrayBuffer =>
      length <= SMALL ? (small ??= new ArrayBuffer(8 * SMALL)) : reserving(bytes, () => new ArrayBuffer(bytes));
    this.buffer = this.memory ? bufferOf(this.memory) : plain();
    if (!heaps.has(this.buffer)) heaps.set(this.buffer, new Map());
    this.heap = heaps.get(this.buffer)!;
    this.floats = this.as("float64") as Float64Array;
    this.ints = this.as("int32") as Int32Array;
    this.length = length;
    this.work = work;
    ran("javascript");
  }

  /** The same bytes as any dtype. */
  as(dtype: TypedDtype): TypedArray {
    const [{ heap, buffer }, Storage] = [this, storageClassOf(dtype)];
    if (!heap.has(dtype))
      heap.set(dtype, new Storage(buffer, 0, Math.min(8 * MOST, buffer.byteLength) / Storage.BYTES_PER_ELEMENT));
    return heap.get(dtype) as TypedArray;
  }

  /** The position of so many floats, which hold anything at first. Each call takes up to 7 more. */
  take(count: number): number {
    const at = this.top;
    this.top += Math.ceil(count / 8) * 8;
    if (this.top > this.length) throw new Error("rankwise has reserved too little working memory: please report this");
    return at;
  }

  /** The position of a copy of some floats. */
  put(values: ArrayLike<number>): number {
    const at = this.take(values.length);
    this.floats.set(values, at);
    return at;
  }

  /** The position, among the ints, of a copy of some. */
  putInts(values: ArrayLike<number>): number {
    const at = 2 * this.take(values.length / 2);
    this.ints.set(values, at);
    return at;
  }

  /** Runs a kernel, whose arrays are the whole workspace. */
  call(kernel: WorkspaceKernel, ...numbers: number[]): void {
    const { memory, heap } = this;
    if (!heap.has(kernel))
      heap.set(
        kernel,
        kernel.takes.map((it) => this.as(it)),
      );
    const arrays = heap.get(kernel) as TypedArray[];
    const threads =
      this.work >= LITTLE_FOR_NATIVE && unitOf(kernel) ? natively(kernel, pools.at(-1), arrays, numbers) : 0;
    if (threads) ran("native", threads);
    else if (memory && inMemory(kernel, memory, undefined, arrays, numbers)) ran("simd");
    else (kernel.run as (...values: unknown[]) => void)(...arrays, ...numbers);
  }
}
