// Runs the native code of a region in place, wholly or not at all. compiler/backends/c writes its source.

import { ran } from "../kernels/calls.js";
import { backUp } from "../kernels/copies.js";
import {
  areOneToOne,
  GAVE_UP,
  overlap,
  runner,
  type Attempt,
  type MachineRegion,
  type Runner,
} from "../kernels/runner.js";
import { partsFor, poolFor } from "../kernels/threads.js";
import { spanOf } from "../layout.js";
import { isShared } from "../memory/allocator.js";
import { loadNative, type Loaded } from "./host.js";
import { privateCopies } from "./private-copies.js";

export interface NativeRegion extends MachineRegion {
  /** Its name in the cache. */
  readonly id: string;
  /** For each array, whether its elements have a part in where the region reads and writes. */
  readonly steers: readonly boolean[];
  /** The most values that it takes or gives, beside those that every region does. */
  readonly count: number;
}

/** About what a call costs, beyond one of WebAssembly. */
const CALL_NS = 400;

/** Makes the function that runs a region's native code, if the project's cache has it. */
export function nativeRegion(region: NativeRegion): Runner {
  const { id, writes, steers, count, givesUpLate, partNs } = region;
  const [values, needs] = [new Float64Array(4 + count), new Float64Array(writes.length)];
  let loaded: Loaded | null | undefined;

  const attempt: Attempt = (arrays, saving, inputs, shared) => {
    let isSeen = false;
    for (const [n, array] of arrays.entries()) {
      const [low, high] = spanOf(array);
      if (!(low >= 0 && high < array.storage.length)) return undefined;
      needs[n] = (high + 1) * array.storage.BYTES_PER_ELEMENT;
      isSeen ||= (steers[n]! || writes[n]!) && isShared(array.storage.buffer);
    }
    const seen = isSeen ? arrays.map(({ storage }) => isShared(storage.buffer)) : [];
    // Another thread could change an index between its check and its use. To undo writes would undo its own too.
    const hidden = seen.map((it, n) => it && (steers[n]! || (givesUpLate && writes[n]!)));
    const overlaps = overlap(arrays, writes);
    const copies = hidden.includes(true) ? !overlaps && privateCopies(arrays, hidden, writes, saving) : null;
    if (!copies && copies !== null) return undefined;
    const exposed = copies ? writes.map((it, n) => it && !hidden[n]) : writes;
    const undo = givesUpLate && exposed.includes(true) ? backUp(arrays, exposed, saving) : (): void => {};
    if (!undo) return undefined;

    const pool = poolFor(shared, partNs);
    const isAlone = !seen.some((it, n) => it && exposed[n]);
    values.set([Number(!overlaps && areOneToOne(arrays, writes)), Number(isAlone), ...partsFor(pool, partNs)]);
    values.set(inputs as number[], 4);
    const storages = copies?.storages ?? arrays.map(({ storage }) => storage);
    const threads = loaded!.host.run(loaded!.code, pool?.size ?? 1, values, needs, ...storages);
    if (threads === 0) return (undo(), GAVE_UP);
    copies?.finish();
    ran("native", threads);
    return values.slice();
  };
  const run = runner(region, attempt);

  return (given, saving, inputs, shared) => {
    if (saving < 2 * CALL_NS) return undefined;
    if (loaded === undefined) loaded = loadNative(id);
    return loaded ? run(given, saving - CALL_NS, inputs, shared) : undefined;
  };
}
