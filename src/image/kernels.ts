// The loops of rankwise/image. Most go over a tile as one run, halo and all, so that they serve any rank: result
// number `p` is made of the elements that lie `p` after each of some `taps`, whose positions are in a table.

import type { Count } from "../dynamic/engine/kernel.js";

// Tiles of the common dtypes are moved as they are, and converted here, several times as fast as by the engine.

export function fromFloat32(out: Float64Array, a: Float32Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function toFloat32(out: Float32Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function fromUint8(out: Float64Array, a: Uint8Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function toUint8(out: Uint8Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function fromInt16(out: Float64Array, a: Int16Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function toInt16(out: Int16Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function fromUint16(out: Float64Array, a: Uint16Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

export function toUint16(out: Uint16Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]!;
}

/** Rounds halves away from 0, and holds the results between two limits. NaN stays. */
export function roundBetween(a: Float64Array, at: Count, count: Count, low: number, high: number): void {
  for (let p = 0; p < count; p++) {
    const whole = Math.trunc(a[at + p]! + (a[at + p]! < 0 ? -0.5 : 0.5));
    a[at + p] = whole < low ? low : whole > high ? high : whole;
  }
}

// prettier-ignore
export function weigh(out: Float64Array, a: Float64Array, table: Int32Array, to: Count, count: Count, first: Count, taps: Count, weights: Count): void {
  for (let p = 0; p < count; p++) {
    let sum = 0;
    for (let k = 0; k < taps; k++) sum += a[table[first + k]! + p]! * a[weights + k]!;
    out[to + p] = sum;
  }
}

/** The same along one axis, for weights that are alike on both sides, but for their `sign` after the centre. The nearest comes first. */
// prettier-ignore
export function weighPairs(out: Float64Array, a: Float64Array, to: Count, count: Count, centre: Count, step: Count, radius: Count, weights: Count, sign: number): void {
  for (let p = 0; p < count; p++) {
    let sum = a[centre + p]! * a[weights]!;
    for (let k = radius; k > 0; k--) sum += (a[centre + p - k * step]! + sign * a[centre + p + k * step]!) * a[weights + k]!;
    out[to + p] = sum;
  }
}

// prettier-ignore
export function average(out: Float64Array, a: Float64Array, table: Int32Array, to: Count, count: Count, first: Count, taps: Count, divisor: number): void {
  for (let p = 0; p < count; p++) {
    let sum = 0;
    for (let k = 0; k < taps; k++) sum += a[table[first + k]! + p]!;
    out[to + p] = sum / divisor;
  }
}

/** The least; or with a `sign` of -1, the greatest. */
// prettier-ignore
export function extreme(out: Float64Array, a: Float64Array, table: Int32Array, to: Count, count: Count, first: Count, taps: Count, sign: number): void {
  for (let p = 0; p < count; p++) {
    let least = Infinity;
    // It becomes NaN with any NaN, and never otherwise.
    let probe = 0;
    for (let k = 0; k < taps; k++) {
      const value = sign * a[table[first + k]! + p]!;
      least = value < least ? value : least;
      probe += Math.abs(value);
    }
    out[to + p] = probe === probe ? sign * least : NaN;
  }
}

/** Whether any element is NaN, as 1 or 0. */
export function findNaN(out: Float64Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  let found = 0;
  for (let p = 0; p < count; p++) found |= a[at + p] === a[at + p] ? 0 : 1;
  out[to] = found;
}

/**
 * Runs a sorting network on the taps of 64 results at a time, in `rows` of that length. The table has the two rows
 * of each of its `steps` at `network`. The results are those left in the row at `wanted`.
 */
// prettier-ignore
export function select(
  out: Float64Array, rows: Float64Array, a: Float64Array, table: Int32Array, to: Count, count: Count, first: Count, taps: Count,
  rowsAt: Count, network: Count, steps: Count, wanted: Count,
): void {
  for (let start = 0; start < count; start += 64) {
    for (let k = 0; k < taps; k++) {
      const from = table[first + k]!;
      for (let p = 0; p < 64; p++) rows[rowsAt + 64 * k + p] = a[from + start + p]!;
    }
    for (let n = 0; n < steps; n++) {
      const low = table[network + 2 * n]!;
      const high = table[network + 2 * n + 1]!;
      for (let p = 0; p < 64; p++) {
        const x = rows[low + p]!;
        const y = rows[high + p]!;
        rows[low + p] = y < x ? y : x;
        rows[high + p] = y < x ? x : y;
      }
    }
    for (let p = 0; p < 64; p++) out[to + start + p] = rows[wanted + p]!;
  }
}

/** Makes each of `length` new rows of a block from the row that `table` gives, and a share of the next. A row has `width` elements. */
// prettier-ignore
export function blend(
  out: Float64Array, a: Float64Array, table: Int32Array, to: Count, at: Count, blocks: Count, given: Count, length: Count, width: Count,
  rows: Count, shares: Count,
): void {
  for (let block = 0; block < blocks; block++) {
    for (let i = 0; i < length; i++) {
      const from = at + (block * given + table[rows + i]!) * width;
      const share = a[shares + i]!;
      for (let j = 0; j < width; j++) {
        const near = a[from + j]!;
        const next = a[from + width + j]!;
        out[to + (block * length + i) * width + j] = share === 0 ? near : (1 - share) * near + share * next;
      }
    }
  }
}

/**
 * Gives each element of a lane the least, over the lane, of an element plus the square of the distance to it, as
 * Felzenszwalb and Huttenlocher do. Blocks are as for `blend`. If `isFirst`, an element that is not 0 counts as infinite,
 * and if `isLast`, the root is taken. The parabolas of the envelope keep their places, heights and starts at `work`.
 */
// prettier-ignore
export function spread(
  a: Float64Array, envelope: Float64Array, at: Count, blocks: Count, length: Count, width: Count, work: Count,
  isFirst: Count, isLast: Count, spacing: number,
): void {
  for (let block = 0; block < blocks; block++) {
    for (let j = 0; j < width; j++) {
      const lane = at + block * length * width + j;
      let end = work;
      for (let i = 0; i < length; i++) {
        const height = a[lane + i * width]!;
        if (isFirst === 1 ? height === 0 : height < Infinity) {
          const place = i * spacing;
          let start = -Infinity;
          while (end > work) {
            const other = envelope[(end - 3) | 0]!;
            start = 0.5 * ((height - envelope[(end - 2) | 0]!) / (place - other) + (place + other));
            if (start > envelope[(end - 1) | 0]!) break;
            start = -Infinity;
            end = (end - 3) | 0;
          }
          envelope[end] = place;
          envelope[(end + 1) | 0] = height;
          envelope[(end + 2) | 0] = start;
          end = (end + 3) | 0;
        }
      }
      let own = work;
      for (let i = 0; i < length; i++) {
        const place = i * spacing;
        while (((own + 3) | 0) < end && envelope[(own + 5) | 0]! < place) own = (own + 3) | 0;
        const gap = place - envelope[own]!;
        const square = end > work ? gap * gap + envelope[(own + 1) | 0]! : Infinity;
        a[lane + i * width] = isLast === 1 ? Math.sqrt(square) : square;
      }
    }
  }
}

/**
 * Numbers the connected sets of cells that are not 0, in the order of their first cells. The table has the offsets of
 * the neighbours that come earlier. `parents` is a forest of the first labels, and its first element gets the count.
 */
// prettier-ignore
export function join(cells: Int32Array, parents: Int32Array, table: Int32Array, at: Count, count: Count, forest: Count, first: Count, taps: Count): void {
  let made = 0;
  for (let p = 0; p < count; p++) {
    if (cells[at + p] !== 0) {
      let own = 0;
      for (let k = 0; k < taps; k++) {
        let other = cells[at + p + table[first + k]!]!;
        if (other !== 0 && other !== own) {
          while (parents[forest + other] !== other) {
            const above = parents[forest + parents[forest + other]!]!;
            parents[forest + other] = above;
            other = above;
          }
          if (own === 0) own = other;
          parents[forest + Math.max(own, other)] = Math.min(own, other);
          own = Math.min(own, other);
        }
      }
      if (own === 0) {
        made = (made + 1) | 0;
        own = made;
        parents[forest + own] = own;
      }
      cells[at + p] = own;
    }
  }
  let sets = 0;
  parents[forest] = 0;
  for (let n = 1; n <= made; n++) {
    const parent = parents[forest + n]!;
    if (parent === n) sets = (sets + 1) | 0;
    parents[forest + n] = parent === n ? sets : parents[forest + parent]!;
  }
  for (let p = 0; p < count; p++) cells[at + p] = parents[forest + cells[at + p]!]!;
  parents[forest] = sets;
}

/**
 * Doubles the `corners` around each of `count` points, along one more axis. A corner is a row of positions, and one of weights.
 * The position is NaN where the corner takes no part, and that of the first where the point is outside.
 */
// prettier-ignore
export function bracket(
  positions: Float64Array, weights: Float64Array, nextPositions: Float64Array, nextWeights: Float64Array, a: Float64Array,
  positionsAt: Count, weightsAt: Count, places: Count, corners: Count, count: Count, base: number, last: number, stride: number,
): void {
  for (let n = 0; n < corners; n++) {
    for (let p = 0; p < count; p++) {
      const place = a[places + p]! - base, first = Math.floor(place), share = place - first;
      const own = n * count + p, next = own + corners * count;
      const position = positions[positionsAt + own]! + (place >= 0 && place <= last ? first * stride : NaN);
      const weight = weights[weightsAt + own]!;
      positions[positionsAt + own] = position;
      weights[weightsAt + own] = weight * (1 - share);
      nextPositions[positionsAt + next] = share > 0 ? position + stride : NaN;
      nextWeights[weightsAt + next] = weight * share;
    }
  }
}

/** JavaScript takes several times as long with a float as an index. NaN becomes -1. */
export function toIndices(out: Int32Array, a: Float64Array, to: Count, at: Count, count: Count): void {
  for (let p = 0; p < count; p++) out[to + p] = a[at + p]! >= 0 ? a[at + p]! : -1;
}

// prettier-ignore
export function weighCorners(out: Float64Array, a: Float64Array, to: Count, values: Count, weights: Count, corners: Count, count: Count): void {
  for (let p = 0; p < count; p++) {
    let sum = 0;
    for (let n = 0; n < corners; n++) sum += a[weights + n * count + p]! * a[values + n * count + p]!;
    out[to + p] = sum;
  }
}
