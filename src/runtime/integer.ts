/**
 * The same integer in the form that engines store unboxed. A single -0 or boxed number in a field
 * makes V8 box that field in every instance of the class, which slows all their accessors.
 */
export function unboxed(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}

/** Whether `value` is an integer that arithmetic keeps exact. */
export const isInteger = Number.isSafeInteger as (value: unknown) => value is number;

/** The product of a list. */
export function product(values: readonly number[]): number {
  return values.reduce((result, value) => result * value, 1);
}
