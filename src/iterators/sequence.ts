// A cursor is a position in a sequence, and an adaptor makes one sequence from another. So an adaptor says only
// what its items are, and moving, comparing and checking are written once.

import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { isInside } from "../runtime/selectors/slice.js";
import { View } from "../runtime/view.js";

/** Carries out writes that have been checked. */
export type Commit = () => void;

/**
 * Prepares to store each value at its position. It does all the reading and checking and changes nothing,
 * so the values may overlap their targets, and a refused one leaves the data as it was.
 * `inBulk` says that other writes may be committed before each of these.
 */
export type Stage = (positions: readonly number[], values: readonly unknown[], inBulk: boolean) => Commit;

/** Items at the integer positions from `start` to before `end`. */
export interface Sequence {
  readonly start: number;
  readonly end: number;
  /** Two sequences count positions alike if these lists hold the same things. */
  readonly identity: () => readonly unknown[];
  readonly read: (position: number) => unknown;
  /** Missing if the sequence is read-only. */
  readonly stage?: Stage | undefined;
  /** Whether a position holds an item. A sequence with such gaps has no random access. */
  readonly holds?: ((position: number) => boolean) | undefined;
}

/** The items of a sequence from a position on. */
export interface Tail {
  readonly sequence: Sequence;
  readonly position: number;
}

/** The first position from this one on that holds an item, or else the end. */
export function seek({ end, holds }: Sequence, position: number): number {
  if (holds) while (position < end && !holds(position)) position++;
  return position;
}

/** The sequence at the positions of `frame`, whose items stand in `base` where `locate` says. */
export function relocated(
  { read, stage }: Sequence,
  frame: Omit<Sequence, "read" | "stage">,
  locate: (position: number) => number,
): Sequence {
  return {
    ...frame,
    read: (position) => read(locate(position)),
    stage: stage && ((positions, values, inBulk) => stage(positions.map(locate), values, inBulk)),
  };
}

/** The position of item `n` of a tail with random access. */
export function positionIn({ sequence, position }: Tail, n: unknown): number {
  const length = sequence.end - position;
  if (isInside(n, 0, length)) return position + n;
  throw new RankwiseRangeError("INDEX_OUT_OF_BOUNDS", `position ${show(n)} is not an integer in [0, ${length})`);
}

/**
 * The stage for a user's own setter, which gets what `targetAt` gives. The setter may overwrite the elements of a
 * view that is still to be stored, so in bulk each view is copied.
 */
export function stageWith<Target>(
  targetAt: (position: number) => Target,
  set: (target: Target, value: unknown) => void,
): Stage {
  return (positions, values, inBulk) => {
    const targets = positions.map((position) => targetAt(position));
    const saved = values.map((value) => (inBulk && value instanceof View ? value.clone() : value));
    return () => targets.forEach((target, n) => set(target, saved[n]));
  };
}

/** The stage of a sequence that must be writable. */
export function stageOf({ stage }: Sequence): Stage {
  if (stage) return stage;
  throw new RankwiseTypeError("INVALID_ARGUMENT", "cannot write through a read-only cursor");
}

/** Checks that `user` has the random access that it needs. */
export function checkRandomAccess({ holds }: Sequence, user: string): void {
  if (holds) throw new RankwiseTypeError("INVALID_ARGUMENT", `${user} needs random access, which a filter lacks`);
}

/** Checks that `user` has the end that it needs. */
export function checkFinite({ end }: Sequence, user: string): void {
  if (end === Infinity) {
    throw new RankwiseTypeError("INVALID_ARGUMENT", `${user} needs an end: give counting a finish, or use until`);
  }
}
