import { product } from "../runtime/integer.js";
import type { Table } from "./table.js";

/** Whether a received element matches the expected one. */
export type Match = (received: unknown, expected: unknown) => boolean;

/** Where two tables of one shape differ. */
export interface Difference {
  /** The first place, in index order. */
  readonly first: readonly number[];
  readonly count: number;
}

/** Compares every element of two tables of one shape. */
export function differenceOf(received: Table, expected: Table, match: Match): Difference | undefined {
  const { shape } = received;
  const place = shape.map(() => 0);
  let first: number[] | undefined;
  let count = 0;
  for (let left = product(shape); left > 0; left--) {
    if (!match(received.at(place), expected.at(place))) {
      first ??= place.slice();
      count++;
    }
    for (let axis = shape.length - 1; axis >= 0 && ++place[axis]! === shape[axis]; axis--) place[axis] = 0;
  }
  return first && { first, count };
}
