import { storageClassOf, type AnyStorage, type Dtype, type TypedArray } from "../dtype.js";
import { invalidArgument, RankwiseRangeError, RankwiseTypeError } from "../errors.js";

/** Bytes that an {@link Allocator} hands out. */
export interface Allocation<B extends ArrayBufferLike = ArrayBufferLike> {
  readonly buffer: B;
  /** Where the bytes start in `buffer`: a multiple of 8. */
  readonly byteOffset: number;
}

/** Supplies the bytes of new arrays. They need not be zero. */
export interface Allocator<B extends ArrayBufferLike = ArrayBufferLike> {
  allocate(byteLength: number): Allocation<B>;
}

/** Shared buffers made on this thread. No two of them are the same memory. */
const madeHere = new WeakSet<ArrayBufferLike>();

/** Runs `make`, and reports the engine's refusal to supply `byteLength` bytes as one of our errors. */
export function reserving<Result>(byteLength: number, make: () => Result): Result {
  try {
    return make();
  } catch (error) {
    throw new RankwiseRangeError("TOO_LARGE", `cannot allocate ${byteLength} bytes: ${(error as Error).message}`);
  }
}

/**
 * Puts each array in a `SharedArrayBuffer` of its own, which workers can share.
 * A web page must be cross-origin isolated to use it.
 * @example
 * Array2D.zeros([64, 64], { allocator: sharedMemory });
 */
export const sharedMemory: Allocator<SharedArrayBuffer> = {
  allocate(byteLength) {
    const buffer = reserving(byteLength, () => new SharedArrayBuffer(byteLength));
    madeHere.add(buffer);
    return { buffer, byteOffset: 0 };
  },
};

/** Whether a buffer is a `SharedArrayBuffer`, also where that global is hidden. */
export function isShared(buffer: ArrayBufferLike): boolean {
  return buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}

/** Whether two buffers can be the same memory. Each message that carries a shared one makes a new object. */
export function mayAlias(a: ArrayBufferLike, b: ArrayBufferLike): boolean {
  return a === b || (isShared(a) && isShared(b) && !(madeHere.has(a) && madeHere.has(b)));
}

/** The allocator that gives a copy of `storage` the same type of buffer. */
export function allocatorLike(storage: AnyStorage): Allocator | undefined {
  return !Array.isArray(storage) && isShared(storage.buffer) ? sharedMemory : undefined;
}

/** New storage of `length` elements, which are zero unless the dtype is `generic`. */
export function allocate(dtype: Dtype, length: number, allocator?: Allocator): AnyStorage {
  if (dtype === "generic") {
    if (allocator) throw new RankwiseTypeError("UNSUPPORTED_DTYPE", "dtype generic takes no allocator");
    // Past this length, V8 stores a new plain array as a hash table.
    const most = 2 ** 25;
    if (length <= most) return Array<unknown>(length);
    throw new RankwiseRangeError("TOO_LARGE", `dtype generic holds up to ${most} elements, got ${length}`);
  }
  const Storage = storageClassOf(dtype);
  const byteLength = length * Storage.BYTES_PER_ELEMENT;
  if (allocator === undefined) return reserving(byteLength, () => new Storage(length));
  if (typeof (allocator as Partial<Allocator> | null)?.allocate !== "function") {
    throw invalidArgument("an allocator", allocator);
  }
  const { buffer, byteOffset } = allocator.allocate(byteLength);
  if (!(byteOffset % 8 === 0 && byteOffset >= 0 && byteOffset + byteLength <= buffer.byteLength)) {
    throw invalidArgument(`the allocator to give ${byteLength} bytes at a byteOffset that 8 divides`, byteOffset);
  }
  const storage: TypedArray = reserving(byteLength, () => new Storage(buffer, byteOffset, length));
  return allocator === sharedMemory ? storage : storage.fill(false as never);
}
