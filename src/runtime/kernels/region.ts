// Runs the WebAssembly of a region, wholly or not at all. compiler/backends/wasm writes the modules.

import { isShared } from "../memory/allocator.js";
import { memoryOf } from "../memory/wasm-memory.js";
import { View } from "../view.js";
import { WHOLE, type Walk } from "./blocks.js";
import { ran, WASM_CALL_NS } from "./calls.js";
import { backUp, byCopy, FRESH_NS_PER_BYTE, leastCopyNs, type Blocks } from "./copies.js";
import { enter, imports, type Call } from "./imports.js";
import { lazyModule, type Binary } from "./modules.js";
import { inPlace, type Laid, type Placement } from "./placement.js";
import { areOneToOne, GAVE_UP, overlap, runner, type MachineRegion, type Runner } from "./runner.js";
import { KEPT_BYTES } from "./scratch.js";
import { partsFor, poolFor, type Job } from "./threads.js";

export interface WasmRegion extends MachineRegion {
  readonly binary: Binary;
  /** Whether its SIMD loops write back elements that the source leaves alone, and it cannot tell whether other threads could notice. */
  readonly blends?: boolean;
  /** Set if it can take some arrays a block of rows at a time. */
  readonly blocks?: Blocks;
}

type Exports = Job["tasks"] & { run(noalias: boolean, ...rest: unknown[]): number[] };

/** Of the work that other threads take, as scalar code would do it, this much counts as saved. */
const SHARING_SAVES = 0.5;

/** No call that saves less can pay for a memory of its own. */
const LEAST_BORROWING_NS = KEPT_BYTES * FRESH_NS_PER_BYTE;

/** Makes the function that runs a module. */
export function wasmRegion(region: WasmRegion): Runner {
  const { binary, writes, blends, blocks, givesUpLate, partNs } = region;
  const module = lazyModule<Exports>(binary, imports);
  // An output is streamed in blocks only if no check can fail after the first write, because blocks that were copied back cannot be undone.
  const isBarred = (walk: Walk | null, n: number): boolean => givesUpLate && (writes[n]! || walk?.[4] !== undefined);
  const usable = blocks && { ...blocks, walks: blocks.walks.map((it, n) => (isBarred(it, n) ? null : it)) };

  /** Threads need a shared memory, and save `gain`. Failing that, arrays stay in their arena, or pass through the caller's own memory. */
  function place(arrays: Laid[], saving: number, overlaps: boolean, gain: number): Placement | undefined {
    const arena = inPlace(arrays);
    const isSeen = !!arena && isShared(arena.memory.buffer);
    if (isSeen && !givesUpLate) return saving + gain > WASM_CALL_NS ? arena : undefined;
    // To undo writes there would undo those of other threads too.
    const usableArena = isSeen ? undefined : arena;
    // One thread would pay for a part of the copy too, unless it has an arena.
    const budget = Math.min(usableArena ? gain / 2 : gain, saving + gain);
    const offered = arrays.every(({ strides }) => strides.at(-1) === 1) ? usable : undefined;
    const within = (borrows: boolean): Placement | undefined | false =>
      (gain > 0 && !overlaps && byCopy(arrays, writes, budget, { shared: true, borrows })) ||
      (saving > WASM_CALL_NS &&
        (usableArena ?? (!overlaps && byCopy(arrays, writes, saving, { blocks: offered, borrows }))));
    return within(false) || (saving + gain > LEAST_BORROWING_NS && within(true)) || undefined;
  }

  const run = runner(region, (arrays, saving, inputs, work) => {
    const [overlaps, offered] = [overlap(arrays, writes), poolFor(work, partNs)];
    const gain = offered ? SHARING_SAVES * work * (1 - 1 / offered.size) : 0;
    const placement = module.mayBeUsable() ? place(arrays, saving, overlaps, gain) : undefined;
    if (!placement) return undefined;
    const { memory, origins, sizes = [], slide: isCopy } = placement;
    const shared = isShared(memory.buffer);
    const undo = !isCopy && givesUpLate ? backUp(arrays, writes, saving) : (): void => {};
    if (!undo || !module.isUsable(shared)) return undefined;

    const [tasks, pool, unshared] = [
      module.instanceFor(memory, shared),
      shared ? offered : undefined,
      !shared || !!isCopy,
    ];
    const rows = blocks?.walks.flatMap((it, n) => (it ? [sizes[n] ?? WHOLE] : [])) ?? [];
    const call: Call = {
      slide: placement.slide,
      job: { module: module.compiled(shared), memory, tasks },
      pool,
      threads: 1,
    };
    let results: number[];
    enter(call);
    try {
      const noalias = !overlaps && areOneToOne(arrays, writes) && (unshared || !blends);
      results = tasks.run(noalias, ...origins, ...inputs, unshared, ...rows, ...partsFor(pool, partNs));
    } catch {
      if (pool?.loss && !isCopy) throw pool.loss;
      undo();
      return GAVE_UP;
    } finally {
      enter(undefined);
    }
    placement.finish();
    ran(results[0] ? "simd" : "webassembly", call.threads);
    return results;
  });

  // To work out that a small call does not pay would take longer than the call.
  const least = leastCopyNs(writes);
  return (given, saving, inputs, work = 0) => {
    const [first] = given;
    const storage = first instanceof View ? first.storage : first;
    const isOrdinary = ArrayBuffer.isView(storage) && !memoryOf(storage.buffer);
    return isOrdinary && saving + work < least ? undefined : run(given, saving, inputs, work);
  };
}
