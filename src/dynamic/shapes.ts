// Shapes whose rank is that of the argument.

import { invalidArgument } from "../runtime/errors.js";
import { domainOf, itemsOf, type Domain } from "../runtime/layout.js";
import type { Extents } from "../runtime/selectors/chain.js";
import type { Selector } from "../runtime/types.js";

/** A shape of any rank. */
export type AnyShape = readonly [Selector, ...Selector[]] | Extents<number>;
export type RankOfShape<Given> = Given extends readonly unknown[]
  ? Given["length"]
  : Given extends Extents<infer N>
    ? N
    : never;

export function domainOfAnyRank(shape: unknown): Domain {
  const items = itemsOf(shape);
  if (!Array.isArray(items) || items.length === 0) throw invalidArgument("a shape of one axis or more", shape);
  return domainOf(items.length, items);
}
