import type { NpyDtype } from "../dynamic/content.js";
import { allocate, isShared } from "../runtime/allocator.js";
import {
  dtypeOf,
  typedArrays,
  type AnyStorage,
  type Dtype,
  type ElementOf,
  type StorageOf,
  type TypedDtype,
} from "../runtime/dtype.js";
import { invalidArgument, optionsOf } from "../runtime/errors.js";
import { ADOPT } from "../runtime/factories.js";
import { orderOf } from "../runtime/layout.js";
import { adoptMemory, memoryOf, nameOfMemory, type WasmMemory } from "../runtime/memory.js";
import type { AnyView, ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { asArray, asView, fieldsOf, type ArrivedView, type ViewClassOf } from "./arrival.js";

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

type AnyTyped = NpyDtype | "uint8clamped";

/**
 * Packs a view, with its layout, for a worker. Shared memory is shared. Other storage is copied when it
 * is posted, or with `transfer` moved, which leaves every array on it here unusable.
 * @example
 * fromMessage(structuredClone(toMessage(Array1D.from([7])).message), Array1D).get(0); // 7
 */
export function toMessage(view: AnyView, options?: { readonly transfer?: boolean }): Posting {
  checkView(view);
  const { dtype, shape, strides, offset, bases, order } = view;
  let storage: AnyStorage = view.storage;
  let transfer: ArrayBuffer[] = [];
  let arena: object | undefined;
  if (Array.isArray(storage)) storage = storage.slice();
  else if (isShared(storage.buffer)) {
    const memory = memoryOf(storage.buffer);
    arena = memory && { memory, name: nameOfMemory(memory) };
  } else if (storage.byteLength < storage.buffer.byteLength || memoryOf(storage.buffer)) {
    // Posting takes a whole buffer, and this one holds other things too.
    const own = allocate(dtype, storage.length) as Uint8Array;
    own.set(storage as Uint8Array);
    storage = own;
    transfer = [storage.buffer as ArrayBuffer];
  } else if (optionsOf(options).transfer) transfer = [storage.buffer as ArrayBuffer];
  const message = { dtype, storage, shape, strides, offset, bases, order, arena };
  return { message, transfer };
}

/** Unpacks an array that `toMessage` packed, as an instance of `Class`. Nothing is copied. */
export function fromMessage<Kind extends InstanceKind, D extends Dtype = AnyTyped>(
  message: ViewMessage,
  Class: ArrayClass<Kind>,
  dtype?: D,
): NoInfer<InstanceOf<Kind, ElementOf<D>, StorageOf<D>>>;
/** Unpacks any view that `toMessage` packed, with its layout. Nothing is copied. */
export function fromMessage<N extends number, D extends Dtype = AnyTyped>(
  message: ViewMessage,
  Class: ViewClassOf<N>,
  dtype?: D,
): NoInfer<ArrivedView<N, D>>;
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
    storage = new typedArrays[dtype as TypedDtype](adoptMemory(memory, memoryName).buffer, byteOffset, length);
  }
  const arrival = { subject: "the message", storage, dtype, shape, bases };
  if (!(ADOPT in Object(Class))) return asView(arrival, Class, asked, { strides, offset });
  if (order === undefined) throw invalidArgument("a class such as View3D, since the message holds a view", Class);
  return asArray(arrival, Class, asked, orderOf((shape as unknown[]).length, order));
}
