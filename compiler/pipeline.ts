// The passes, in order. docs/passes.md says how to add one.

import type { Region } from "./ir/nodes.js";
import { verify } from "./ir/verify.js";
import { assumeUnitStrides } from "./passes/assume-unit-strides.js";
import { captureColumns } from "./passes/capture-columns.js";
import { captureTables } from "./passes/capture-tables.js";
import { compareCodes } from "./passes/compare-codes.js";
import { deferFaults } from "./passes/defer-faults.js";
import { demandNumbers } from "./passes/demand-numbers.js";
import { fuse } from "./passes/fuse.js";
import { guardDivisors } from "./passes/guard-divisors.js";
import { guardIntegers } from "./passes/guard-integers.js";
import { guardSums } from "./passes/guard-sums.js";
import { hintIntegers } from "./passes/hint-integers.js";
import { hoist } from "./passes/hoist.js";
import { inferTypes } from "./passes/infer-types.js";
import { lowerAddresses } from "./passes/lower-addresses.js";
import { narrow } from "./passes/narrow.js";
import { outline } from "./passes/outline.js";
import { partition } from "./passes/partition.js";
import { removeDeadCode } from "./passes/remove-dead-code.js";
import { simplify } from "./passes/simplify.js";
import { structure } from "./passes/structure.js";
import { unroll } from "./passes/unroll.js";
import { vectorise } from "./passes/vectorise.js";

export type Pass = (region: Region) => Region;

/** Sees the IR after each pass. */
export type Observer = (pass: string, region: Region) => void;

const TIDY = [inferTypes, simplify, removeDeadCode];
const FINISH = [lowerAddresses, simplify, hoist, simplify, removeDeadCode];

/** Every version starts here. No later pass changes the entry, so that versions can share it. */
export const COMMON: Pass[] = [structure, removeDeadCode, ...TIDY, structure, inferTypes, simplify];
// prettier-ignore
export const EXPAND: Pass[] = [
  unroll, simplify, structure, captureTables, captureColumns, compareCodes, ...TIDY, structure, hoist,
];

// prettier-ignore
export const JAVASCRIPT: Pass[] = [
  assumeUnitStrides, partition, ...TIDY, structure, narrow, inferTypes, simplify, ...FINISH,
  hintIntegers, fuse, deferFaults,
];

/** The version that serves any object and any function stays small. */
export const GENERAL: Pass[] = [narrow, inferTypes, simplify, ...FINISH, fuse];

/** These follow `speculate`. The first list tells whether a region can be WebAssembly at all. */
export const NUMBERS: Pass[] = [...TIDY, inferTypes, demandNumbers];
// prettier-ignore
export const WEBASSEMBLY: Pass[] = [
  guardIntegers, ...TIDY, hoist, assumeUnitStrides, partition, ...TIDY, structure, guardDivisors, simplify,
  narrow, ...TIDY, hoist, vectorise, simplify, guardSums, inferTypes, simplify, ...FINISH, fuse, outline,
];

/** With an observer, the IR is verified after each pass, and otherwise once. */
export function run(passes: readonly Pass[], start: Region, observe?: Observer): Region {
  let region = start;
  for (const pass of passes) {
    region = pass(region);
    observe?.(pass.name, region);
    if (observe) verify(region);
  }
  verify(region);
  return region;
}
