// Reads an array's own document. zarrita keeps its copy private, and drops or misreads parts of it.

import { dtypes, type TypedDtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError, show } from "../runtime/errors.js";
import { isInteger } from "../runtime/integer.js";
import { axesOf } from "../runtime/layout.js";
import { contextOf } from "./context.js";
import { documentOf, exactFillValue } from "./documents.js";
import { invalidSetting, refused } from "./faults.js";
import type { Settings, Stored } from "./types.js";

export interface CodecEntry {
  readonly name: string;
  readonly configuration: Settings;
  /** Marks the `bytes` of version 2, which gives way to a registered codec that takes elements. */
  readonly isImplied?: boolean;
}

/** What an array of either version says of its chunks, in the terms of version 3. */
export interface Metadata {
  readonly chunkShape: readonly number[];
  readonly codecs: readonly CodecEntry[];
  /** As the JSON spells it, with long integers as text. */
  readonly fillValue: unknown;
  readonly keyOf: (place: readonly number[]) => string;
}

// prettier-ignore
const KNOWN_FIELDS = [
  "zarr_format", "node_type", "shape", "data_type", "chunk_grid", "chunk_key_encoding", "fill_value", "codecs",
  "attributes", "dimension_names", "storage_transformers",
];

/** The filters of version 2 that work on elements. All others work on bytes. */
const ELEMENT_FILTERS = ["delta", "fixedscaleoffset", "bitround", "quantize", "astype"];

const KINDS: Readonly<Record<string, string>> = { i: "int", u: "uint", f: "float" };

export const dtypeNamed = (name: unknown): TypedDtype | undefined =>
  dtypes.find((it): it is TypedDtype => it === name && it !== "generic" && it !== "uint8clamped");

/** The dtype that a name or a NumPy code such as `<f4` stands for. */
export function dtypeCoded(code: unknown): TypedDtype | undefined {
  const [, kind, width] = /^[<>|]?([biuf])(\d)$/.exec(String(code)) ?? [];
  return dtypeNamed(kind === "b" ? "bool" : kind ? `${KINDS[kind]}${8 * Number(width)}` : code);
}

export function dtypeOf(stored: Stored): TypedDtype {
  if (typeof (stored as Partial<Stored> | undefined)?.getChunk !== "function")
    throw invalidArgument("an array that zarrita has opened", stored);
  const dtype = dtypeNamed(stored.dtype);
  if (dtype) return dtype;
  throw new RankwiseTypeError(
    "UNSUPPORTED_DTYPE",
    `the store holds ${show(stored.dtype)}; expected integers, float32, float64 or booleans`,
  );
}

export function extentsOf(name: string, value: unknown, rank: number): number[] {
  if (Array.isArray(value) && value.length === rank && value.every((it) => isInteger(it) && it > 0))
    return value as number[];
  throw invalidSetting(name, value);
}

/** An entry such as a codec's, which may be a bare name. */
function entryOf(what: string, value: unknown): CodecEntry {
  const { name, configuration } = (typeof value === "string" ? { name: value } : Object(value)) as Settings;
  if (typeof name !== "string") throw invalidSetting(what, value);
  return { name, configuration: Object(configuration) as Settings };
}

export function codecsOf(list: unknown): CodecEntry[] {
  if (!Array.isArray(list)) throw invalidSetting("list of codecs", list);
  return list.map((it) => entryOf("codec", it));
}

/** An axis without elements may have chunks without any. */
function chunkShapeOf(name: string, value: unknown, shape: readonly number[]): number[] {
  const given = Array.isArray(value)
    ? value.map((it: unknown, axis) => (it === 0 && shape[axis] === 0 ? 1 : it))
    : value;
  return extentsOf(name, given, shape.length);
}

function separatorOf(value: unknown): string {
  if (value !== "." && value !== "/") throw invalidSetting("separator", value);
  return value;
}

function fromVersion3(document: Settings, shape: readonly number[]): Omit<Metadata, "fillValue"> {
  for (const [name, value] of Object.entries(document)) {
    if (!KNOWN_FIELDS.includes(name) && value !== null && (value as Settings)["must_understand"] !== false)
      throw refused("read", `it has the unknown field ${show(name)}`);
  }
  const [transformer] = codecsOf(document["storage_transformers"] ?? []);
  if (transformer) throw refused("read", `it has the storage transformer ${show(transformer.name)}`);
  const grid = entryOf("chunk_grid", document["chunk_grid"]);
  if (grid.name !== "regular") throw refused("read", `its chunk grid is ${show(grid.name)}`);
  const keys = entryOf("chunk_key_encoding", document["chunk_key_encoding"]);
  const prefix = keys.name === "v2" ? [] : ["c"];
  const separator = separatorOf(keys.configuration["separator"] ?? (keys.name === "v2" ? "." : "/"));
  return {
    chunkShape: chunkShapeOf("chunk_shape", grid.configuration["chunk_shape"], shape),
    codecs: codecsOf(document["codecs"]),
    keyOf: (place) => [...prefix, ...place].join(separator),
  };
}

