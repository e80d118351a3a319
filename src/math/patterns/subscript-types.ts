// Reads a pattern of einsum for the compiler, and finds the same first mistake as subscripts.ts and labels.ts.

import type { Twice, Unknown, WrongRank } from "./mistakes.js";
import type { Beyond, IsOpen } from "./type-tools.js";

// prettier-ignore
type Small =
  | "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m"
  | "n" | "o" | "p" | "q" | "r" | "s" | "t" | "u" | "v" | "w" | "x" | "y" | "z";
type Letter = Small | Uppercase<Small>;

type Packed<Text extends string> = Text extends `${infer Before} ${infer After}` ? Packed<`${Before}${After}`> : Text;

/** The labels of an operand, or of the result. */
interface Term<Text extends string = string, Letters = string, Fixed = 0[], Spreads = boolean> {
  text: Text;
  letters: Letters;
  /** One item for each letter. */
  fixed: Fixed;
  /** Whether it has `...`. */
  spreads: Spreads;
}

/** A term, or else a sentence. */
// prettier-ignore
type TermOf<Whole extends string, Where extends string, Text = Whole, Letters = never, Fixed extends 0[] = [], Spreads = false> =
  Text extends `${infer Label}${infer Rest}` ?
    Label extends Letter ?
      [Label, Where] extends [Letters, "on the right"] ? Twice<Label, Where> :
      TermOf<Whole, Where, Rest, Letters | Label, [...Fixed, 0], Spreads> :
    Text extends `...${infer After}` ?
      Spreads extends true ? Twice<"...", Where> : TermOf<Whole, Where, After, Letters, Fixed, true> :
    `einsum names axes by letters, not by ${Label}`
  : Term<Whole, Letters, Fixed, Spreads>;

/** The terms of a text that ends in a comma, or else a sentence. */
// prettier-ignore
type Inputs<Text, Terms extends unknown[] = []> =
  Text extends `${infer First},${infer Rest}` ?
    TermOf<First, `in operand ${Terms["length"]}`> extends infer Found ?
      Found extends string ? Found : Inputs<Rest, [...Terms, Found]>
    : never
  : Terms;

/** One item for each letter that comes just once. */
// prettier-ignore
type Once<Text, Passed = "," | ".", Items extends 0[] = []> =
  Text extends `${infer Label}${infer Rest}` ?
    Once<Rest, Passed | Label, Label extends Passed ? Items : Rest extends `${string}${Label}${string}` ? Items : [...Items, 0]>
  : Items;

type FirstOutside<Text, Letters> = Text extends `${infer Label}${infer Rest}`
  ? Label extends Letters | "."
    ? FirstOutside<Rest, Letters>
    : Label
  : never;

// prettier-ignore
type Explicit<In, Out> =
  In extends Term[] ?
    Out extends Term ?
      [Out["letters"]] extends [In[number]["letters"]] ? [In, Out] : Unknown<FirstOutside<Out["text"], In[number]["letters"]>>
    : Out
  : In;

/** The terms of the operands and that of the result, or else a sentence. */
// prettier-ignore
type Terms<P extends string, Text extends string = Packed<P>> =
  Text extends `${infer Before}->${infer After}` ?
    After extends `${string}->${string}` ? "a pattern has at most one arrow, as in ij,jk->ik" :
    Explicit<Inputs<`${Before},`>, TermOf<After, "on the right">> :
  Explicit<Inputs<`${Text},`>, Term<"", never, Once<Text>, true>>;

/** One item for each axis that `...` stands for in an operand of rank `N`, or else a sentence. */
// prettier-ignore
type Width<In extends Term, N extends number, Place extends number> =
  number extends N ? (In["spreads"] extends true ? 0[] : []) :
  N extends In["fixed"]["length"] ? [] :
  [In["spreads"], [Beyond<N, In["fixed"]>] extends [never] ? false : true] extends [true, true] ? Beyond<N, In["fixed"]> :
  WrongRank<In["text"], In["fixed"]["length"], In["spreads"], `operand ${Place}`, N>;

// prettier-ignore
type Wider<A extends 0[], B extends 0[]> =
  number extends A["length"] | B["length"] ? 0[] : A extends [...B, ...0[]] ? A : B;

/** The same for the widest of all operands. A scalar has the rank `unknown`. */
// prettier-ignore
type Widest<In extends Term[], Ranks extends readonly unknown[], Done extends 0[] = [], Most extends 0[] = []> =
  Done["length"] extends In["length"] ? Most :
  Width<In[Done["length"]], Ranks[Done["length"]] extends infer N extends number ? N : 0, Done["length"]> extends infer Own ?
    Own extends 0[] ? Widest<In, Ranks, [...Done, 0], Own extends [] ? Most : Wider<Most, Own>> : Own
  : never;

/** The same, with the count of operands checked. Those that are spread from a list may have any rank. */
// prettier-ignore
type Spread<In extends Term[], Ranks extends readonly unknown[]> =
  number extends Ranks["length"] ? (true extends In[number]["spreads"] ? 0[] : []) :
  Ranks["length"] extends In["length"] ? Widest<In, Ranks> :
  `the pattern needs ${In["length"]} ${In["length"] extends 1 ? "operand" : "operands"}, but got ${Ranks["length"]}`;

// prettier-ignore
type RanksFrom<Out extends Term, Most> =
  Most extends 0[] ?
    Out["spreads"] extends false ?
      (Most extends [0, ...0[]] ? "axis ... is missing on the right of the pattern: einsum sums only over letters" : [Out["fixed"]["length"]]) :
    number extends Most["length"] ? [number] | (Out["fixed"] extends [] ? [0] : never) :
    [[...Most, ...Out["fixed"]]["length"]]
  : Most;

/** The ranks that the result may have, each in a tuple, since `number` would swallow 0, or else a sentence. */
// prettier-ignore
export type EinsumRanks<P extends string, Ranks extends readonly unknown[]> =
  P extends unknown ?
    IsOpen<P> extends true ? [number] | [0] :
    Terms<P> extends [infer In extends Term[], infer Out extends Term] ? RanksFrom<Out, Spread<In, Ranks>> :
    Terms<P>
  : never;

/** `P` if it suits operands of these ranks, or else a sentence that says why not. */
export type CheckedSubscripts<P extends string, Ranks extends readonly unknown[]> =
  EinsumRanks<P, Ranks> extends [number] ? P : Extract<EinsumRanks<P, Ranks>, string>;
