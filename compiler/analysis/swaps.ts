// Whether two buffer variables stand for different arrays, where loops only make arrays change places.

import type { Block, Expression, Region, Variable } from "../ir/nodes.js";
import { blocksOf } from "../ir/rewrite.js";
import { breaks, setsVariable } from "../ir/traits.js";
import { assignedIn } from "./effects.js";

/** Names an array. Those of one era are different arrays. */
interface Tag {
  readonly era: number;
}

/** Gives the test. It holds for no pair if a variable may be given an array that another one has too. */
export function createDistinctness({ entry, body, memories }: Region): (a: Expression, b: Expression) => boolean {
  const tags = new Map<Expression, Tag | undefined>();
  const mutables = new Set<Variable>();
  let [eras, isSound] = [0, true];

  const differ = (a: Tag | undefined, b: Tag | undefined): boolean => !!a && !!b && a !== b && a.era === b.era;

  /** Where paths part or meet, the variables must hold different arrays, and nothing more is known of them. */
  function meet(): void {
    const held = [...mutables].map((it) => tags.get(it));
    isSound &&= held.every((a, n) => held.slice(0, n).every((b) => differ(a, b)));
    eras++;
    for (const it of mutables) tags.set(it, { era: eras });
  }

  function visit(block: Block): void {
    const own: Variable[] = [];
    for (const it of block) {
      if (setsVariable(it) && it.variable.type === "buffer") {
        const isCaptured = it.kind === "let" && memories.some(({ buffer }) => buffer === it.variable);
        tags.set(it.variable, isCaptured ? { era: 0 } : it.value && tags.get(it.value));
        if (it.kind === "let" && it.variable.isMutable) mutables.add(own[own.push(it.variable) - 1]!);
      } else if (breaks(it)) meet();
      const swaps = blocksOf(it).some((inner) => [...assignedIn(inner)].some((changed) => mutables.has(changed)));
      for (const inner of blocksOf(it)) {
        if (swaps) meet();
        const before = swaps ? [] : [...mutables].map((each) => [each, tags.get(each)] as const);
        visit(inner);
        if (swaps) meet();
        for (const [each, tag] of before) tags.set(each, tag);
      }
    }
    for (const it of own) mutables.delete(it);
  }

  visit([...entry, ...body]);
  return (a, b) => isSound && differ(tags.get(a), tags.get(b));
}
