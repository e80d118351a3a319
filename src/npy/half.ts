// Rounds numbers to float16.

import { RankwiseTypeError } from "../runtime/errors.js";

/** The bits of the nearest float16, or of two, the even one. It throws for a finite number that would become an infinity. */
export function halfOf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const [sign, size] = [value < 0 || Object.is(value, -0) ? 0x8000 : 0, Math.abs(value)];
  if (size === Infinity) return sign | 0x7c00;
  if (size >= 65520)
    throw new RankwiseTypeError(
      "DTYPE_MISMATCH",
      `float16 cannot hold ${value}: clip to ±65504, or save without float16`,
    );
  // How far the exponent is above that of the subnormal numbers, whose last place is 2⁻²⁴.
  const exponent = Math.max(0, 31 - Math.clz32(size * 2 ** 14));
  const places = (size * 2 ** 24) / (1 << exponent);
  return sign | (1024 * exponent + (places + 2 ** 52 - 2 ** 52));
}
