import type { Dtype } from "../../src/runtime/dtype.js";
import { dtypeModel, exampleValues, type DtypeModel } from "./dtype-model.js";
import { axesOf, expressionsOf, type Axis, type Expressions } from "./expressions.js";
import { BULK_LOOPS } from "./generated/bulk-loops.js";
import { ranksUpTo } from "./links.js";

const repeated = (text: string, count: number): string => Array<string>(count).fill(text).join(", ");
const multiplied = (values: readonly number[]): number => values.reduce((a, b) => a * b, 1);

/** The pieces of the documentation's examples, which speak of an array `a` of this shape. */
interface Examples {
  readonly dtype: Dtype;
  readonly value: string;
  readonly valueOfIndex: string;
  readonly options: string;
  readonly shape: string;
  readonly strides: string;
  readonly size: number;
  readonly origin: number;
  readonly index: string;
  readonly ones: string;
  readonly rotation: string;
  readonly selectors: string;
  readonly brackets: string;
  readonly basedShape: string;
  readonly flatShape: string;
  readonly largerShape: string;
  readonly open: string;
  readonly close: string;
}

function examplesOf(rank: number, dtypes: readonly Dtype[]): Examples {
  const dtype = dtypes.includes("float64") ? "float64" : dtypes[0]!;
  const shape: number[] = ranksUpTo(rank).map((n) => (n <= 3 ? n + 1 : 2));
  const strides = shape.map((_, axis) => multiplied(shape.slice(axis + 1)));
  const selectors = shape.map((_, axis) => (axis === 0 ? "range(0, 2)" : axis === 1 ? "1" : "range()"));
  return {
    ...exampleValues(dtype),
    dtype,
    options: dtype === "float64" ? "" : `, { dtype: "${dtype}" }`,
    shape: shape.join(", "),
    strides: strides.join(", "),
    size: multiplied(shape),
    origin: -strides.reduce((a, b) => a + b),
    index: shape.map((extent) => extent - 1).join(", "),
    ones: repeated("1", rank),
    rotation: ranksUpTo(rank)
      .map((n) => n % rank)
      .join(", "),
    selectors: selectors.join(", "),
    brackets: selectors.map((selector) => `[${selector.replace("()", "")}]`).join(""),
    basedShape: ["range(-1, 2)", ...shape.slice(1)].join(", "),
    flatShape: shape.map((_, axis) => (axis === 0 ? multiplied(shape) : 1)).join(", "),
    largerShape: [5, ...shape.slice(1)].join(", "),
    open: "[".repeat(rank),
    close: "]".repeat(rank),
  };
}

/** The signature pieces of members that make a typed array. Without float64, there is no default dtype. */
interface TypedSignature {
  readonly parameters: string;
  readonly options: string;
  /** The same two, for any dtype, generated or not. */
  readonly anyParameters: string;
  readonly anyOptions: string;
  readonly element: string;
  readonly result: string;
  readonly defaultNote: string;
}

function typedSignatureOf(rank: number, dtypes: readonly Dtype[]): TypedSignature {
  const hasDefault = dtypes.includes("float64");
  const options = `ArrayOptions<${rank}, OpenDtype<D, Given>, B>`;
  const choice = dtypes.includes("generic") ? 'Exclude<GeneratedDtype, "generic">' : "GeneratedDtype";
  const list = (own: string): string =>
    `...options: NewArguments<Given, Like, [${own}], ArrayOptions<${rank}, unknown, B>>`;
  const rest = "B extends ArrayBufferLike = ArrayBuffer, const Given = never, Like = undefined";
  return {
    parameters: `D extends ${choice}${hasDefault ? ' = "float64"' : ""}, ${rest}`,
    options: list(hasDefault ? `options?: ${options}` : `options: ${options} & { readonly dtype: unknown }`),
    anyParameters: `D extends TypedDtype = "float64", ${rest}`,
    anyOptions: list(`options?: ${options}`),
    element: "NewElement<Given, Like, D>",
    result: `Array${rank}D<NewElement<Given, Like, D>, NewStorage<Given, Like, D, B>>`,
    defaultNote: hasDefault
      ? "The dtype is float64 unless another is named."
      : "The dtype must be named, since float64 is not generated.",
  };
}

interface WrapOverload {
  /** The storage in words, for the JSDoc. */
  readonly what: string;
  readonly parameters: string;
  readonly data: string;
  readonly readonlyData: string;
  readonly dtypeOption: string;
  readonly needsDtype: boolean;
  readonly result: string;
  readonly exampleData: string;
}

