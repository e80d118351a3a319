// The roots of unity that transforms need. The latest tables are kept.

/** The most tables, and the most floats in all. */
const [MOST_TABLES, MOST_FLOATS] = [32, 2 ** 23];

const tables = new Map<string, Float64Array>();

export function kept(key: string, make: () => Float64Array): Float64Array {
  const known = tables.get(key);
  if (known) return known;
  const made = make();
  let floats = [...tables.set(key, made).values()].reduce((sum, { length }) => sum + length, 0);
  for (const [oldest, { length }] of tables) {
    if (floats <= MOST_FLOATS && tables.size <= MOST_TABLES) break;
    tables.delete(oldest);
    floats -= length;
  }
  return made;
}

/** Stores the cosine and the sine of `k` steps back, of `count` to a turn. The angle is brought within an eighth of a turn exactly. */
function putRoot(table: Float64Array, at: number, k: number, count: number): void {
  const quarters = Math.round((4 * k) / count);
  const angle = ((Math.PI / 2) * (4 * k - quarters * count)) / count;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const sign = quarters & 2 ? -1 : 1;
  table[at] = sign * (quarters & 1 ? -sin : cos) + 0;
  table[at + 1] = 0 - sign * (quarters & 1 ? cos : sin);
}

/** The first `length` powers of the root that takes `count` to turn once, as pairs. */
export const rootsOf = (count: number, length: number): Float64Array =>
  kept(`roots ${count} ${length}`, () => {
    const table = new Float64Array(2 * length);
    for (let k = 0; k < length; k++) putRoot(table, 2 * k, k, count);
    return table;
  });

/** Bluestein's chirp: the root of half a turn in `count`, to the power of each square. */
export const chirpOf = (count: number): Float64Array =>
  kept(`chirp ${count}`, () => {
    const table = new Float64Array(2 * count);
    for (let k = 0, square = 0; k < count; square = (square + 2 * k++ + 1) % (2 * count))
      putRoot(table, 2 * k, square, 2 * count);
    return table;
  });
