export type Rgb = readonly [red: number, green: number, blue: number];

export function parseHex(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export const toByte = (value: number): number => (value < 0 ? 0 : value > 255 ? 255 : value);

/** A squared distance that weighs green most, as the eye does. */
export function difference([r1, g1, b1]: Rgb, [r2, g2, b2]: Rgb): number {
  return 2 * (r1 - r2) ** 2 + 4 * (g1 - g2) ** 2 + 3 * (b1 - b2) ** 2;
}

/** Darkens a colour that is packed as 0xRRGGBB. A `light` of 256 leaves it as it is. */
export function shade(color: number, light: number): number {
  return ((((color & 0xff00ff) * light) >>> 8) & 0xff00ff) | ((((color & 0xff00) * light) >>> 8) & 0xff00);
}
