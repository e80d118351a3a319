// The stages, and the passes of each in order. versions.ts strings them together, and docs/passes.md says how to add a pass.

import type { Pass, Stage, StageStep } from "./pass-manager.js";
import { hoist } from "./passes/canonical/hoist.js";
import { inferTypes } from "./passes/canonical/infer-types.js";
import { removeDeadCode } from "./passes/canonical/remove-dead-code.js";
import { simplify } from "./passes/canonical/simplify.js";
import { structure } from "./passes/canonical/structure.js";
import { assumeUnitStrides } from "./passes/checks/assume-unit-strides.js";
import { demandNumbers } from "./passes/checks/demand-numbers.js";
import { guardDivisors } from "./passes/checks/guard-divisors.js";
import { guardIntegers } from "./passes/checks/guard-integers.js";
import { guardProducts } from "./passes/checks/guard-products.js";
import { guardSums } from "./passes/checks/guard-sums.js";
import { hoistGuards } from "./passes/checks/hoist-guards.js";
import { narrow } from "./passes/checks/narrow.js";
import { partition } from "./passes/checks/partition.js";
import { advanceAddresses } from "./passes/emit/advance-addresses.js";
import { advancePointers } from "./passes/emit/advance-pointers.js";
import { closeTasks } from "./passes/emit/close-tasks.js";
import { deferFaults } from "./passes/emit/defer-faults.js";
import { hintIntegers } from "./passes/emit/hint-integers.js";
import { inlineExpressions } from "./passes/emit/inline-expressions.js";
import { lowerAddresses } from "./passes/emit/lower-addresses.js";
import { outline } from "./passes/emit/outline.js";
import { captureColumns } from "./passes/expand/capture-columns.js";
import { captureTables } from "./passes/expand/capture-tables.js";
import { compareCodes } from "./passes/expand/compare-codes.js";
import { unroll, unrollChannels } from "./passes/expand/unroll.js";
import { blockRows } from "./passes/loops/block-rows.js";
import { collapse } from "./passes/loops/collapse.js";
import { distribute } from "./passes/loops/distribute.js";
import { forwardStores } from "./passes/loops/forward-stores.js";
import { fuseLoops } from "./passes/loops/fuse-loops.js";
import { interchange } from "./passes/loops/interchange.js";
import { parallelise } from "./passes/loops/parallelise.js";
import { commonPredictively } from "./passes/loops/predictive-commoning.js";
import { promoteScalars } from "./passes/loops/promote-scalars.js";
import { splitAtAlias } from "./passes/loops/split-at-alias.js";
import { tile } from "./passes/loops/tile.js";
import { unrollAndJam } from "./passes/loops/unroll-and-jam.js";
import { approximate } from "./passes/vectors/approximate.js";
import { chooseFormats } from "./passes/vectors/choose-formats.js";
import { recogniseMinMax } from "./passes/vectors/recognise-min-max.js";
import { roundToFloat32 } from "./passes/vectors/round-to-float32.js";
import { vectorise } from "./passes/vectors/vectorise.js";

const RETYPE = [inferTypes, simplify, removeDeadCode];
/** Leaves each value in a constant of its own, outside the loops in which it does not change. */
const CANONICALISE = [simplify, removeDeadCode, hoist];
const ADDRESS = [lowerAddresses, simplify, hoist, simplify, removeDeadCode];

const withCleanup = (pass: Pass): StageStep => [pass, ...CANONICALISE];

const stage = (gives: Stage["gives"], ...steps: StageStep[]): Stage => ({ steps, gives });

/** Every version starts here. */
export const CANONICAL = stage(
  ["flat", "scalar"],
  structure,
  removeDeadCode,
  ...RETYPE,
  structure,
  inferTypes,
  simplify,
);

/** Writes out what is constant. No later pass changes the entry, so that versions can share it. */
// prettier-ignore
export const EXPAND = stage(["flat", "scalar"],
  unroll, simplify, structure, captureTables, captureColumns, compareCodes, ...RETYPE, structure, hoist,
);

// prettier-ignore
export const JAVASCRIPT = stage(["javascript"],
  withCleanup(unrollChannels), assumeUnitStrides, partition, ...RETYPE, structure, narrow, inferTypes, simplify,
  ...ADDRESS, hintIntegers, inlineExpressions, deferFaults,
);

/** For a large region whose WebAssembly does the work, one copy serves all strides. */
export const FALLBACK = stage(["javascript"], ...JAVASCRIPT.steps.filter((it) => it !== assumeUnitStrides));

/** The version that serves any object and any function stays small. */
export const GENERAL = stage(["javascript"], narrow, inferTypes, simplify, ...ADDRESS, inlineExpressions);

/** Follows `speculate`, and refuses a region that cannot be machine code. */
export const NUMBERS = stage(["machine", "numeric"], ...RETYPE, inferTypes, demandNumbers);

/** Takes the checks out of the interior of loops, and finds their integers. */
// prettier-ignore
export const CHECKS = stage(["flat", "numeric"],
  guardIntegers, ...RETYPE, hoist, withCleanup(guardProducts), assumeUnitStrides, partition, ...RETYPE, structure,
  guardDivisors, simplify, narrow, ...RETYPE, guardSums, inferTypes, ...CANONICALISE, simplify, withCleanup(hoistGuards),
);

/** Changes the order of loops for the caches. Up to here, WebAssembly and native code are the same. */
export const REORDER = stage(
  ["flat", "scalar"],
  ...[distribute, interchange, distribute, tile, fuseLoops].map(withCleanup),
);

/** Lets large ordinary arrays pass through WebAssembly's memory in blocks. */
export const STREAM = stage(["flat", "scalar"], withCleanup(blockRows));

/** Gives loops to threads, registers and vectors. */
// prettier-ignore
export const SCHEDULE = stage(["flat"], ...[
  recogniseMinMax, parallelise, collapse, splitAtAlias, approximate, unrollAndJam, forwardStores, unrollAndJam,
  forwardStores, promoteScalars, vectorise, roundToFloat32, commonPredictively,
].map(withCleanup));

const EMIT = [simplify, hoist, chooseFormats, removeDeadCode, closeTasks, inlineExpressions];

export const WEBASSEMBLY = stage(["formatted", "numeric"], ...ADDRESS, advanceAddresses, ...EMIT, outline);
export const NATIVE = stage(["formatted", "numeric"], simplify, advancePointers, simplify, ...ADDRESS, ...EMIT);
