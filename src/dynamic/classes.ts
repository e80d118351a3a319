// Chooses the class of a result. A bundle holds only the classes that its program names, so any other is made on the spot.

import type { Dtype } from "../runtime/dtype.js";
import { RankwiseTypeError } from "../runtime/errors.js";
import { classOf, families, type Family, type ViewClass } from "../runtime/family.js";
import type { View } from "../runtime/view.js";
import { plainFamily } from "./plain-classes.js";

// Without a bundler, this loads the package's classes. Nothing uses the name, so a bundler drops it.
export { rank8 } from "../../generated/classes/rank8.js";

const MAX_RANK = 8;

/** An array whose relatives are wanted. */
export type Kin = Pick<View, "family">;

/** The choices that were made while so many families were loaded. */
let chosen: Record<string, ViewClass> = {};
let known = 0;

/** The package's own are the likeliest to have every dtype, and its ranks. */
function loadedFamily(rank: number, dtype: Dtype): Family | undefined {
  const worth = (it: Family): number => 100 * Object.keys(it).length - Math.abs(it.ranks.length - 1 - MAX_RANK);
  return families.filter((it) => it.rank === rank && it[dtype]).sort((a, b) => worth(b) - worth(a))[0];
}

/** The operand's own class where it has one, so that a user's loops meet one `get`. */
export function classFor(like: Kin | undefined, rank: number, dtype: Dtype): ViewClass {
  const related = like?.family.ranks[rank];
  if (related?.[dtype]) return related[dtype];
  if (rank < 1 || (rank > MAX_RANK && !related)) {
    throw new RankwiseTypeError(
      "RANK_MISMATCH",
      `the result would have rank ${rank}; expected 1 to 8, or a rank that is generated`,
    );
  }
  if (rank > MAX_RANK) return classOf(related!, dtype);
  if (known !== families.length) [chosen, known] = [{}, families.length];
  return (chosen[`${rank} ${dtype}`] ??= classOf(loadedFamily(rank, dtype) ?? plainFamily(rank), dtype));
}
