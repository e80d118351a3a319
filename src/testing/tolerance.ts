import { invalidArgument } from "../runtime/errors.js";
import { optionsReader } from "../runtime/options.js";

/**
 * How far an element may be from the expected one: `atol + rtol * |expected|`, as in NumPy.
 * @example
 * expect.extend(matchers);
 * expect(Array1D.from([1 / 3])).toBeCloseToArray([0.333], { atol: 1e-3 });
 */
export interface Tolerance {
  /** The share of the expected value. The default is 1e-5. */
  readonly rtol?: number | undefined;
  /** The fixed part. The default is 1e-8. */
  readonly atol?: number | undefined;
}

/** A test of two finite numbers, and how a message states it. */
export interface Closeness {
  readonly text: string;
  readonly allows: (distance: number, expected: number) => boolean;
}

const toleranceOf = /* @__PURE__ */ optionsReader(["rtol", "atol"], {
  reltol: "rtol",
  relative: "rtol",
  abstol: "atol",
  absolute: "atol",
  tolerance: "atol",
  epsilon: "atol",
  digits: "",
  precision: "",
});

/** What a user's tolerance means. A number counts decimal digits, as it does for `toBeCloseTo`. */
export function closenessOf(given: Tolerance | number | undefined): Closeness {
  if (typeof given === "number") {
    if (!Number.isInteger(given)) throw invalidArgument("a count of digits, or { rtol, atol }", given);
    return { text: `to ${given} digits`, allows: (distance) => distance < 10 ** -given / 2 || distance === 0 };
  }
  const { rtol = 1e-5, atol = 1e-8 } = toleranceOf(given);
  for (const [name, value] of Object.entries({ rtol, atol })) {
    if (!(Number.isFinite(value) && value >= 0)) throw invalidArgument(`a finite number from 0 as ${name}`, value);
  }
  return {
    text: `within rtol ${rtol} and atol ${atol}`,
    allows: (distance, expected) => distance <= atol + rtol * Math.abs(expected),
  };
}

/** Whether two values are finite numbers, or bigints, that are close. */
export function isClose({ allows }: Closeness, received: unknown, expected: unknown): boolean {
  if (typeof received === "bigint" && typeof expected === "bigint") {
    return allows(Math.abs(Number(received - expected)), Number(expected));
  }
  const finite = Number.isFinite(received) && Number.isFinite(expected);
  return finite && allows(Math.abs((received as number) - (expected as number)), expected as number);
}
