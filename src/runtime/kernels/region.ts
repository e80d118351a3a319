// Runs the WebAssembly of a region, wholly or not at all. compiler/backends/wasm writes the modules.

import { isShared } from "../allocator.js";
import type { NumberDtype, TypedArray } from "../dtype.js";
import { typedArrays } from "../dtype.js";
import { mayOverlap } from "../traversal.js";
import { View } from "../view.js";
import { WHOLE } from "./blocks.js";
import { ran } from "./calls.js";
import { codesOf, columnOf, numbersOf, ROWS } from "./lists.js";
import { lazyModule } from "./modules.js";
import { backUp, byCopy, inPlace, isOneToOne, type Blocks, type Laid, type Placement } from "./placement.js";

export interface WasmRegion {
  /** The module, in base 64. */
  readonly binary: string;
  /** What it takes each array to hold. */
  readonly dtypes: readonly NumberDtype[];
  readonly writes: readonly boolean[];
  /** For each array, the column that it takes of a table, or "". */
  readonly columns?: readonly string[];
  /** Whether its SIMD loops write back elements that the source leaves alone, and it cannot tell whether other threads could notice. */
  readonly blends?: boolean;
  /** Set if it can take some arrays a block of rows at a time. */
  readonly blocks?: Blocks;
  /** Whether it may give up after it has written. */
  readonly givesUpLate: boolean;
}

interface Exports {
  run(apart: boolean, ...rest: unknown[]): number[];
}

type Given = View | TypedArray | unknown[] | string;

/** What it costs to turn a plain list, or a column of a table, into typed storage. */
const LIST_NS = 200;
const LIST_NS_PER_ITEM = 2;
const COLUMN_NS_PER_ITEM = 30;

/** A region that gives up this many times in a row is tried only once in `REST` calls. */
const PATIENCE = 4;
const REST = 64;

/** That of the call that is running. Regions never call each other. */
let running: Placement | undefined;

const imports = (): object => ({
  ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Reflect.get(Math, name)])),
  remainder: (a: number, b: number): number => a % b,
  slide: (array: number, low: number, high: number): number => running!.slide!(array, low, high),
});

/** An array as a layout on typed storage, if it holds what the module expects. */
function laidOut(array: Given, dtype: NumberDtype, isWritten: boolean, column: string | undefined): Laid | undefined {
  if (array instanceof View)
    return array.storage instanceof typedArrays[dtype] && array.size > 0 ? (array as Laid) : undefined;
  if (isWritten && !Object.isExtensible(array)) return undefined;
  const isList = Array.isArray(array);
  const storage = isList
    ? column
      ? columnOf(array, column)
      : numbersOf(array)
    : typeof array === "string"
      ? codesOf(array)
      : array;
  return storage instanceof typedArrays[dtype] && storage.length > 0
    ? { storage, offset: 0, shape: [storage.length], strides: [1] }
    : undefined;
}

function listCost(array: Given, isWritten: boolean, column: string | undefined): number {
  if (!Array.isArray(array) && typeof array !== "string") return 0;
  const items =
    column === ROWS ? (array as unknown[][]).reduce((count, row) => count + (row?.length ?? 0), 0) : array.length;
  return LIST_NS + items * (column ? COLUMN_NS_PER_ITEM : LIST_NS_PER_ITEM) * (isWritten ? 2 : 1);
}

/**
 * Makes the function that runs a module. That takes the arrays, the nanoseconds that WebAssembly
 * would save, and the module's inputs. It gives the module's results, or nothing if it has left
 * everything as it was, for JavaScript to do.
 */
export function wasmRegion({
  binary,
  dtypes,
  writes,
  columns,
  blends,
  blocks,
  givesUpLate,
}: WasmRegion): (arrays: Given[], saving: number, inputs: unknown[]) => number[] | undefined {
  const module = lazyModule<Exports>(binary, imports);
  let failures = 0;
  // What has gone home cannot be taken back.
  const usable = blocks && { ...blocks, walks: blocks.walks.map((it, n) => (writes[n] && givesUpLate ? null : it)) };

  return (given, gross, inputs) => {
    if (failures >= PATIENCE && ++failures % REST !== 0) return undefined;
    const saving = given.reduce((rest: number, it, n) => rest - listCost(it, writes[n]!, columns?.[n]), gross);
    const arrays = saving > 0 ? given.map((it, n) => laidOut(it, dtypes[n]!, writes[n]!, columns?.[n])) : [undefined];
    if (!arrays.every((it) => it !== undefined)) return undefined;
    const home = inPlace(arrays);
    const shared = !!home && isShared(home.memory.buffer);
    if (!module.isUsable(shared) || (shared && givesUpLate)) return undefined;
    const overlaps = arrays.some((a, n) => writes[n] && arrays.some((b, m) => m !== n && mayOverlap(a, b)));
    const isUsual = arrays.every(({ strides }) => strides.at(-1) === 1);
    const placement = home ?? (overlaps ? undefined : byCopy(arrays, writes, saving, isUsual ? usable : undefined));
    const undo =
      home && givesUpLate
        ? backUp(
            arrays.filter((_, n) => writes[n]),
            saving,
          )
        : (): void => {};
    if (!placement || !undo) return undefined;

    const instance = module.instanceFor(placement.memory, shared);
    const origins = arrays.map(
      ({ storage, offset }, n) => placement.addresses[n]! - offset * storage.BYTES_PER_ELEMENT,
    );
    const sizes = blocks?.walks.flatMap((it, n) => (it ? [placement.sizes?.[n] ?? WHOLE] : [])) ?? [];
    let results: number[];
    running = placement;
    try {
      const apart = !overlaps && arrays.every((it, n) => !writes[n] || isOneToOne(it)) && !(blends && shared);
      results = instance.run(apart, ...origins, ...inputs, !shared, ...sizes);
    } catch {
      undo();
      failures++;
      return undefined;
    } finally {
      running = undefined;
    }
    failures = 0;
    placement.finish();
    given.forEach((list, n) => {
      if (writes[n] && Array.isArray(list)) for (let at = 0; at < list.length; at++) list[at] = arrays[n]!.storage[at];
    });
    ran(results[0] ? "simd" : "webassembly");
    return results;
  };
}
