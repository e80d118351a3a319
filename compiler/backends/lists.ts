// Lists of lanes and of registers.

export const counting = (length: number): number[] => Array.from({ length }, (_, n) => n);

/** The last register stands in for a partner that it lacks. */
export const inPairs = (registers: readonly string[], join: (low: string, high: string) => string): string[] =>
  counting(Math.ceil(registers.length / 2)).map((n) =>
    join(registers[2 * n]!, registers[2 * n + 1] ?? registers[2 * n]!),
  );
