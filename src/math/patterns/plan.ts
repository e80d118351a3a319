// Lays a pattern of einops over an operand. Every mistake of a call shows here, and nothing is allocated.

import { RankwiseTypeError } from "../../runtime/errors.js";
import { domainOf, type Domain } from "../../runtime/layout.js";
import { sizeOf, type Axis, type Groups } from "./axes.js";
import { knownExtents, split, type Known } from "./extents.js";
import { checkRank } from "./mistakes.js";
import type { Operand } from "./operand.js";
import { checkAxes, isAnonymous, patternOf, type Group, type Side, type Verb } from "./pattern.js";

export interface NamedAxis extends Axis {
  /** Its word in the pattern. All the axes that `...` stands for share that. */
  readonly word: string;
  readonly base: number;
}

export interface PatternPlan {
  /** For each axis of the result, the axes that it merges. A new axis has the stride 0. */
  readonly groups: Groups;
  readonly dropped: readonly NamedAxis[];
  readonly domain: Domain;
}

const isEllipsis = ({ words, inside }: Group): boolean => inside === undefined && words[0] === "...";

/** The axes of an operand, split as the left side says. Only an axis that stays whole has its base. */
function axesIn({ shape, strides, bases, isList }: Operand, left: Side, known: Known): NamedAxis[] {
  const isOpen = left.words.includes("...");
  const fixed = left.groups.length - Number(isOpen);
  checkRank(left.text, fixed, isOpen, isList ? "the list" : "the array", shape.length);
  const groups = left.groups.flatMap((group) =>
    isEllipsis(group) ? Array<Group>(shape.length - fixed).fill(group) : group,
  );
  return groups.flatMap((group, axis) => {
    const base = group.words.length === 1 ? bases[axis]! : 0;
    const extents = split(group, shape[axis]!, known);
    const axes: NamedAxis[] = [];
    for (let n = extents.length - 1, stride = strides[axis]!; n >= 0; stride *= extents[n--]!)
      axes.unshift({ word: group.words[n]!, extent: extents[n]!, stride, base });
    return axes;
  });
}

export function planOf(verb: Verb, operand: Operand, text: unknown, extents: unknown): PatternPlan {
  const pattern = patternOf(text);
  checkAxes(verb, pattern);
  const known = knownExtents(pattern, extents);
  const axes = axesIn(operand, pattern.left, known);

  const named = (word: string): NamedAxis[] =>
    !isAnonymous(word) && pattern.left.words.includes(word)
      ? axes.filter((axis) => axis.word === word)
      : [{ word, extent: known(word)!, stride: 0, base: 0 }];
  const groups = pattern.right.groups.flatMap((group) =>
    isEllipsis(group) ? named("...").map((axis) => [axis]) : [group.words.flatMap(named)],
  );
  if (groups.length === 0 && verb !== "reduce")
    throw new RankwiseTypeError("RANK_MISMATCH", "the result would have no axis: only reduce gives a scalar");

  const kept = groups.flat();
  const bases = groups.map((group) => (group.length === 1 ? group[0]!.base : 0));
  return {
    groups,
    dropped: axes.filter((axis) => !kept.includes(axis)),
    domain: domainOf(groups.length, groups.map(sizeOf), bases),
  };
}
