// What a program under test imports from "./kit.js": its arrays, and ways to show what it did.
import { Arena } from "rankwise";
import { count, NUMBER_STORAGES, viewClass } from "../support/arrays.ts";

export const KIT_TYPES = `
  import type { View1D, View2D, View3D } from "rankwise";
  import type { $ElementOf as ElementOf, $StorageOf as StorageOf, $TypedDtype as TypedDtype } from "rankwise/internal";
  type Values = (n: number) => number;
  export function line<D extends TypedDtype>(dtype: D, shape?: number[], at?: Values): View1D<ElementOf<D>, StorageOf<D>>;
  export function grid<D extends TypedDtype>(dtype: D, shape?: number[], at?: Values): View2D<ElementOf<D>, StorageOf<D>>;
  export function cube<D extends TypedDtype>(dtype: D, shape?: number[], at?: Values): View3D<ElementOf<D>, StorageOf<D>>;
  export function typed<D extends TypedDtype>(dtype: D, length: number, at?: Values): StorageOf<D>;
  export function watch(look: () => unknown): void;
  export function note(...values: unknown[]): void;
  export function hide<T>(value: T): T;
  export function lie<T>(value: unknown): T;
  export function replace(object: object, key: string, value: unknown): void;
`;
export const KIT_IMPORT = `import { line, grid, cube, typed, watch, note, hide, lie, replace } from "./kit.js";`;

const arenaBuffer = new Arena(1 << 23).allocate(1).buffer;
const isView = (value) => value.storage && value.strides && typeof value.reindex === "function";

/** A value as plain data that keeps -0, holes and layouts. It runs no getter. Every NaN counts as the same. */
export function describeValue(value, depth = 0) {
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0" : `${typeof value} ${String(value)}`;
  if (depth > 5) return "deep";
  if (ArrayBuffer.isView(value)) return value.slice();
  if (value instanceof Error) {
    // The text of an engine's TypeError may name another variable.
    return `${value.name} ${value.code}: ${value.name === "TypeError" && !value.code ? "" : value.message}`;
  }
  const fields = isView(value)
    ? ["dtype", "shape", "bases", "strides", "offset", "storage"].map((key) => [key, value[key]])
    : Object.entries(Object.getOwnPropertyDescriptors(value)).map(([key, it]) => [key, it.value]);
  return Object.fromEntries(fields.map(([key, it]) => [key, describeValue(it, depth + 1)]));
}

const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

/** Where two descriptions first differ, if they do. */
export function differenceOf(actual, expected, path = "") {
  if (Object.is(actual, expected)) return undefined;
  const show = (it) => (Object.is(it, -0) ? "-0" : typeof it === "object" ? JSON.stringify(it).slice(0, 200) : it);
  if (typeof actual !== "object" || typeof expected !== "object" || actual.constructor !== expected.constructor)
    return `${path} is ${show(actual)}, but ${show(expected)} for the source`;
  if (ArrayBuffer.isView(actual)) {
    if (actual.length !== expected.length) return `${path} has another length`;
    if (bytesOf(actual).equals(bytesOf(expected))) return undefined;
    const at = actual.findIndex((it, n) => !Object.is(it, expected[n]));
    return at < 0 ? undefined : differenceOf(actual[at], expected[at], `${path}[${at}]`);
  }
  for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
    const difference = differenceOf(actual[key], expected[key], `${path}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

/** The kit of one call. `finish` undoes what `replace` did, and gives all that the call left behind. */
export function createKit(inArena) {
  const [storages, looks, notes, undos] = [[], [], [], []];
  let used = 0;

  function typed(dtype, length, at = (n) => (n * 37 + storages.length * 11) % 101) {
    const Storage = NUMBER_STORAGES[dtype] ?? Uint8Array;
    const storage = inArena ? new Storage(arenaBuffer, used, length) : new Storage(length);
    // One loop that stored to every dtype would be many times as slow.
    const values = new Float64Array(length);
    for (let n = 0; n < length; n++) values[n] = dtype === "bool" ? at(n) & 1 : at(n);
    storage.set(values);
    used += 8 * (length + 1);
    storages.push(storage);
    return storage;
  }
  const dense =
    (usual) =>
    (dtype, shape = usual, at = undefined) => {
      const strides = shape.map((_, axis) => count(shape.slice(axis + 1)));
      return viewClass(shape.length).wrap(typed(dtype, count(shape), at), { dtype, shape, strides, offset: 0 });
    };

  return {
    typed,
    line: dense([4000]),
    grid: dense([60, 70]),
    cube: dense([12, 18, 22]),
    watch: (look) => void looks.push(look),
    note: (...values) => void notes.push(describeValue(values)),
    hide: (value) => value,
    lie: (value) => value,
    replace(object, key, value) {
      const before = Object.getOwnPropertyDescriptor(object, key);
      Object.defineProperty(object, key, { value, configurable: true, writable: true });
      undos.unshift(() => (before ? Object.defineProperty(object, key, before) : Reflect.deleteProperty(object, key)));
    },
    finish() {
      for (const undo of undos) undo();
      return { notes, watched: looks.map((look) => describeValue(look())), storages: storages.map((it) => it.slice()) };
    },
  };
}
