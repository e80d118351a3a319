// The one table of dtypes. Promotion, the generated classes, the config's schema and the compiler's loads and stores follow from it.

export interface DtypeFacts {
  readonly kind: "signed" | "unsigned" | "float" | "bool" | "generic";
  readonly bits: number;
  /** What `typeof` gives for its elements. */
  readonly element: "number" | "bigint" | "boolean" | "unknown";
  readonly storage: TypedArrayConstructor | ArrayConstructor;
  /** The dtype of the loops that do its arithmetic. */
  readonly compute: string;
}

type TypedArrayConstructor = { readonly BYTES_PER_ELEMENT: number };

// prettier-ignore
export const DTYPES = {
  int8:         { kind: "signed",   bits: 8,  element: "number",  storage: Int8Array,         compute: "int32" },
  uint8:        { kind: "unsigned", bits: 8,  element: "number",  storage: Uint8Array,        compute: "uint8" },
  uint8clamped: { kind: "unsigned", bits: 8,  element: "number",  storage: Uint8ClampedArray, compute: "int32" },
  int16:        { kind: "signed",   bits: 16, element: "number",  storage: Int16Array,        compute: "int32" },
  uint16:       { kind: "unsigned", bits: 16, element: "number",  storage: Uint16Array,       compute: "int32" },
  int32:        { kind: "signed",   bits: 32, element: "number",  storage: Int32Array,        compute: "int32" },
  uint32:       { kind: "unsigned", bits: 32, element: "number",  storage: Uint32Array,       compute: "float64" },
  float32:      { kind: "float",    bits: 32, element: "number",  storage: Float32Array,      compute: "float32" },
  float64:      { kind: "float",    bits: 64, element: "number",  storage: Float64Array,      compute: "float64" },
  int64:        { kind: "signed",   bits: 64, element: "bigint",  storage: BigInt64Array,     compute: "int64" },
  uint64:       { kind: "unsigned", bits: 64, element: "bigint",  storage: BigUint64Array,    compute: "uint64" },
  bool:         { kind: "bool",     bits: 8,  element: "boolean", storage: Uint8Array,        compute: "bool" },
  generic:      { kind: "generic",  bits: 0,  element: "unknown", storage: Array,             compute: "generic" },
} as const satisfies Record<string, DtypeFacts>;

type Table = typeof DTYPES;
type Name = keyof Table;

export type FactOf<D extends Name, Fact extends keyof DtypeFacts> = Table[D][Fact];

/** The dtypes whose rows have these facts. */
export type DtypesWith<Facts> = { [D in Name]: Table[D] extends Facts ? D : never }[Name];

/** The dtypes of numbers whose every value float32 holds, but for itself. `fitsFloat32` is the same rule. */
export type Narrow = DtypesWith<{ element: "number"; bits: 8 | 16 }>;

let lastName: Name | undefined;
let lastFacts: DtypeFacts | undefined;

/** A look-up by a name that varies takes ten times as long as a comparison, and callers ask for one dtype again and again. */
function factsOf(dtype: Name): DtypeFacts {
  if (dtype !== lastName) lastFacts = DTYPES[(lastName = dtype)];
  return lastFacts!;
}

export const elementType = (dtype: Name): DtypeFacts["element"] => factsOf(dtype).element;

/** The bytes that an element takes. */
export const widthOf = (dtype: Name): number => factsOf(dtype).bits / 8;

export const isFloat = (dtype: Name): boolean => factsOf(dtype).kind === "float";

export const isUnsigned = (dtype: Name): boolean => factsOf(dtype).kind === "unsigned";

export function isIntegral(dtype: Name): boolean {
  const { kind } = factsOf(dtype);
  return kind === "signed" || kind === "unsigned";
}

/** Whether a store keeps the low bits of an integer. */
export const wrapsAround = (dtype: Name): boolean => isIntegral(dtype) && dtype !== "uint8clamped";

/** Whether float32 holds every value of a dtype of numbers. */
export const fitsFloat32 = (dtype: Name): boolean => dtype === "float32" || factsOf(dtype).bits <= 16;

/** The least and the greatest value of an integer dtype. */
export function rangeOf(dtype: Name): [bigint, bigint] {
  const count = 2n ** BigInt(factsOf(dtype).bits);
  return isUnsigned(dtype) ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}
