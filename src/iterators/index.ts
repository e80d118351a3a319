export { adapt } from "./adapt.js";
export { filter, permutation, reverse, transform } from "./adaptors.js";
export { copy, sortRange } from "./algorithms.js";
export { counting, cursor, elements, functionOutput } from "./cursors.js";
export { indirect, projection } from "./projection.js";
export type {
  BidirectionalCursor,
  Cursor,
  OutputCursor,
  RandomAccessSource,
  ReadonlyBidirectionalCursor,
  ReadonlyCursor,
  Source,
  WritableRandomAccessSource,
  WritableSource,
} from "./types.js";
