import type { Offer } from "../output/assemble.js";
import { words } from "../output/text.js";

const RUNTIME = "rankwise/runtime/v1";

/** What the index passes on from the runtime to users. */
export const publicRuntime: Offer = {
  from: RUNTIME,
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

/** What templates may use from the runtime. */
export const runtime: Offer = {
  from: RUNTIME,
  values: words(
    "arrayFactories checkCount checkFunction checkWhole defineFamily drop guard keep kept unboxed viewFactories",
  ),
  types: words(`
    Allocator AllocatorOption AnyStorage ArrayJson ArrayOptions AxisArgument BufferAsked DtypeOf ElementOf ExtentOf Extents facts FactsAfter Flipped
    GenericOptions IfKnown Index IndexOn IndicesKey InstanceKind instances Loops NamedSliceArguments
    NamedTransposeArguments NameOf NamesKept Nested NewArguments NewElement NewOptions NewStorage OnBuffer OpenDtype Order OrderOption Passed Plain Range
    ResizeOptions SelectArgument Selection Selector SelectorsOf Shape SliceArguments Sliced SliceOf slices StorageFor
    StorageOf StorageOrder TransposeArguments TypedDtype View ViewLayout WithNames`),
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
