// The loops of rankwise/fft. They work on some lanes side by side: a row holds one element of each.
//
// A pass of Stockham's algorithm reads `x` and writes `y`, each as a real and an imaginary part. It takes `groups`
// rows of `width` from each share of the input. The twiddles of a group `g` are the powers of root number `g * pace`,
// in a table of cosines at `roots`, with the sines after each.

import type { Count } from "../dynamic/engine/kernel.js";

/** Stores a complex number times another. */
// prettier-ignore
function turned(yRe: Float64Array, yIm: Float64Array, re: number, im: number, a: number, b: number, cos: number, sin: number): void {
  yRe[re] = a * cos - b * sin;
  yIm[im] = a * sin + b * cos;
}

// prettier-ignore
export function pass2(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: Count, toIm: Count, re: Count, im: Count,
  roots: Count, pace: Count, groups: Count, width: Count,
): void {
  for (let g = 0; g < groups; g++) {
    const cos = x[roots + 2 * g * pace]!, sin = x[roots + 2 * g * pace + 1]!;
    for (let q = 0; q < width; q++) {
      const from = g * width + q, gap = groups * width, to = 2 * g * width + q;
      const a0 = x[re + from]!, b0 = x[im + from]!, a1 = x[re + from + gap]!, b1 = x[im + from + gap]!;
      yRe[toRe + to] = a0 + a1;
      yIm[toIm + to] = b0 + b1;
      turned(yRe, yIm, toRe + to + width, toIm + to + width, a0 - a1, b0 - b1, cos, sin);
    }
  }
}

// prettier-ignore
export function pass3(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: Count, toIm: Count, re: Count, im: Count,
  roots: Count, pace: Count, groups: Count, width: Count,
): void {
  for (let g = 0; g < groups; g++) {
    const cos1 = x[roots + 2 * g * pace]!, sin1 = x[roots + 2 * g * pace + 1]!;
    const cos2 = x[roots + 4 * g * pace]!, sin2 = x[roots + 4 * g * pace + 1]!;
    for (let q = 0; q < width; q++) {
      const from = g * width + q, gap = groups * width, to = 3 * g * width + q;
      const a0 = x[re + from]!, a1 = x[re + from + gap]!, a2 = x[re + from + 2 * gap]!;
      const b0 = x[im + from]!, b1 = x[im + from + gap]!, b2 = x[im + from + 2 * gap]!;
      const midRe = a0 - 0.5 * (a1 + a2), midIm = b0 - 0.5 * (b1 + b2);
      const offRe = 0.8660254037844386 * (b1 - b2), offIm = 0.8660254037844386 * (a2 - a1);
      yRe[toRe + to] = a0 + (a1 + a2);
      yIm[toIm + to] = b0 + (b1 + b2);
      turned(yRe, yIm, toRe + to + width, toIm + to + width, midRe + offRe, midIm + offIm, cos1, sin1);
      turned(yRe, yIm, toRe + to + 2 * width, toIm + to + 2 * width, midRe - offRe, midIm - offIm, cos2, sin2);
    }
  }
}

// prettier-ignore
function butterfly4(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: number, toIm: number, width: number,
  re: number, im: number, gap: number, roots: number, root: number,
): void {
  const a0 = x[re]!, a1 = x[re + gap]!, a2 = x[re + 2 * gap]!, a3 = x[re + 3 * gap]!;
  const b0 = x[im]!, b1 = x[im + gap]!, b2 = x[im + 2 * gap]!, b3 = x[im + 3 * gap]!;
  const sumRe = a0 + a2, sumIm = b0 + b2, gapRe = a0 - a2, gapIm = b0 - b2;
  const oddRe = a1 + a3, oddIm = b1 + b3, offRe = b1 - b3, offIm = a3 - a1;
  yRe[toRe] = sumRe + oddRe;
  yIm[toIm] = sumIm + oddIm;
  turned(yRe, yIm, toRe + width, toIm + width, gapRe + offRe, gapIm + offIm, x[roots + 2 * root]!, x[roots + 2 * root + 1]!);
  turned(yRe, yIm, toRe + 2 * width, toIm + 2 * width, sumRe - oddRe, sumIm - oddIm, x[roots + 4 * root]!, x[roots + 4 * root + 1]!);
  turned(yRe, yIm, toRe + 3 * width, toIm + 3 * width, gapRe - offRe, gapIm - offIm, x[roots + 6 * root]!, x[roots + 6 * root + 1]!);
}

// prettier-ignore
export function pass4(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: Count, toIm: Count, re: Count, im: Count,
  roots: Count, pace: Count, groups: Count, width: Count,
): void {
  for (let g = 0; g < groups; g++) {
    for (let q = 0; q < width; q++) {
      const from = g * width + q, to = 4 * g * width + q;
      butterfly4(yRe, yIm, x, toRe + to, toIm + to, width, re + from, im + from, groups * width, roots, g * pace);
    }
  }
}

/** The same where the width and the pace are 1. */
// prettier-ignore
export function firstPass4(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: Count, toIm: Count, re: Count, im: Count, roots: Count, groups: Count,
): void {
  for (let g = 0; g < groups; g++) butterfly4(yRe, yIm, x, toRe + 4 * g, toIm + 4 * g, 1, re + g, im + g, groups, roots, g);
}

