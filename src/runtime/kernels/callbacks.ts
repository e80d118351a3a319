// Calls whose callback has been compiled. Each gives the region a try, and falls back on the method.

import type { NewOptions } from "../family.js";
import { ADOPT, type ArrayFactories } from "../factories.js";
import { View } from "../view.js";

/** Does the whole loop and gives true, or does nothing and gives false. */
type Region = (array: unknown, result?: unknown) => boolean;
type Callback = (...values: never[]) => unknown;

interface Visited extends View {
  forEach(visit: Callback): unknown;
  map(convert: Callback, options: NewOptions | undefined): unknown;
  getUnchecked(...index: number[]): unknown;
}

export function forEachThrough(array: Visited, region: Region, visit: Callback): unknown {
  return region(array) ? undefined : array.forEach(visit);
}

export function fillWithThrough(array: View, region: Region, make: () => unknown): View {
  return region(array) ? array : array.fillWith(make);
}

export function mapThrough(
  array: Visited,
  region: Region,
  convert: (...values: unknown[]) => unknown,
  options?: NewOptions,
): unknown {
  const isPlain =
    (array as unknown) instanceof View && array.map === array.builtIn["map"] && typeof convert === "function";
  if (!isPlain) return array.map(convert, options);
  const result = array.blankLike(options);
  return region(array, result)
    ? result
    : result.fillWith((...index) => convert(array.getUnchecked(...index), ...index));
}

export function generateThrough(
  Class: ArrayFactories,
  region: Region,
  shape: unknown,
  make: () => unknown,
  options?: NewOptions,
): View {
  if (!(ADOPT in Class) || typeof make !== "function" || options?.dtype === "generic")
    return Class.generate(shape, make, options);
  const result = Class.zeros(shape, options);
  return region(undefined, result) ? result : result.fillWith(make);
}

/** Gives a compiled function the properties of its source, which stay there. */
export function forward(compiled: object, source: Record<PropertyKey, unknown>): void {
  for (const key of Reflect.ownKeys(source).filter((it) => !Object.hasOwn(compiled, it))) {
    Object.defineProperty(compiled, key, {
      enumerable: true,
      configurable: true,
      get: () => source[key],
      set: (value: unknown) => (source[key] = value),
    });
  }
}
