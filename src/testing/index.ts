import type { AnyView } from "../runtime/types.js";
import type { Tolerance } from "./tolerance.js";

export { arrayEquality, matchers } from "./matchers.js";
export type { Tolerance } from "./tolerance.js";

/** An array or a view, or lists nested as deep as its rank. The innermost may be typed arrays. */
type Expected = AnyView | readonly unknown[] | (ArrayBufferView & ArrayLike<unknown>);

/**
 * What `expect.extend(matchers)` adds. `R` is what an assertion returns.
 * @example
 * expect.extend(matchers);
 * expect(Array1D.from([1 / 3])).toBeCloseToArray([0.333], { atol: 1e-3 });
 */
export interface ArrayMatchers<R = void> {
  /**
   * Asserts the same shape and equal elements, by position, whatever the dtypes, orders and bases.
   * NaN equals NaN, and objects are compared as by `toEqual`.
   */
  toEqualArray(expected: Expected): R;
  /**
   * Asserts the same shape and close elements, by position. NaN is close to NaN, and an infinity to itself.
   * @param tolerance `{ rtol, atol }` as for `allClose`, or a count of decimal digits as for `toBeCloseTo`.
   */
  toBeCloseToArray(expected: Expected, tolerance?: Tolerance | number): R;
}

/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/ban-ts-comment -- The bodies are inherited, and a runner may be missing. */

// The types of Jest's globals, whose `Matchers` Vitest's assertions extend too.
declare global {
  namespace jest {
    interface Matchers<R> extends ArrayMatchers<R> {}
    interface Expect extends ArrayMatchers<unknown> {}
    interface InverseAsymmetricMatchers extends ArrayMatchers<unknown> {}
  }
}

// In the declaration file, the compiler passes over a module that the project does not have.

// @ts-ignore
declare module "vitest" {
  interface AsymmetricMatchersContaining extends ArrayMatchers<unknown> {}
}

// @ts-ignore
declare module "expect" {
  interface Matchers<R> extends ArrayMatchers<R> {}
  interface AsymmetricMatchers extends ArrayMatchers<unknown> {}
}