function fromVersion2(document: Settings, shape: readonly number[]): Omit<Metadata, "fillValue"> {
  const { order, filters, compressor } = document;
  if (order !== "C" && order !== "F") throw invalidSetting("order", order);
  const codecs: CodecEntry[] = [];
  if (order === "F") codecs.push({ name: "transpose", configuration: { order: axesOf(shape.length).reverse() } });
  /** The code of the elements, until a filter has made bytes of them. */
  let code: string | undefined = String(document["dtype"]);
  const endElements = (): void => {
    const endian = code?.startsWith(">") ? "big" : "little";
    if (code) codecs.push({ name: "bytes", configuration: { endian }, isImplied: true });
    code = undefined;
  };
  for (const filter of [filters ?? [], compressor ?? []].flat()) {
    const { id, ...configuration } = Object(filter) as Record<string, unknown>;
    if (typeof id !== "string") throw invalidSetting("codec", filter);
    const name = id.replace(/^numcodecs\./, "");
    if (ELEMENT_FILTERS.includes(name)) {
      // A filter takes the bytes as its own dtype, whatever they held.
      const { dtype: own, astype } = configuration as Record<string, string | undefined>;
      const dtype: string | undefined = own ?? code;
      if (!code || dtype?.startsWith(">") !== code.startsWith(">"))
        throw refused("read", `its filter ${name} is for ${show(dtype)}, but is given ${code ?? "bytes"}`);
      code = astype ?? dtype;
    } else endElements();
    codecs.push({ name: `numcodecs.${name}`, configuration });
  }
  endElements();
  const separator = separatorOf(document["dimension_separator"] ?? ".");
  return {
    chunkShape: chunkShapeOf("chunks", document["chunks"], shape),
    codecs,
    keyOf: (place) => place.join(separator),
  };
}

const dtypeIn = (document: Settings): TypedDtype | undefined => dtypeCoded(document["data_type"] ?? document["dtype"]);

/** Whether a document says all that zarrita shows of an array's layout. */
function describes(document: Settings | undefined, { dtype, shape, chunks }: Stored): boolean {
  if (!document) return false;
  const grids = [document["codecs"], document["chunk_grid"]].flat() as (Partial<CodecEntry> | undefined)[];
  const own = grids.map((it) => it?.configuration?.["chunk_shape"]).find(Boolean) ?? document["chunks"];
  return JSON.stringify([dtypeIn(document), document["shape"], own]) === JSON.stringify([dtype, shape, chunks]);
}

/** Whether an array names its chunks as a document of version 3 does. It gives nothing where zarrita does not tell. */
function hasKeysOf(document: Settings, stored: Stored): boolean | undefined {
  const key = contextOf(stored)?.encodeChunkKey(stored.shape.map(() => 0));
  const { name } = Object(document["chunk_key_encoding"]) as Settings;
  return key === undefined ? key : key.startsWith("c") === (name !== "v2");
}

/** There is none for an array that a program has constructed without writing its document. */
export async function metadataOf(stored: Stored, signal: AbortSignal | undefined): Promise<Metadata | undefined> {
  // Some servers answer a request for a missing file with an error, or with a page.
  const failures: unknown[] = [];
  const attempt = (name: string): Promise<Settings | undefined> =>
    documentOf(stored, name, signal).catch((error: unknown) => void failures.push(error));
  const node = await attempt("zarr.json");
  const newer = node?.["node_type"] === "array" ? node : undefined;
  // A folder may hold both versions.
  const isNewer = describes(newer, stored) && hasKeysOf(newer!, stored);
  const older = isNewer ? undefined : await attempt(".zarray");
  if (isNewer === undefined && describes(older, stored))
    throw refused("read", "it has both a zarr.json and a .zarray, and either may have been opened: remove one");
  const document = describes(older, stored) ? older : (newer ?? older);
  if (!document && failures.length > 0) throw failures.at(-1);
  if (!document) return undefined;
  if (
    dtypeIn(document) !== stored.dtype ||
    (document["shape"] as unknown[] | undefined)?.length !== stored.shape.length
  )
    throw refused("read", "its metadata has changed since it was opened");
  const metadata = (document === newer ? fromVersion3 : fromVersion2)(document, stored.shape);
  return { ...metadata, fillValue: await exactFillValue(stored, document, signal) };
}