// prettier-ignore
export function pass5(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: Count, toIm: Count, re: Count, im: Count,
  roots: Count, pace: Count, groups: Count, width: Count,
): void {
  const near = 0.30901699437494745, far = -0.8090169943749475, tall = 0.9510565162951535, low = 0.5877852522924731;
  for (let g = 0; g < groups; g++) {
    const root = 2 * g * pace;
    for (let q = 0; q < width; q++) {
      const from = g * width + q, gap = groups * width, r = toRe + 5 * g * width + q, i = toIm + 5 * g * width + q;
      const a0 = x[re + from]!, a1 = x[re + from + gap]!, a2 = x[re + from + 2 * gap]!, a3 = x[re + from + 3 * gap]!, a4 = x[re + from + 4 * gap]!;
      const b0 = x[im + from]!, b1 = x[im + from + gap]!, b2 = x[im + from + 2 * gap]!, b3 = x[im + from + 3 * gap]!, b4 = x[im + from + 4 * gap]!;
      const re1 = a0 + near * (a1 + a4) + far * (a2 + a3), im1 = b0 + near * (b1 + b4) + far * (b2 + b3);
      const re2 = a0 + far * (a1 + a4) + near * (a2 + a3), im2 = b0 + far * (b1 + b4) + near * (b2 + b3);
      const offRe1 = tall * (b1 - b4) + low * (b2 - b3), offIm1 = tall * (a4 - a1) + low * (a3 - a2);
      const offRe2 = low * (b1 - b4) - tall * (b2 - b3), offIm2 = low * (a4 - a1) - tall * (a3 - a2);
      yRe[r] = a0 + (a1 + a4) + (a2 + a3);
      yIm[i] = b0 + (b1 + b4) + (b2 + b3);
      turned(yRe, yIm, r + width, i + width, re1 + offRe1, im1 + offIm1, x[roots + root]!, x[roots + root + 1]!);
      turned(yRe, yIm, r + 2 * width, i + 2 * width, re2 + offRe2, im2 + offIm2, x[roots + 2 * root]!, x[roots + 2 * root + 1]!);
      turned(yRe, yIm, r + 3 * width, i + 3 * width, re2 - offRe2, im2 - offIm2, x[roots + 3 * root]!, x[roots + 3 * root + 1]!);
      turned(yRe, yIm, r + 4 * width, i + 4 * width, re1 - offRe1, im1 - offIm1, x[roots + 4 * root]!, x[roots + 4 * root + 1]!);
    }
  }
}

/** A pass of any radix, in its square of steps. `products` has the position of each power of the radix's own root, by two exponents. */
// prettier-ignore
export function passOfAny(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, table: Int32Array, toRe: Count, toIm: Count, re: Count, im: Count,
  roots: Count, pace: Count, groups: Count, width: Count, radix: Count, products: Count,
): void {
  for (let g = 0; g < groups; g++) {
    for (let k = 0; k < radix; k++) {
      const cos = x[roots + 2 * g * pace * k]!, sin = x[roots + 2 * g * pace * k + 1]!;
      for (let q = 0; q < width; q++) {
        let sumRe = 0, sumIm = 0;
        for (let n = 0; n < radix; n++) {
          const from = (g + n * groups) * width + q, root = table[products + k * radix + n]!;
          sumRe += x[re + from]! * x[root]! - x[im + from]! * x[root + 1]!;
          sumIm += x[re + from]! * x[root + 1]! + x[im + from]! * x[root]!;
        }
        const to = (radix * g + k) * width + q;
        turned(yRe, yIm, toRe + to, toIm + to, sumRe, sumIm, cos, sin);
      }
    }
  }
}

/** Multiplies each row by its complex factor. Those are pairs. */
// prettier-ignore
export function multiplyRows(yRe: Float64Array, yIm: Float64Array, x: Float64Array, re: Count, im: Count, factors: Count, rows: Count, width: Count): void {
  for (let k = 0; k < rows; k++) {
    for (let q = 0; q < width; q++) {
      const r = re + k * width + q, i = im + k * width + q;
      turned(yRe, yIm, r, i, yRe[r]!, yIm[i]!, x[factors + 2 * k]!, x[factors + 2 * k + 1]!);
    }
  }
}

/**
 * Goes between the spectrum of `2 * half` real numbers, and that of `half` complex ones which hold them in pairs: to the
 * first with a `direction` of -1, and twice as large; back with 1. Both have the rows from 0 to `half`.
 */
// prettier-ignore
export function untangle(
  yRe: Float64Array, yIm: Float64Array, x: Float64Array, toRe: Count, toIm: Count, re: Count, im: Count,
  roots: Count, half: Count, width: Count, direction: number,
): void {
  for (let k = 0; k <= half; k++) {
    const cos = x[roots + 2 * k + 1]!, sin = direction * x[roots + 2 * k]!;
    for (let q = 0; q < width; q++) {
      const own = k * width + q, other = (half - k) * width + q;
      const gapRe = x[re + own]! - x[re + other]!, gapIm = x[im + own]! + x[im + other]!;
      yRe[toRe + own] = x[re + own]! + x[re + other]! + (gapRe * cos - gapIm * sin);
      yIm[toIm + own] = x[im + own]! - x[im + other]! + (gapRe * sin + gapIm * cos);
    }
  }
}

export function scale(x: Float64Array, at: Count, count: Count, factor: number): void {
  for (let n = 0; n < count; n++) x[at + n]! *= factor;
}
