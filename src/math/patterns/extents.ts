// The extents that come with a pattern, and those that follow from them.

import { integerOf } from "../../dynamic/arguments.js";
import { invalidArgument } from "../../runtime/errors.js";
import { product } from "../../runtime/integer.js";
import { malformed, plain, wrongExtent } from "./mistakes.js";
import { isAnonymous, onlyIn, type Group, type Pattern } from "./pattern.js";

/** The extent of a word, where it is given by name or is the word itself. */
export type Known = (word: string) => number | undefined;

/** Reads the extents of a call, and checks that with the array's they settle every axis. */
export function knownExtents({ left, right }: Pattern, extents: unknown = {}): Known {
  if (typeof extents !== "object" || extents === null || Symbol.iterator in extents)
    throw invalidArgument("extents by name, such as { p: 2 }", extents);
  const given = new Map<string, number>();
  for (const [name, extent] of Object.entries(extents)) {
    if (extent === undefined) continue;
    if (name === "..." || isAnonymous(name) || !(left.words.includes(name) || right.words.includes(name)))
      throw malformed(`axis ${plain(name)} has an extent, but is not in the pattern`);
    given.set(name, integerOf(`the extent of axis ${name}`, extent, 0));
  }
  const known: Known = (word) => (isAnonymous(word) ? integerOf("an extent", Number(word)) : given.get(word));
  const isOpen = (word: string): boolean => known(word) === undefined;

  for (const { words, inside } of left.groups) {
    const [first, second] = words.filter(isOpen);
    if (second) throw malformed(`axis ${first} or axis ${second} needs an extent, to split (${inside})`);
  }
  const added = onlyIn(right, left).find(isOpen);
  if (added) throw malformed(`axis ${added} is new, so it needs an extent`);
  return known;
}

/** The extents into which a group splits an axis of the array. At most one is not known. */
export function split({ words, inside }: Group, extent: number, known: Known): number[] {
  const extents = words.map(known);
  const factor = product(extents.map((it) => it ?? 1));
  const isSettled = !extents.includes(undefined);
  if (isSettled ? extent === factor : extent % factor === 0) return extents.map((it) => it ?? extent / factor);
  const axis = inside === undefined ? (words[0] ?? 1) : `(${inside})`;
  throw wrongExtent(
    `axis ${axis} has extent ${extent}, which ${isSettled ? "is not" : "cannot be divided by"} ${factor}`,
  );
}
