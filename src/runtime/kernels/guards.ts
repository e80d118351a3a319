// What the entry of a compiled region asks of the values that it captures. None of it runs a getter.

import { mayAlias } from "../allocator.js";
import type { TypedArray } from "../dtype.js";
import { View } from "../view.js";

type Lookup = (this: unknown, key: string) => unknown;

// Unlike a property's descriptor, this allocates nothing, and it follows the prototype chain.
const lookUpGetter = (Object.prototype as { __lookupGetter__?: Lookup }).__lookupGetter__!;
const platformRandom = Math.random;

export const isView = (value: unknown): boolean => value instanceof View;

export const isList = (value: unknown): boolean => Array.isArray(value);

/** Whether a value is a typed array of numbers. */
export function isTyped(value: unknown): boolean {
  return (
    ArrayBuffer.isView(value) &&
    !(value instanceof DataView || value instanceof BigInt64Array || value instanceof BigUint64Array)
  );
}

/** Whether a value is an integer of 30 bits, and not -0. */
export function isSmall(value: unknown): boolean {
  return typeof value === "number" && Object.is((value << 2) >> 2, value);
}

export const getterOf = (object: unknown, key: string): unknown => lookUpGetter.call(object, key);

/** Whether reading a property runs no getter. */
export const isData = (object: unknown, key: string): boolean => getterOf(object, key) === undefined;

/** Whether a property can also be written without a setter, an error or a new property. */
export const isField = (object: unknown, key: string): boolean =>
  Object.getOwnPropertyDescriptor(object, key)?.writable === true;

/** A method or a getter as its class has it now. If there is none, it gives something that equals nothing else. */
export function memberOf(holder: () => object, key: string): unknown {
  try {
    const descriptor: { get?: unknown; value?: unknown } | undefined = Object.getOwnPropertyDescriptor(holder(), key);
    return descriptor?.get ?? descriptor?.value ?? Symbol();
  } catch {
    // The class is in a cycle of imports, and not yet there.
    return Symbol();
  }
}

/** Whether `Math.random` is still the function that is known to touch nothing. */
export const hasOwnRandom = (): boolean => Math.random === platformRandom;

export const mayShare = (a: TypedArray, b: TypedArray): boolean => mayAlias(a.buffer, b.buffer);

/** An iterable as something to index. */
export function itemsOf(items: Iterable<unknown>): ArrayLike<unknown> {
  return Array.isArray(items) || ArrayBuffer.isView(items) ? (items as unknown[]) : [...items];
}
