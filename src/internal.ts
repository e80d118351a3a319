// The entry "rankwise/internal", which may change with any release. Generated and compiled code imports it, and TypeScript
// writes its types into the declarations of users' generic functions. Each name starts with `$`, so that an editor does
// not offer it to someone who types `range` or `Result`.

export * from "./runtime/internal.js";
export type { ByRank as $ByRank, OfRank as $OfRank } from "./dynamic/types.js";
export type { PatternResult as $PatternResult, ReducedElements as $ReducedElements } from "./math/patterns/result.js";
export type { Result as $Result } from "./math/result.js";
export type {
  Beside as $Beside,
  DtypeIn as $DtypeIn,
  ElementIn as $ElementIn,
  Floating as $Floating,
  Larger as $Larger,
  Lifted as $Lifted,
  Like as $Like,
  Minus as $Minus,
  Mixed as $Mixed,
  Plus1 as $Plus1,
  RankOf as $RankOf,
  Resolved as $Resolved,
  Typed as $Typed,
  TypedIn as $TypedIn,
  Widened as $Widened,
} from "./dynamic/operand-types.js";
