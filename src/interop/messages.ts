import {
  dtypeOf,
  storageClassOf,
  type AnyStorage,
  type Dtype,
  type ElementOf,
  type NpyDtype,
  type StorageOf,
  type TypedArray,
  type TypedDtype,
} from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { ADOPT } from "../runtime/factories.js";
import { orderOf } from "../runtime/layout.js";
import { allocate, isShared } from "../runtime/memory/allocator.js";
import { adoptMemory, bufferOf, memoryOf, nameOfMemory, type WasmMemory } from "../runtime/memory/wasm-memory.js";
import type { Asserted, DtypeArgument } from "../runtime/option-types.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { AnyView, ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { asArray, asView, fieldsOf, type ArrivedView, type ViewClassOf } from "./arrival.js";
import { ownsBuffer } from "./dense.js";
import { packed, windowOn } from "./packing.js";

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
 * Packs a view, with its layout, for a worker. Shared memory is shared. Otherwise only the view's own elements go. If they
 * fill their buffer, that is copied when it is posted, or with `transfer` moved, which leaves every array on it here unusable.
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
  const { dtype, shape, bases, order } = view;
  const moves = flagOf("transfer", optionsOf(options).transfer);
  const { buffer } = view.storage as Partial<TypedArray>;
  if (buffer && isShared(buffer)) {
    // Storage may have grown since its array was made, and one that tracks its buffer's length would go on doing so.
    const storage = windowOn(view.storage, 0, order ? view.size : view.storage.length);
    const memory = memoryOf(buffer);
    const arena = memory && { memory, name: nameOfMemory(memory) };
    const message = { dtype, storage, shape, strides: view.strides, offset: view.offset, bases, order, arena };
    return { message, transfer: [] };
  }
  const { storage: own, strides, offset, isCopy } = packed(view);
  // Posting takes a whole buffer, which may hold other things too.
  const isPart = !Array.isArray(own) && !ownsBuffer(own);
  const storage = isPart ? (allocate(dtype, own.length) as Uint8Array) : own;
  if (isPart) (storage as Uint8Array).set(own as Uint8Array);
  const message = { dtype, storage, shape, strides, offset, bases, order };
  const isMoved = !Array.isArray(storage) && (moves || isCopy || isPart);
  return { message, transfer: isMoved ? [storage.buffer as ArrayBuffer] : [] };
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
    storage = new (storageClassOf(dtype as TypedDtype))(bufferOf(adoptMemory(memory, memoryName)), byteOffset, length);
  }
  const arrival = { subject: "the message", storage, dtype, shape, bases };
  if (!(ADOPT in Object(Class))) return asView(arrival, Class, asked, { strides, offset });
  if (order === undefined) throw invalidArgument("a class such as View3D, since the message holds a view", Class);
  return asArray(arrival, Class, asked, orderOf((shape as unknown[]).length, order));
}
