// Reads a pattern of einops for the compiler, and finds the same first mistake as pattern.ts, extents.ts and plan.ts.
// Text is cheaper for the compiler than tuples are, so lists of words stay text. It remembers each step by its arguments.

import type { Twice, Unknown, WrongRank } from "./mistakes.js";
import type { Verb } from "./pattern.js";
import type { Beyond, IsOpen, Unless } from "./type-tools.js";

// prettier-ignore
type Punctuation =
  | "!" | '"' | "#" | "$" | "%" | "&" | "'" | "*" | "+" | "," | "-" | "." | "/" | ":" | ";" | "<" | "=" | ">" | "?" | "@"
  | "[" | "\\" | "]" | "^" | "`" | "{" | "|" | "}" | "~" | "\t" | "\n" | "\r";
type Anonymous = `${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}${string}`;
type Misspelt = `${string}${Punctuation}${string}` | `${"0" | "_"}${string}` | `${string}_`;

// prettier-ignore
type KindOf<Word> =
  Word extends "" ? "nothing" :
  Word extends "..." ? "name" :
  Word extends Misspelt ? "misspelt" :
  Word extends Anonymous ? (Word extends `${bigint}` ? "extent" : "misspelt") :
  "name";

/** The names and the anonymous extents in a text that ends in a space, or else a sentence. */
// prettier-ignore
type Words<Text, Where extends string, Names = never, Extents = never> =
  Text extends `${infer Word} ${infer Rest}` ?
    KindOf<Word> extends "name" ? (Word extends Names ? Twice<Word, Where> : Words<Rest, Where, Names | Word, Extents>) :
    Word extends "" | "1" ? Words<Rest, Where, Names, Extents> :
    KindOf<Word> extends "extent" ? Words<Rest, Where, Names, Extents | Word> :
    `${Word} is neither the name of an axis nor a positive extent`
  : [Names, Extents];

/** One item for each word of a text that ends in a space, other than `...`. */
type Count<Text, Items extends 0[] = []> = Text extends `${infer Word} ${infer Rest}`
  ? Count<Rest, Word extends "" | "..." ? Items : [...Items, 0]>
  : Items;

/** The first word of a text that is among `Wanted`. */
type First<Text, Wanted> = Text extends `${infer Word} ${infer Rest}`
  ? Word extends Wanted
    ? Word
    : First<Rest, Wanted>
  : never;

type Trimmed<Text extends string> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trimmed<Rest> : Text;

/** The text of a side without parentheses, and with a 1 in place of each group. */
type Ungrouped<
  Text extends string,
  Flat extends string = "",
  Outer extends string = "",
> = Text extends `${infer Before}(${infer Inside})${infer After}`
  ? Ungrouped<After, `${Flat}${Before} ${Inside} `, `${Outer}${Before} 1 `>
  : [flat: `${Flat}${Text} `, outer: `${Outer}${Text} `];

interface Side<
  Text extends string = string,
  Flat = string,
  Names = string,
  Extents = string,
  Fixed = 0[],
  Spreads = boolean,
> {
  text: Text;
  flat: Flat;
  /** `...` counts as a name. */
  names: Names;
  anonymous: Extents;
  /** One item for each axis, apart from those of `...`. */
  fixed: Fixed;
  /** Whether `...` stands outside parentheses. */
  spreads: Spreads;
}

/** A side, or else a sentence. */
// prettier-ignore
type SideOf<Text extends string, Where extends string> =
  Ungrouped<Text> extends [infer Flat, infer Outer] ?
    Flat extends `${string}${"(" | ")"}${string}` ? `the parentheses ${Where} must come in pairs, and not be nested` :
    Words<Flat, Where> extends [infer Names, infer Extents] ?
      Side<Text, Flat, Names, Extents, Count<Outer>, Outer extends `${string}...${string}` ? true : false> :
    Words<Flat, Where>
  : never;

/** The first word that one side has and the other lacks. No two anonymous axes are the same axis. */
type OnlyIn<Own extends Side, Other extends Side> = [Own["names"] | Own["anonymous"]] extends [Other["names"]]
  ? never
  : First<Own["flat"], Exclude<Own["names"], Other["names"]> | Own["anonymous"]>;

type Added<Word extends string> = Word extends Anonymous
  ? `the anonymous axis ${Word} would be new: name it, or use repeatAxes`
  : Unknown<Word>;
type Dropped<Word extends string> = Word extends Anonymous
  ? `the anonymous axis ${Word} would be dropped: name it, or use reduce`
  : `axis ${Word} is missing on the right of the pattern: only reduce drops axes`;

