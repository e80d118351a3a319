// What generated and compiled code needs of the runtime. src/internal.ts says what the names mean.

export {
  sharedMemory as $sharedMemory,
  type Allocation as $Allocation,
  type Allocator as $Allocator,
} from "./memory/allocator.js";
export { Arena as $Arena } from "./memory/arena.js";
export type { Loops as $Loops } from "./bulk.js";
export {
  extents as $extents,
  indices as $indices,
  type Extents as $Extents,
  type Indices as $Indices,
  type IndicesKey as $IndicesKey,
  type MarkedChain as $MarkedChain,
} from "./selectors/chain.js";
export type {
  AnyStorage as $AnyStorage,
  Dtype as $Dtype,
  DtypeOf as $DtypeOf,
  ElementOf as $ElementOf,
  NpyDtype as $NpyDtype,
  NumberDtype as $NumberDtype,
  OnBuffer as $OnBuffer,
  Plain as $Plain,
  StorageFor as $StorageFor,
  StorageOf as $StorageOf,
  Storages as $Storages,
  TypedDtype as $TypedDtype,
} from "./dtype.js";
export {
  checkCount as $checkCount,
  RankwiseRangeError as $RankwiseRangeError,
  RankwiseTypeError as $RankwiseTypeError,
  type RangeErrorCode as $RangeErrorCode,
  type TypeErrorCode as $TypeErrorCode,
} from "./errors.js";
export {
  arrayFactories as $arrayFactories,
  checkFunction as $checkFunction,
  viewFactories as $viewFactories,
} from "./factories.js";
export type { Family as $Family, NewOptions as $NewOptions, ViewClass as $ViewClass } from "./family.js";
export { guard as $guard } from "./guard.js";
export { unboxed as $unboxed } from "./integer.js";
export { chain as $chain } from "./kernels/chains.js";
export { defer as $defer, fuse as $fuse, reading as $reading } from "./kernels/fusion.js";
export {
  lastBackend as $lastBackend,
  ran as $ran,
  WASM_CALL_NS as $WASM_CALL_NS,
  type Backend as $Backend,
} from "./kernels/calls.js";
export {
  fillWithThrough as $fillWithThrough,
  forEachThrough as $forEachThrough,
  forward as $forward,
  generateThrough as $generateThrough,
  mapThrough as $mapThrough,
} from "./kernels/callbacks.js";
export {
  areUnrelated as $areUnrelated,
  engineMath as $engineMath,
  getterOf as $getterOf,
  hasNative as $hasNative,
  hasOwnRandom as $hasOwnRandom,
  isData as $isData,
  isField as $isField,
  isList as $isList,
  isOwnMethod as $isOwnMethod,
  isPlainValue as $isPlainValue,
  isSmall as $isSmall,
  isSteady as $isSteady,
  isSteadyGlobal as $isSteadyGlobal,
  isTyped as $isTyped,
  isView as $isView,
  isWritable as $isWritable,
  mayShare as $mayShare,
  memberOf as $memberOf,
} from "./kernels/guards.js";
export { iterated as $iterated, spread as $spread } from "./kernels/iteration.js";
export { primitiveOf as $primitiveOf, stepped as $stepped } from "./kernels/operators.js";
export { packed as $packed } from "./kernels/packing.js";
export { wasmRegion as $wasmRegion } from "./kernels/region.js";
export { hasThreads as $hasThreads } from "./kernels/threads.js";
export { nativeRegion as $nativeRegion } from "./native/region.js";
export type { Order as $Order } from "./layout.js";
export { namedFactories as $namedFactories } from "./named/factories.js";
export type {
  AllocatorOption as $AllocatorOption,
  BufferOf as $BufferOf,
  ExtentOf as $ExtentOf,
  facts as $facts,
  FactsAfter as $FactsAfter,
  Flipped as $Flipped,
  IfKnown as $IfKnown,
  Index as $Index,
  IndexOn as $IndexOn,
  NamedSelectorArguments as $NamedSelectorArguments,
  NamedSliceArguments as $NamedSliceArguments,
  NamedTransposeArguments as $NamedTransposeArguments,
  NameOf as $NameOf,
  NamesKept as $NamesKept,
  SelectArgument as $SelectArgument,
  Selection as $Selection,
  SelectorsOf as $SelectorsOf,
  Sliced as $Sliced,
  WithNames as $WithNames,
} from "./named/types.js";
export { namedClass as $namedClass } from "./named/view.js";
export type {
  BufferAsked as $BufferAsked,
  ElementAsked as $ElementAsked,
  NewArguments as $NewArguments,
  NewElement as $NewElement,
  NewStorage as $NewStorage,
  OpenDtype as $OpenDtype,
  UnknownDtype as $UnknownDtype,
  Or as $Or,
  Passed as $Passed,
  StorageAsked as $StorageAsked,
} from "./option-types.js";
export type { BracketKeys as $BracketKeys } from "./selectors/bracket-keys.js";
export {
  deepClone as $deepClone,
  fillFrom as $fillFrom,
  rangeOn as $rangeOn,
  sameOrder as $sameOrder,
} from "./extras.js";
export { Marker as $Marker, sliceMarked as $sliceMarked } from "./selectors/markers.js";
export type {
  AnySelector as $AnySelector,
  Expanded as $Expanded,
  FromEnd as $FromEnd,
  NewAxis as $NewAxis,
  Rest as $Rest,
  SelectorArguments as $SelectorArguments,
  Slice as $Slice,
} from "./selectors/selector-types.js";
export { fromEnd as $fromEnd, newAxisOf as $newAxisOf, rest as $rest } from "./selectors/selectors.js";
export { range as $range, type Range as $Range } from "./selectors/range.js";
export { drop as $drop, keep as $keep, kept as $kept } from "./selectors/slice.js";
export { checkWhole as $checkWhole, isWhole as $isWhole } from "./storage.js";
export type {
  AnyView as $AnyView,
  ArrayClass as $ArrayClass,
  ArrayJson as $ArrayJson,
  ArrayOptions as $ArrayOptions,
  AxisArgument as $AxisArgument,
  GenericOptions as $GenericOptions,
  InstanceKind as $InstanceKind,
  instances as $instances,
  Nested as $Nested,
  OrderOption as $OrderOption,
  ResizeOptions as $ResizeOptions,
  Selector as $Selector,
  Shape as $Shape,
  ShapeArgument as $ShapeArgument,
  SliceOf as $SliceOf,
  slices as $slices,
  StorageOrder as $StorageOrder,
  TransposeArguments as $TransposeArguments,
  Values as $Values,
  ViewLayout as $ViewLayout,
} from "./types.js";
export { checkVersion as $checkVersion, isCurrent as $isCurrent } from "./version.js";
export { anyRank as $anyRank, defineFamily as $defineFamily, type View as $View } from "./view.js";
