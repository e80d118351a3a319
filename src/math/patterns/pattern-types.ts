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
  Word extends "" | "1" ? "nothing" :
  Word extends "..." ? "name" :
  Word extends Misspelt ? "misspelt" :
  Word extends Anonymous ? (Word extends `${bigint}` ? "extent" : "misspelt") :
  "name";

/** The union of the words of a text that ends in a space, in a tuple, or else a sentence. */
// prettier-ignore
type Words<Text, Where extends string, Found = never> =
  Text extends `${infer Word} ${infer Rest}` ?
    KindOf<Word> extends "nothing" ? Words<Rest, Where, Found> :
    KindOf<Word> extends "misspelt" ? `${Word} is neither the name of an axis nor a positive extent` :
    Word extends Found ? (Word extends Anonymous ? Words<Rest, Where, Found> : Twice<Word, Where>) :
    Words<Rest, Where, Found | Word>
  : [Found];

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

interface Side<Text extends string = string, Flat = string, Found = string, Fixed = 0[], Spreads = boolean> {
  text: Text;
  flat: Flat;
  words: Found;
  /** One item for each axis, apart from those of `...`. */
  fixed: Fixed;
  /** Whether `...` stands outside parentheses. */
  spreads: Spreads;
}

// prettier-ignore
type SideOf<Text extends string, Where extends string> =
  Ungrouped<Text> extends [infer Flat, infer Outer] ?
    Flat extends `${string}${"(" | ")"}${string}` ? `the parentheses ${Where} must come in pairs, and not be nested` :
    Words<Flat, Where> extends [infer Found] ?
      Side<Text, Flat, Found, Count<Outer>, Outer extends `${string}...${string}` ? true : false> :
    Words<Flat, Where>
  : never;

type Left<Text extends string> = SideOf<Text, "on the left">;
type Right<Text extends string> = SideOf<Text, "on the right">;

type OnlyIn<Own, Other> = Own extends Anonymous ? Own : Own extends Other ? never : Own;

type Added<Word extends string> = Word extends Anonymous
  ? `the anonymous axis ${Word} would be new: name it, or use repeatAxes`
  : Unknown<Word>;
type Dropped<Word extends string> = Word extends Anonymous
  ? `the anonymous axis ${Word} would be dropped: name it, or use reduce`
  : `axis ${Word} is missing on the right of the pattern: only reduce drops axes`;

// prettier-ignore
type AxisMistake<V, L extends Side, R extends Side, New = OnlyIn<R["words"], L["words"]> & (V extends "repeatAxes" ? "..." : string)> =
  ["...", false] extends [L["words"], L["spreads"]] ? "axis ... cannot be in parentheses on the left" :
  [New] extends [never] ?
    V extends "reduce" ? never :
    [OnlyIn<L["words"], R["words"]>] extends [never] ? never :
    Dropped<First<L["flat"], OnlyIn<L["words"], R["words"]>>> :
  Added<First<R["flat"], New>>;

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
  [Given] extends [L["words"] | R["words"]] ?
    Unless<
      SplitMistake<L["text"], Given>,
      V extends "repeatAxes" ? `axis ${First<R["flat"], Exclude<R["words"], L["words"] | Given | Anonymous>>} is new, so it needs an extent` : never
    > :
  `axis ${Exclude<Given, L["words"] | R["words"]>} has an extent, but is not in the pattern`;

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

/** Both sides of a literal pattern, or else a sentence. */
// prettier-ignore
type Sides<P> =
  P extends `${infer Before}->${infer After}` ?
    After extends `${string}->${string}` ? Arrows :
    Left<Before> extends string ? Left<Before> :
    Right<After> extends string ? Right<After> :
    [Left<Before>, Right<After>]
  : Arrows;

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
  Sides<P> extends [infer L extends Side, infer R extends Side]
    ? Exclude<L["words"] | R["words"], Anonymous | "...">
    : never;

/** The ranks that a pattern may make of rank `N`, each in a tuple, since `number` would swallow 0. */
// prettier-ignore
export type PatternRanks<P extends string, N extends number> =
  P extends unknown ?
    IsOpen<P> extends true ? [number] | [0] :
    Sides<P> extends [infer L extends Side, infer R extends Side] ?
      [RankFrom<L, R, N>] | ([number, 0] extends [RankFrom<L, R, N>, R["fixed"]["length"]] ? [0] : never) :
    [number]
  : never;