/** The overloads of `wrap`: one for each way in which storage can give its element type. */
function wrapsOf(size: number, dtypes: readonly Dtype[]): WrapOverload[] {
  const plain = dtypes.filter((dtype) => dtype !== "bool" && dtype !== "generic");
  const overloads = [
    dtypes.includes("bool") && {
      what: "bytes, read as booleans,",
      parameters: "B extends ArrayBufferLike",
      data: "Uint8Array<B>",
      dtypeOption: '{ readonly dtype: "bool" }',
      needsDtype: true,
      result: "boolean, Uint8Array<B>",
      exampleData: `new Uint8Array(${size})`,
    },
    dtypes.includes("generic") && {
      what: "a plain array",
      parameters: "T",
      data: "T[]",
      dtypeOption: '{ readonly dtype?: "generic" | undefined }',
      needsDtype: false,
      result: "T, T[]",
      exampleData: `new Array<string>(${size}).fill("air")`,
    },
    plain.length > 0 && {
      what: "a typed array",
      parameters: 'S extends StorageOf<Exclude<GeneratedDtype, "bool" | "generic">>',
      data: "S",
      dtypeOption: "{ readonly dtype?: DtypeOf<number, S> | undefined }",
      needsDtype: false,
      result: "ElementOf<DtypeOf<number, S>>, Plain<S>",
      exampleData: `new ${dtypeModel(plain.includes("float32") ? "float32" : plain[0]!).storage}(${size})`,
    },
  ];
  return overloads
    .filter((it) => it !== false)
    .map((it) => ({ ...it, readonlyData: it.data.replace("T[]", "readonly T[]") }));
}

/** What `loops.hbs` reads. */
export interface LoopsModel {
  readonly dtypes: readonly DtypeModel[];
  readonly methods: string;
}

export function loopsModel(dtypes: readonly Dtype[]): LoopsModel {
  return { dtypes: dtypes.map(dtypeModel), methods: BULK_LOOPS };
}

/** What the types of all ranks need to know of the whole output. */
export interface OutputModel {
  readonly highest: number;
  readonly allRanks: readonly number[];
  /** What tells the package's own classes from a user's. */
  readonly output: string;
}

/** What `any-rank.hbs` reads. */
export interface AnyRankModel extends OutputModel {
  readonly kinds: readonly { readonly name: string; readonly general: string; readonly summary: string }[];
}

export function anyRankModel(output: OutputModel): AnyRankModel {
  const kind = (name: string, general: string, what: string): AnyRankModel["kinds"][number] => ({
    name,
    general,
    summary: `The ${what} of rank \`N\`: at rank 0 the element, and at a rank that is open or not generated, a \`${general}\`.`,
  });
  return {
    ...output,
    kinds: [
      kind("ReadonlyView", "ReadonlyMultiArray", "read-only view"),
      kind("View", "MultiArray", "view"),
      kind("Array", "MultiArray", "array"),
    ],
  };
}

/** What `array.hbs` and `classes.hbs` read. */
export interface RankModel extends OutputModel {
  readonly rank: number;
  readonly lower: number;
  readonly isVector: boolean;
  readonly isVolume: boolean;
  readonly lowerRanks: readonly number[];
  /** The ranks that a slice can have. */
  readonly sliceRanks: readonly number[];
  readonly axes: readonly Axis[];
  readonly dtypes: readonly DtypeModel[];
  readonly has: { readonly generic: boolean; readonly typed: boolean };
  readonly code: Expressions;
  /** Types with a part for each axis. */
  readonly tuple: { readonly numbers: string; readonly ranges: string; readonly nesting: string };
  readonly typed: TypedSignature;
  readonly wraps: readonly WrapOverload[];
  readonly example: Examples;
}

export function rankModel(rank: number, dtypes: readonly Dtype[], output: OutputModel): RankModel {
  const example = examplesOf(rank, dtypes);
  return {
    ...output,
    rank,
    lower: rank - 1,
    isVector: rank === 1,
    isVolume: rank === 3,
    lowerRanks: ranksUpTo(rank - 1),
    sliceRanks: ranksUpTo(rank),
    axes: axesOf(rank),
    dtypes: dtypes.map(dtypeModel),
    has: { generic: dtypes.includes("generic"), typed: dtypes.some((dtype) => dtype !== "generic") },
    code: expressionsOf(rank),
    tuple: {
      numbers: `readonly [${repeated("number", rank)}]`,
      ranges: `readonly [${repeated("Range", rank)}]`,
      nesting: "[]".repeat(rank),
    },
    typed: typedSignatureOf(rank, dtypes),
    wraps: wrapsOf(example.size, dtypes),
    example,
  };
}
