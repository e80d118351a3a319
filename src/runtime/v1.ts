// The contract with generated code, which imports nothing else. Users keep generated files across
// releases, so nothing here may change its meaning, and that includes the members of `View` that the
// templates call. Applications import from "rankwise" or from their own generated index instead.

export { sharedMemory, type Allocation, type Allocator } from "./allocator.js";
export { Arena } from "./arena.js";
export type { Loops } from "./bulk.js";
export { extents, indices, type Extents, type Indices, type IndicesKey, type MarkedChain } from "./chain.js";
export type {
  AnyStorage,
  Dtype,
  DtypeOf,
  ElementOf,
  NpyDtype,
  NumberDtype,
  OnBuffer,
  Plain,
  StorageFor,
  StorageOf,
  Storages,
  TypedDtype,
} from "./dtype.js";
export {
  checkCount,
  RankwiseRangeError,
  RankwiseTypeError,
  type RangeErrorCode,
  type TypeErrorCode,
} from "./errors.js";
export { arrayFactories, checkFunction, viewFactories } from "./factories.js";
export type { Family, NewOptions, ViewClass } from "./family.js";
export { guard } from "./guard.js";
export { unboxed } from "./integer.js";
export { chain } from "./kernels/chains.js";
export { defer, fuse, reading } from "./kernels/fusion.js";
export { holdsNumbers, indexFault, lastBackend, ran, WASM_CALL_NS, type Backend } from "./kernels/calls.js";
export { fillWithThrough, forEachThrough, forward, generateThrough, mapThrough } from "./kernels/callbacks.js";
export {
  areUnrelated,
  engineMath,
  getterOf,
  hasOwnRandom,
  isData,
  isField,
  isList,
  isOwnMethod,
  isPlainValue,
  isSmall,
  isSteady,
  isSteadyGlobal,
  isTyped,
  isView,
  itemsOf,
  mayShare,
  memberOf,
} from "./kernels/guards.js";
export { primitiveOf, stepped } from "./kernels/operators.js";
export { packed } from "./kernels/packing.js";
export { wasmRegion } from "./kernels/region.js";
export { hasThreads } from "./kernels/threads.js";
export { wasmKernel } from "./kernels/wasm.js";
export { nativeRegion } from "./native/region.js";
export type { Order } from "./layout.js";
export { namedFactories } from "./named/factories.js";
export type {
  AllocatorOption,
  BufferOf,
  ExtentOf,
  facts,
  FactsAfter,
  Flipped,
  IfKnown,
  Index,
  IndexOn,
  NamedSelectorArguments,
  NamedSliceArguments,
  NamedTransposeArguments,
  NameOf,
  NamesKept,
  SelectArgument,
  Selection,
  SelectorsOf,
  Sliced,
  WithNames,
} from "./named/types.js";
export { namedClass } from "./named/view.js";
export type {
  BufferAsked,
  ElementAsked,
  NewArguments,
  NewElement,
  NewStorage,
  OpenDtype,
  UnknownDtype,
  Or,
  Passed,
  StorageAsked,
} from "./option-types.js";
export type { BracketKeys } from "./bracket-keys.js";
export { deepClone, fillFrom, rangeOn, sameOrder } from "./extras.js";
export type { Values } from "./later.js";
export { Marker, sliceMarked } from "./markers.js";
export type { Reading, Writing } from "./member-types.js";
export type { AnySelector, Expanded, FromEnd, NewAxis, Rest, SelectorArguments, Slice } from "./selector-types.js";
export { fromEnd, newAxisOf, rest } from "./selectors.js";
export { range, type Range } from "./range.js";
export { drop, keep, kept } from "./slice.js";
export { checkWhole, isWhole } from "./storage.js";
export type {
  AnyView,
  ArrayClass,
  ArrayJson,
  ArrayOptions,
  AxisArgument,
  GenericOptions,
  InstanceKind,
  instances,
  Nested,
  OrderOption,
  ResizeOptions,
  Selector,
  Shape,
  ShapeArgument,
  SliceArguments,
  SliceOf,
  slices,
  StorageOrder,
  TransposeArguments,
  ViewLayout,
} from "./types.js";
export { anyRank, defineFamily, type View } from "./view.js";