// prettier-ignore
type AxisMistake<V, L extends Side, R extends Side> =
  V extends "reduce" ? Added<OnlyIn<R, L>> :
  V extends "rearrange" ? Unless<Added<OnlyIn<R, L>>, Dropped<OnlyIn<L, R>>> :
  "..." extends Exclude<R["names"], L["names"]> ? Unknown<"..."> : Dropped<OnlyIn<L, R>>;

/** The sentence for a group in which two axes have no extent. */
// prettier-ignore
type Unsettled<Text, Inside extends string, Given, Open extends string = ""> =
  Text extends `${infer Word} ${infer Rest}` ?
    Word extends Given | Anonymous | "" ? Unsettled<Rest, Inside, Given, Open> :
    Open extends "" ? Unsettled<Rest, Inside, Given, Word> :
    `axis ${Open} or axis ${Word} needs an extent, to split (${Inside})`
  : never;

type SplitMistake<Text, Given> = Text extends `${string}(${infer Inside})${infer After}`
  ? [Unsettled<`${Inside} `, Inside, Given>] extends [never]
    ? SplitMistake<After, Given>
    : Unsettled<`${Inside} `, Inside, Given>
  : never;

// prettier-ignore
type ExtentMistake<V, L extends Side, R extends Side, Given extends string> =
  string extends Given ? never :
  [Given] extends [L["names"] | R["names"]] ?
    Unless<
      SplitMistake<L["text"], Given>,
      V extends "repeatAxes" ? `axis ${First<R["flat"], Exclude<R["names"], L["names"] | Given>>} is new, so it needs an extent` : never
    > :
  `axis ${Exclude<Given, L["names"] | R["names"]>} has an extent, but is not in the pattern`;

/** The rank of the result, for each rank `N` that fits the left side. */
// prettier-ignore
type RankFrom<L extends Side, R extends Side, N extends number> =
  R["spreads"] extends false ? R["fixed"]["length"] :
  number extends N ? number :
  N extends unknown ? [...Beyond<N, L["fixed"]>, ...R["fixed"]]["length"] : never;

// prettier-ignore
type RankMistake<V, L extends Side, R extends Side, N extends number, Whose extends string> =
  N extends unknown ?
    (number extends N ? true : L["spreads"] extends true ? ([Beyond<N, L["fixed"]>] extends [never] ? false : true) : N extends L["fixed"]["length"] ? true : false) extends true ?
      V extends "reduce" ? never :
      RankFrom<L, R, N> extends 0 ? "the result would have no axis: only reduce gives a scalar" : never :
    WrongRank<Trimmed<L["text"]>, L["fixed"]["length"], L["spreads"], Whose, N>
  : never;

type Arrows = "a pattern has one arrow, as in h w -> w h";

// prettier-ignore
type Both<L, R> =
  L extends Side ?
    R extends string ? R :
    ["...", false] extends [L["names"], L["spreads"]] ? "axis ... cannot be in parentheses on the left" : [L, R]
  : L;

/** Both sides of a literal pattern, or else a sentence. */
// prettier-ignore
type Sides<P> =
  P extends `${string}->${string}->${string}` ? Arrows :
  P extends `${infer L} -> ${infer R}` ? Both<SideOf<L, "on the left">, SideOf<R, "on the right">> :
  P extends `${infer L}->${infer R}` ? Both<SideOf<L, "on the left">, SideOf<R, "on the right">> :
  Arrows;

/** `P` if it suits rank `N` and extents for the names `Given`, or else a sentence that says why not. */
// prettier-ignore
export type CheckedPattern<V extends Verb, P extends string, N extends number, Given extends string, Whose extends string> =
  P extends unknown ?
    IsOpen<P> extends true ? P :
    Sides<P> extends [infer L extends Side, infer R extends Side] ?
      Unless<AxisMistake<V, L, R>, Unless<ExtentMistake<V, L, R, Given>, Unless<RankMistake<V, L, R, N, Whose>, P>>> :
    Sides<P>
  : never;

/** The names of the axes of a pattern. */
export type NamesIn<P> =
  Sides<P> extends [infer L extends Side, infer R extends Side] ? Exclude<L["names"] | R["names"], "..."> : never;

/** The ranks that a pattern may make of rank `N`, each in a tuple, since `number` would swallow 0. */
// prettier-ignore
export type PatternRanks<P extends string, N extends number> =
  P extends unknown ?
    IsOpen<P> extends true ? [number] | [0] :
    Sides<P> extends [infer L extends Side, infer R extends Side] ?
      [RankFrom<L, R, N>] | ([number, 0] extends [RankFrom<L, R, N>, R["fixed"]["length"]] ? [0] : never) :
    [number]
  : never;
