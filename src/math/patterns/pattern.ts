// Reads a pattern of einops, such as "b (h 2) ... -> b h (...)". pattern-types.ts does the same for the compiler.

import { cached } from "./cache.js";
import { malformed, plain, twice, unknown, wrongAxis } from "./mistakes.js";

export type Verb = "rearrange" | "reduce" | "repeatAxes";

/** The words that make one axis of an array: names, extents of anonymous axes, or `...`. */
export interface Group {
  readonly words: readonly string[];
  /** What stands between its parentheses, if it has them. */
  readonly inside: string | undefined;
}

export interface Side {
  readonly text: string;
  readonly groups: readonly Group[];
  /** The words of all groups. A 1 is left out, since it changes no extent. */
  readonly words: readonly string[];
}

export interface Pattern {
  readonly left: Side;
  readonly right: Side;
}

const WORD = /^(?:\.\.\.|[1-9]\d*|\p{ID_Start}\p{ID_Continue}*)$/u;

export const isAnonymous = (word: string): boolean => /^\d/.test(word);

const wordsIn = (text: string): string[] => text.split(" ").filter(Boolean);

function sideOf(text: string, where: string): Side {
  // What stands in parentheses comes at the odd places.
  const parts = text.split(/\(([^()]*)\)/);
  if (/[()]/.test(parts.join(""))) throw malformed(`the parentheses ${where} must come in pairs, and not be nested`);
  const groups = parts.flatMap((part, n): Group[] =>
    n % 2 === 1
      ? [{ words: wordsIn(part).filter((word) => word !== "1"), inside: part }]
      : wordsIn(part).map((word) => ({ words: word === "1" ? [] : [word], inside: undefined })),
  );
  const words = groups.flatMap((group) => group.words);
  words.forEach((word, n) => {
    if (!WORD.test(word) || word.endsWith("_"))
      throw malformed(`${plain(word)} is neither the name of an axis nor a positive extent`);
    if (!isAnonymous(word) && words.indexOf(word) < n) throw twice(word, where);
  });
  return { text: text.trim(), groups, words };
}

export const patternOf = /* @__PURE__ */ cached((pattern): Pattern => {
  const sides = pattern.split("->");
  if (sides.length !== 2) throw malformed("a pattern has one arrow, as in h w -> w h");
  const [left, right] = [sideOf(sides[0]!, "on the left"), sideOf(sides[1]!, "on the right")];
  if (left.groups.some(({ words, inside }) => inside !== undefined && words.includes("...")))
    throw malformed("axis ... cannot be in parentheses on the left");
  return { left, right };
});

/** The words that one side has and the other lacks. No two anonymous axes are the same axis. */
export function onlyIn(side: Side, other: Side): string[] {
  return side.words.filter((word) => isAnonymous(word) || !other.words.includes(word));
}

/** Checks that only `repeatAxes` adds axes, and only `reduce` drops them. */
export function checkAxes(verb: Verb, { left, right }: Pattern): void {
  const added = onlyIn(right, left).find((word) => verb !== "repeatAxes" || word === "...");
  if (added !== undefined) {
    throw isAnonymous(added)
      ? wrongAxis(`the anonymous axis ${added} would be new: name it, or use repeatAxes`)
      : unknown(added);
  }
  const [dropped] = verb === "reduce" ? [] : onlyIn(left, right);
  if (dropped !== undefined) {
    throw wrongAxis(
      isAnonymous(dropped)
        ? `the anonymous axis ${dropped} would be dropped: name it, or use reduce`
        : `axis ${dropped} is missing on the right of the pattern: only reduce drops axes`,
    );
  }
}
