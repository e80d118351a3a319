// What the entry of a compiled region asks of the values that it captures. None of it runs a getter.

import type { TypedArray } from "../dtype.js";
import { mayAlias } from "../memory/allocator.js";
import { View } from "../view.js";
import { isByIndex, isOfBuiltInClass } from "./iteration.js";
import { isProxy } from "./proxies.js";

type Lookup = (this: unknown, key: string | number) => unknown;

// Unlike a property's descriptor, this allocates nothing, and it follows the prototype chain.
const lookUpGetter = (Object.prototype as { __lookupGetter__?: Lookup }).__lookupGetter__!;
const platformRandom = Math.random;

const textOf = (code: unknown): string => Function.prototype.toString.call(code);

/** A bound function or a proxy is native code too, but has no name in its text. */
const isNative = (code: unknown): boolean =>
  typeof code === "function" && /^function [\w ]+\(\) \{\s+\[native code\]/.test(textOf(code));

const nativeNames = new WeakMap<object, string | undefined>();

/** Whether a value is a function of the engine's with that name. */
function isNativeAs(code: unknown, name: string): boolean {
  if (typeof code !== "function") return false;
  if (!nativeNames.has(code)) nativeNames.set(code, isNative(code) ? code.name : undefined);
  return nativeNames.get(code) === name;
}

/** To ask whether it is a Proxy would slow a short loop by a tenth. One that wraps a method fails the guard of that method. */
export const isView = (value: unknown): boolean => value instanceof View;

/** Whether a value is a list that inherits no items, and is iterated by index. Its own items may still be accessors. */
export const isList = (value: unknown): boolean =>
  Array.isArray(value) &&
  !isProxy(value) &&
  Object.getPrototypeOf(value) === Array.prototype &&
  Array.prototype.length === 0 &&
  isByIndex(value[Symbol.iterator]);

/** Whether a value is a typed array of numbers, with the engine's own length and iterator. */
export function isTyped(value: unknown): boolean {
  return (
    ArrayBuffer.isView(value) &&
    !(value instanceof DataView || value instanceof BigInt64Array || value instanceof BigUint64Array) &&
    isByIndex((value as TypedArray)[Symbol.iterator]) &&
    (isOfBuiltInClass(value) || isSteady(value, "length"))
  );
}

/** Whether a value is an integer of 30 bits, and not -0. */
export function isSmall(value: unknown): boolean {
  return typeof value === "number" && Object.is((value << 2) >> 2, value);
}

/** The getter that reading a property would run. A Proxy on the way to it gives one that equals no other. */
export function getterOf(object: unknown, key: string | number): unknown {
  for (let it = object; it !== null; it = Object.getPrototypeOf(it)) {
    if (isProxy(it)) return () => {};
    if (Object.hasOwn(it as object, key)) return lookUpGetter.call(it, key);
  }
  return undefined;
}

/** Whether reading a property runs no getter and no trap. */
export const isData = (object: unknown, key: string | number): boolean => getterOf(object, key) === undefined;

/** Whether an item of a list that `isList` has accepted is data. */
export const isDataItem = (list: readonly unknown[], at: number): boolean => lookUpGetter.call(list, at) === undefined;

/** Whether a method is the engine's own of that name. */
export const hasNative = (object: unknown, key: string): boolean =>
  isData(object, key) && isNativeAs((object as Record<string, unknown>)[key], key);

/** Getters of the platform whose values change with the time, or through methods. */
const MOVING = new Set(["size", "currentTime"]);

const nativeGetters = new WeakMap<object, boolean>();

/** Whether a property is data, or a getter of the platform that only reads, such as the `width` of a canvas. */
export function isSteady(object: unknown, key: string): boolean {
  const getter = getterOf(object, key) as (() => unknown) | undefined;
  if (!getter) return true;
  if (!nativeGetters.has(getter)) nativeGetters.set(getter, !MOVING.has(key) && isNative(getter));
  return nativeGetters.get(getter)!;
}

/** The same for each step of a dotted name, which comes in two pieces. One that a bundler has defined is not there at all. */
export function isSteadyGlobal(initial: string, rest: string): boolean {
  let owner: unknown = globalThis;
  for (const key of (initial + rest).split(".")) {
    if (owner === undefined || owner === null) break;
    if (!isSteady(owner, key)) return false;
    owner = (owner as Record<string, unknown>)[key];
  }
  return true;
}

/** Whether a property of an object that is no Proxy can be written without a setter, an error or a new property. */
export const isWritable = (object: unknown, key: string): boolean =>
  Object.getOwnPropertyDescriptor(object, key)?.writable === true;

/** The same for any object. Where the engine cannot show a Proxy, each may be one, whose traps see every write. */
export const isField = (object: unknown, key: string): boolean => isProxy(object) === false && isWritable(object, key);

/** A method or a getter as its class declared it. If that has been replaced, it gives something that equals nothing else. */
export function memberOf(holder: () => object, key: string): unknown {
  try {
    const owner = holder();
    const { get, value } = Object.getOwnPropertyDescriptor(owner, key) as { get?: unknown; value?: unknown };
    const member = (get ?? value) as () => unknown;
    // The text of a class holds that of its own members, and not that of a wrapper.
    const isOwn = textOf(typeof owner === "function" ? owner : owner.constructor).includes(textOf(member));
    return isOwn && member.name === (get ? `get ${key}` : key) ? member : Symbol();
  } catch {
    // The member is gone, or the class is in a cycle of imports, and not yet there.
    return Symbol();
  }
}

let ownMath: object | undefined;

/** The members of `Math` that were the engine's own when it was first asked. */
export const engineMath = (): object =>
  (ownMath ??= Object.fromEntries(
    Object.entries(Object.getOwnPropertyDescriptors(Math))
      .filter(([key, { value }]) => isNative(value) && (value as () => void).name === key)
      .map(([key, { value }]) => [key, value]),
  ));

/** Whether a method is that of a Map, a Set or one of our arrays, and so runs none of the user's code. */
export function isOwnMethod(object: Record<string, unknown>, key: string): boolean {
  if (!isData(object, key)) return false;
  const method = object[key];
  return object instanceof View
    ? method === object.builtIn[key]
    : (object instanceof Map || object instanceof Set) && isNativeAs(method, key);
}

/** Whether a property of one object cannot be that of the other, as it is where one inherits from the other. */
export const areUnrelated = (a: object, b: object): boolean =>
  a !== b && !Object.prototype.isPrototypeOf.call(a, b) && !Object.prototype.isPrototypeOf.call(b, a);

/** Whether operators take a value as they take a number or a string. */
export const isPlainValue = (value: unknown): boolean => Object(value) !== value && typeof value !== "bigint";

/** Whether `Math.random` is still the function that is known to touch nothing. */
export const hasOwnRandom = (): boolean => Math.random === platformRandom;

export const mayShare = (a: TypedArray, b: TypedArray): boolean => mayAlias(a.buffer, b.buffer);
