// The entry "rankwise/math/types/v1". Where a user's generic function gives a result of ours, the compiler writes these
// names into its declarations. So each keeps its meaning, and none is for a person to import.

export type { ByRank, OfRank } from "../dynamic/types.js";
export type { PatternResult, ReducedElements } from "./patterns/result.js";
export type { Result } from "./result.js";
export type {
  Beside,
  DtypeIn,
  ElementIn,
  Floating,
  Larger,
  Lifted,
  Like,
  Minus,
  Mixed,
  Plus1,
  RankOf,
  Settled,
  Typed,
  TypedIn,
  Widened,
} from "../dynamic/operand-types.js";
