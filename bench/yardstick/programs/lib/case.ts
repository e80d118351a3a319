import type { Allocator } from "rankwise";
/** run(module) and flat() each advance their own state by one step; after equal numbers of steps the results are equal. */
export interface Case<M> {
  run(module: M): void;
  flat(): void;
  result(): ArrayLike<number>;
  flatResult(): ArrayLike<number>;
}
export const place = (allocator?: Allocator) => (allocator ? { allocator } : {});
