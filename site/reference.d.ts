/**
 * Rank 3 stands for all: ranks 1 to 8 have the same members, with one index for each axis.
 * @module rankwise
 */
export {
  Array3D,
  ReadonlyView3D,
  View3D,
  type Array3DConstructor,
  type ReadonlyView3DConstructor,
  type View3DConstructor,
} from "../dist/generated/array3d.js";
export {
  Arena,
  extents,
  indices,
  lastBackend,
  range,
  RankwiseRangeError,
  RankwiseTypeError,
  sharedMemory,
} from "rankwise";
export type { Allocation, Allocator, AnyView, ArrayJson, Dtype, Range, Selector, Shape, StorageOrder } from "rankwise";
export type { RangeMembers } from "../dist/src/runtime/range.js";
