import { RankwiseRangeError, show } from "../errors.js";
import { isInteger } from "../integer.js";
import { flagOf, optionsReader } from "../options.js";
import { reserving, type Allocation, type Allocator } from "./allocator.js";
import { addBallast } from "./ballast.js";
import { bufferOf, createMemory, WORKSPACE } from "./wasm-memory.js";

const MAX_BYTES = 2 ** 32;
/** The width of a SIMD register. */
const ALIGNMENT = 16;

const optionsOf = /* @__PURE__ */ optionsReader(["shared"]);

type BufferOf<Shared> = Shared extends true ? SharedArrayBuffer : ArrayBuffer;

/**
 * An allocator that hands out parts of one fixed WebAssembly memory, where compiled kernels work without
 * copying. Nothing is freed singly: the memory goes when the arena and all its arrays do. Where it gets no
 * WebAssembly memory, it uses a plain buffer.
 * @throws RangeError for a size past 4 GiB, and from a factory whose array does not fit.
 * @example
 * const arena = new Arena(1 << 20);
 * Array2D.zeros([64, 64], { allocator: arena });
 */
export class Arena<Shared extends boolean = false> implements Allocator<BufferOf<Shared>> {
  /** The capacity in bytes. */
  readonly byteLength: number;
  readonly #buffer: ArrayBufferLike;
  #used = 0;

  /**
   * Reserves `byteLength` bytes, up to 4 GiB. Each array starts at a multiple of 16 bytes.
   * With `shared`, workers can be sent its arrays, and run kernels on them in place.
   */
  constructor(
    byteLength: number,
    options?: {
      /** Whether its memory is shared. */
      readonly shared?: Shared;
    },
  ) {
    const shared = flagOf("shared", optionsOf(options).shared);
    if (!isInteger(byteLength) || byteLength < 0 || byteLength > MAX_BYTES) {
      throw new RankwiseRangeError(
        byteLength > MAX_BYTES ? "TOO_LARGE" : "INVALID_SHAPE",
        `an arena's byteLength must be an integer from 0 to ${MAX_BYTES}, got ${show(byteLength)}`,
      );
    }
    this.byteLength = byteLength;
    const memory = createMemory(byteLength + WORKSPACE, shared);
    if (memory && shared) addBallast(memory, byteLength + WORKSPACE);
    this.#buffer = memory
      ? bufferOf(memory)
      : reserving(byteLength, () => new (shared ? SharedArrayBuffer : ArrayBuffer)(byteLength));
  }

  /** How many bytes are still free. */
  get available(): number {
    return this.byteLength - this.#used;
  }

  /** Hands out the next `byteLength` bytes, or throws if they do not fit. */
  allocate(byteLength: number): Allocation<BufferOf<Shared>> {
    if (!isInteger(byteLength) || byteLength < 0 || byteLength > this.available) {
      throw new RankwiseRangeError(
        "TOO_LARGE",
        `cannot allocate ${show(byteLength)} bytes: the arena has ${this.available} of ${this.byteLength} left`,
      );
    }
    const byteOffset = byteLength === 0 ? 0 : this.#used;
    this.#used = Math.min(this.byteLength, this.#used + Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT);
    return { buffer: this.#buffer as BufferOf<Shared>, byteOffset };
  }
}
