// The sentences that both kinds of pattern use, for the compiler and for the run time.

import { quoted, RankwiseRangeError, RankwiseTypeError } from "../../runtime/errors.js";

export type Twice<Name extends string, Where extends string> = `axis ${Name} comes twice ${Where}`;
export type Unknown<Name extends string> = `axis ${Name} is on the right of the pattern, but not on the left`;
export type WrongRank<
  Axes extends string,
  Needed extends number,
  IsOpen,
  Whose extends string,
  N extends number,
> = `the pattern needs rank ${Needed}${IsOpen extends true ? " or more" : ""} for [${Axes}], but ${Whose} has rank ${N}`;

/** A user's text, made safe to print in a sentence. */
export const plain = (text: string): string => quoted(text.slice(0, 60)).slice(1, -1);

export const malformed = (sentence: string): Error => new RankwiseTypeError("INVALID_ARGUMENT", sentence);
export const wrongAxis = (sentence: string): Error => new RankwiseRangeError("INVALID_AXIS", sentence);
export const wrongExtent = (sentence: string): Error => new RankwiseRangeError("SHAPE_MISMATCH", sentence);

export const twice = (name: string, where: string): Error => wrongAxis(`axis ${name} comes twice ${where}`);
export const unknown = (name: string): Error =>
  wrongAxis(`axis ${name} is on the right of the pattern, but not on the left`);

/** Checks that a rank is the one that `axes` need. With `...` among them, it may be higher. */
export function checkRank(axes: string, needed: number, isOpen: boolean, whose: string, rank: number): void {
  if (isOpen ? rank < needed : rank !== needed) {
    throw new RankwiseTypeError(
      "RANK_MISMATCH",
      `the pattern needs rank ${needed}${isOpen ? " or more" : ""} for [${axes}], but ${whose} has rank ${rank}`,
    );
  }
}
