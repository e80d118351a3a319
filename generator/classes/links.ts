import type { Offer } from "../output/assemble.js";
import { words } from "../output/text.js";

const RUNTIME = { from: "rankwise/internal", prefix: "$" };

/** What the index passes on from the runtime to users. */
export const publicRuntime: Offer = {
  ...RUNTIME,
  values: [
    "Arena",
    "extents",
    "indices",
    "lastBackend",
    "range",
    "RankwiseRangeError",
    "RankwiseTypeError",
    "sharedMemory",
  ],
  types: ["Allocation", "Allocator", "AnyView", "ArrayJson", "Dtype", "Range", "Selector", "Shape", "StorageOrder"],
};

/** Names that the index has had only since configs were first stored. A named array may have one of them instead. */
export const laterRuntime: Offer = {
  ...RUNTIME,
  values: words("deepClone fillFrom fromEnd rangeOn rest sameOrder"),
  types: words("AnySelector Backend"),
};

/** What serves every rank. The same holds of these names. */
export const anyRank: Offer = {
  from: "any-rank.ts",
  values: words("MultiArray newAxis ReadonlyMultiArray"),
  types: words("ArrayLikeOf ArrayOfRank ElementOf RankOf ReadonlyViewOfRank SliceOf SubarrayOf ViewOfRank"),
};

/** The read-only array of a rank. The same holds of its name. */
export function readonlyArrayOf(rank: number): Offer {
  return { from: `array${rank}d.ts`, values: [`ReadonlyArray${rank}D`] };
}

/** An offer without some names. */
export function except({ values = [], types = [], ...rest }: Offer, names: readonly string[]): Offer {
  const isKept = (name: string): boolean => !names.includes(name);
  return { ...rest, values: values.filter(isKept), types: types.filter(isKept) };
}

/** What templates may use from the runtime. */
export const runtime: Offer = {
  ...RUNTIME,
  values: words(`
    anyRank arrayFactories checkFunction checkVersion checkWhole defineFamily drop guard keep kept Marker newAxisOf sliceMarked unboxed
    viewFactories`),
  types: words(`
    Allocator AllocatorOption AnySelector AnyStorage AnyView ArrayJson ArrayOptions AxisArgument BracketKeys BufferAsked
    DtypeOf ElementOf Expanded ExtentOf Extents facts FactsAfter Flipped GenericOptions IfKnown Index IndexOn IndicesKey
    InstanceKind instances Loops NamedSelectorArguments NamedTransposeArguments NameOf NamesKept Nested NewArguments NewAxis
    NewElement NewOptions NewStorage OnBuffer OpenDtype Order OrderOption Passed Plain Range ResizeOptions
    SelectArgument Selection SelectorArguments SelectorsOf Shape ShapeArgument Slice Sliced slices StorageFor StorageOf StorageOrder
    TransposeArguments TypedDtype Values View ViewLayout WithNames`),
};

/** The inner loops. */
export const loops: Offer = { from: "classes/loops.ts", values: ["loops"], types: ["GeneratedDtype"] };

/** The run-time classes of a rank. */
export function classesOf(rank: number): Offer {
  return { from: `classes/rank${rank}.ts`, values: [`rank${rank}`] };
}

/** The three public names of a rank, each both a type and a value. */
export function arraysOf(rank: number): Offer {
  return { from: `array${rank}d.ts`, values: [`Array${rank}D`, `ReadonlyView${rank}D`, `View${rank}D`] };
}

/** The same names, for a file that needs only their types. */
export function asTypes({ from, values = [] }: Offer): Offer {
  return { from, types: values };
}

/** 1, 2, …, `rank`. */
export function ranksUpTo(rank: number): number[] {
  return Array.from({ length: rank }, (_, n) => n + 1);
}
