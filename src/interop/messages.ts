import { allocate, isShared } from "../runtime/allocator.js";
import {
  dtypeOf,
  typedArrays,
  type AnyStorage,
  type Dtype,
  type ElementOf,
  type StorageOf,
  type TypedDtype,
  type NpyDtype,
} from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { ADOPT } from "../runtime/factories.js";
import { orderOf } from "../runtime/layout.js";
import { adoptMemory, bufferOf, memoryOf, nameOfMemory, type WasmMemory } from "../runtime/memory.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { AnyView, ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import type { Asserted, DtypeArgument } from "../runtime/option-types.js";
import { asArray, asView, fieldsOf, type ArrivedView, type ViewClassOf } from "./arrival.js";
import { ownsBuffer } from "./dense.js";

/** A view, ready for `postMessage`. Only `fromMessage` should look inside. */
export interface ViewMessage {
  readonly dtype: Dtype;
  readonly storage: AnyStorage;
}

/** The arguments of `postMessage`. `message` may also be part of a larger one. */
export interface Posting {
  readonly message: ViewMessage;
  readonly transfer: ArrayBuffer[];
}

const optionsOf = /* @__PURE__ */ optionsReader(["transfer"], { transferlist: "transfer" });

type AnyTyped = NpyDtype | "uint8clamped";

/**
 * Packs a view, with its layout, for a worker. Shared memory is shared. Other storage is copied when it
 * is posted, or with `transfer` moved, which leaves every array on it here unusable.
 * @throws TypeError if the buffer was transferred or shrunk.
 * @example
 * fromMessage(structuredClone(toMessage(Array1D.from([7])).message), Array1D).get(0); // 7
 */
export function toMessage(
  view: AnyView,
  options?: {
    /** Moves the buffer, and does not copy it. */
    readonly transfer?: boolean;
  },
): Posting {
  checkView(view);
  const { dtype, shape, strides, offset, bases, order } = view;
  const moves = flagOf("transfer", optionsOf(options).transfer);
  // Storage may have grown since its array was made, and one that tracks its buffer's length would go on doing so.
  const length = order ? view.size : view.storage.length;
  let storage: AnyStorage = Array.isArray(view.storage)
    ? view.storage.slice(0, length)
    : view.storage.subarray(0, length);
  let transfer: ArrayBuffer[] = [];
  let arena: object | undefined;
  if (Array.isArray(storage)) transfer = [];
  else if (isShared(storage.buffer)) {
    const memory = memoryOf(storage.buffer);
    arena = memory && { memory, name: nameOfMemory(memory) };
  } else if (!ownsBuffer(storage)) {
    // Posting takes a whole buffer, and this one holds other things too.
    const own = allocate(dtype, storage.length) as Uint8Array;
    own.set(storage as Uint8Array);
    storage = own;
    transfer = [storage.buffer as ArrayBuffer];
  } else if (moves) transfer = [storage.buffer as ArrayBuffer];
  const message = { dtype, storage, shape, strides, offset, bases, order, arena };
  return { message, transfer };
}

/**
 * Unpacks an array that `toMessage` packed, as an instance of `Class`. Nothing is copied.
 * @throws TypeError if the rank or the dtype differs.
 * @example
 * const { message } = toMessage(Array2D.from([[1, 2]]).transpose());
 * fromMessage(structuredClone(message), View2D).shape; // [2, 1]
 */
export function fromMessage<Kind extends InstanceKind, D extends Dtype = AnyTyped, const Named = never>(
  message: ViewMessage,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<InstanceOf<Kind, ElementOf<Asserted<Named, D, AnyTyped>>, StorageOf<Asserted<Named, D, AnyTyped>>>>;
/**
 * Unpacks any view that `toMessage` packed, with its layout. Nothing is copied.
 * @throws TypeError if the rank or the dtype differs.
 * @example
 * const { message } = toMessage(Array2D.from([[1, 2]]).transpose());
 * fromMessage(structuredClone(message), View2D).shape; // [2, 1]
 */
export function fromMessage<N extends number, D extends Dtype = AnyTyped, const Named = never>(
  message: ViewMessage,
  Class: ViewClassOf<N>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<ArrivedView<N, Asserted<Named, D, AnyTyped>>>;
export function fromMessage(message: unknown, Class: unknown, asked?: Dtype): unknown {
  const {
    storage: sent,
    dtype: name,
    shape,
    strides,
    offset,
    bases,
    order,
    arena,
  } = fieldsOf("what toMessage gave", message);
  const dtype = dtypeOf(sent, name as Dtype);
  let storage = sent as AnyStorage;
  if (arena) {
    const { memory, name: memoryName } = arena as { memory: WasmMemory; name: string };
    const { byteOffset, length } = storage as Uint8Array;
    storage = new typedArrays[dtype as TypedDtype](bufferOf(adoptMemory(memory, memoryName)), byteOffset, length);
  }
  const arrival = { subject: "the message", storage, dtype, shape, bases };
  if (!(ADOPT in Object(Class))) return asView(arrival, Class, asked, { strides, offset });
  if (order === undefined) throw invalidArgument("a class such as View3D, since the message holds a view", Class);
  return asArray(arrival, Class, asked, orderOf((shape as unknown[]).length, order));
}
