import { checkValue, placed, type Dtype } from "./dtype.js";
import { RankwiseRangeError, RankwiseTypeError, show } from "./errors.js";

/** Checks nested arrays of a rank and dtype. Gives their shape, and their innermost rows in index order. */
export function readNested(
  input: unknown,
  rank: number,
  dtype: Dtype,
): { shape: number[]; rows: ArrayLike<unknown>[] } {
  const shape: number[] = [];
  const rows: ArrayLike<unknown>[] = [];
  const place: number[] = [];
  const visit = (value: unknown, axis: number): void => {
    if (!Array.isArray(value) && !(ArrayBuffer.isView(value) && "length" in value))
      throw new RankwiseTypeError(
        "RANK_MISMATCH",
        `expected an array${placed(place)} for axis ${axis}, got ${show(value)}`,
      );
    const row = value as ArrayLike<unknown>;
    const extent = (shape[axis] ??= row.length);
    if (row.length !== extent) {
      throw new RankwiseRangeError("SHAPE_MISMATCH", `row ${show(place)} has length ${row.length}, expected ${extent}`);
    }
    if (axis === rank - 1) rows.push(row);
    for (let i = 0; i < extent; i++) {
      place[axis] = i;
      if (axis === rank - 1) checkValue(dtype, row[i], place);
      else visit(row[i], axis + 1);
    }
    place.length = axis;
  };
  visit(input, 0);
  while (shape.length < rank) shape.push(0);
  return { shape, rows };
}
