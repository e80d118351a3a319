let state = 1;

/** Restarts the sequence. */
export function setSeed(seed: number): void {
  state = seed | 0 || 1;
}

/** The next number of a 32-bit xorshift sequence, scaled to [0, 1). */
export function random(): number {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) / 2 ** 32;
}

export const randomInt = (limit: number): number => Math.floor(random() * limit);

export const chance = (probability: number): boolean => random() < probability;
