// The passes, in order. docs/passes.md says how to add one.

import type { Region } from "./ir/nodes.js";
import { verify } from "./ir/verify.js";
import { advanceAddresses } from "./passes/advance-addresses.js";
import { advancePointers } from "./passes/advance-pointers.js";
import { approximate } from "./passes/approximate.js";
import { assumeUnitStrides } from "./passes/assume-unit-strides.js";
import { blockRows } from "./passes/block-rows.js";
import { captureColumns } from "./passes/capture-columns.js";
import { captureTables } from "./passes/capture-tables.js";
import { carry } from "./passes/carry.js";
import { chooseFormats } from "./passes/choose-formats.js";
import { closeTasks } from "./passes/close-tasks.js";
import { collapse } from "./passes/collapse.js";
import { compareCodes } from "./passes/compare-codes.js";
import { deferFaults } from "./passes/defer-faults.js";
import { demandNumbers } from "./passes/demand-numbers.js";
import { distribute } from "./passes/distribute.js";
import { forward } from "./passes/forward.js";
import { fuse } from "./passes/fuse.js";
import { guardDivisors } from "./passes/guard-divisors.js";
import { guardIntegers } from "./passes/guard-integers.js";
import { guardProducts } from "./passes/guard-products.js";
import { guardSums } from "./passes/guard-sums.js";
import { hintIntegers } from "./passes/hint-integers.js";
import { hoist } from "./passes/hoist.js";
import { inferTypes } from "./passes/infer-types.js";
import { interchange } from "./passes/interchange.js";
import { jam } from "./passes/jam.js";
import { lowerAddresses } from "./passes/lower-addresses.js";
import { mergeNests } from "./passes/merge-nests.js";
import { nameExtremes } from "./passes/name-extremes.js";
import { narrow } from "./passes/narrow.js";
import { outline } from "./passes/outline.js";
import { parallelise } from "./passes/parallelise.js";
import { partition } from "./passes/partition.js";
import { promote } from "./passes/promote.js";
import { rehearse } from "./passes/rehearse.js";
import { removeDeadCode } from "./passes/remove-dead-code.js";
import { roundToSingles } from "./passes/round-to-singles.js";
import { simplify } from "./passes/simplify.js";
import { splitAtAlias } from "./passes/split-at-alias.js";
import { structure } from "./passes/structure.js";
import { tile } from "./passes/tile.js";
import { unroll, unrollChannels } from "./passes/unroll.js";
import { vectorise } from "./passes/vectorise.js";

export type Pass = (region: Region) => Region;

/** A pass, and those that follow it only if it has changed something. */
export type Step = Pass | readonly [Pass, ...Pass[]];

/** Sees the IR after each pass. */
export type Observer = (pass: string, region: Region) => void;

const TIDY = [inferTypes, simplify, removeDeadCode];
/** Leaves each value in a constant of its own, outside the loops in which it does not change. */
const SETTLE = [simplify, removeDeadCode, hoist];
const FINISH = [lowerAddresses, simplify, hoist, simplify, removeDeadCode];

const settled = (pass: Pass): Step => [pass, ...SETTLE];

/** Every version starts here. No later pass changes the entry, so that versions can share it. */
export const COMMON: Pass[] = [structure, removeDeadCode, ...TIDY, structure, inferTypes, simplify];
// prettier-ignore
export const EXPAND: Pass[] = [
  unroll, simplify, structure, captureTables, captureColumns, compareCodes, ...TIDY, structure, hoist,
];

// prettier-ignore
export const JAVASCRIPT: Step[] = [
  settled(unrollChannels), assumeUnitStrides, partition, ...TIDY, structure, narrow, inferTypes, simplify, ...FINISH,
  hintIntegers, fuse, deferFaults,
];

/** For a large region whose WebAssembly does the work, one copy serves all strides. */
export const FALLBACK: Step[] = JAVASCRIPT.filter((it) => it !== assumeUnitStrides);

/** The version that serves any object and any function stays small. */
export const GENERAL: Pass[] = [narrow, inferTypes, simplify, ...FINISH, fuse];

/** These follow `speculate`. The first list tells whether a region can be WebAssembly at all. */
export const NUMBERS: Pass[] = [...TIDY, inferTypes, demandNumbers];
// prettier-ignore
export const MACHINE: Step[] = [
  guardIntegers, ...TIDY, hoist, settled(guardProducts), assumeUnitStrides, partition, ...TIDY, structure, guardDivisors, simplify,
  narrow, ...TIDY, guardSums, inferTypes, ...SETTLE, simplify,
  ...[rehearse, distribute, interchange, distribute, tile, mergeNests].map(settled),
];
// prettier-ignore
const SCHEDULE: Step[] = [
  nameExtremes, parallelise, collapse, splitAtAlias, approximate, jam, forward, jam, forward, promote, vectorise, roundToSingles, carry,
].map(settled);
const EMIT = [simplify, hoist, chooseFormats, removeDeadCode, closeTasks, fuse];

/** Each of these three follows `MACHINE`. */
export const UNBLOCKED: Step[] = [...SCHEDULE, ...FINISH, advanceAddresses, ...EMIT, outline];
export const WEBASSEMBLY: Step[] = [settled(blockRows), ...UNBLOCKED];
export const NATIVE: Step[] = [...SCHEDULE, simplify, advancePointers, simplify, ...FINISH, ...EMIT];

/** With an observer, the IR is verified after each pass, and otherwise once. */
export function run(steps: readonly Step[], start: Region, observe?: Observer): Region {
  let region = start;
  for (const step of steps) {
    const before = region;
    for (const pass of [step].flat()) {
      region = pass(region);
      observe?.(pass.name, region);
      if (observe) verify(region);
      if (region === before) break;
    }
  }
  verify(region);
  return region;
}
