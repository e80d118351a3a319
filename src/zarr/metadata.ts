// Reads an array's own document. zarrita keeps its copy private, and drops or misreads parts of it.

import type * as zarr from "zarrita";
import { dtypes, type TypedDtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError, show } from "../runtime/errors.js";
import { isInteger } from "../runtime/integer.js";
import { axesOf } from "../runtime/layout.js";
import { invalidSetting, refused } from "./faults.js";

export type Stored = zarr.Array<zarr.DataType>;
export type Settings = Readonly<Record<string, unknown>>;

export interface CodecEntry {
  readonly name: string;
  readonly configuration: Settings;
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

function separatorOf(value: unknown): string {
  if (value !== "." && value !== "/") throw invalidSetting("separator", value);
  return value;
}

function fromVersion3(document: Settings, rank: number): Metadata {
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
    chunkShape: extentsOf("chunk_shape", grid.configuration["chunk_shape"], rank),
    codecs: codecsOf(document["codecs"]),
    fillValue: document["fill_value"],
    keyOf: (place) => [...prefix, ...place].join(separator),
  };
}

function fromVersion2(document: Settings, rank: number): Metadata {
  const { order, filters, compressor } = document;
  if (order !== "C" && order !== "F") throw invalidSetting("order", order);
  const codecs: CodecEntry[] = [];
  if (order === "F") codecs.push({ name: "transpose", configuration: { order: axesOf(rank).reverse() } });
  /** The code of the elements, until a filter has made bytes of them. */
  let code: string | undefined = String(document["dtype"]);
  const endElements = (): void => {
    if (code) codecs.push({ name: "bytes", configuration: { endian: code.startsWith(">") ? "big" : "little" } });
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
    chunkShape: extentsOf("chunks", document["chunks"], rank),
    codecs,
    fillValue: document["fill_value"],
    keyOf: (place) => place.join(separator),
  };
}

async function documentOf(
  stored: Stored,
  name: string,
  signal: AbortSignal | undefined,
): Promise<Settings | undefined> {
  const bytes = await stored.store.get(stored.resolve(name).path, signal && { signal });
  // A double would lose the last digits of a 64-bit fill value.
  const text =
    bytes && new TextDecoder().decode(bytes).replace(/("fill_value"\s*:\s*)(-?\d{16,})(?=\s*[,}])/g, '$1"$2"');
  return text ? (Object(JSON.parse(text)) as Settings) : undefined;
}

/** There is none for an array that a program has constructed without writing its document. */
export async function metadataOf(stored: Stored, signal: AbortSignal | undefined): Promise<Metadata | undefined> {
  // Some servers answer a request for a missing file with an error, or with a page.
  let failure: { error: unknown } | undefined;
  const newer = await documentOf(stored, "zarr.json", signal).catch((error: unknown) => void (failure = { error }));
  const document = newer?.["node_type"] === "array" ? newer : await documentOf(stored, ".zarray", signal);
  if (!document && failure) throw failure.error;
  if (!document) return undefined;
  const dtype = dtypeCoded(document[document === newer ? "data_type" : "dtype"]);
  const rank = stored.shape.length;
  if (dtype !== stored.dtype || (document["shape"] as unknown[] | undefined)?.length !== rank)
    throw refused("read", "its metadata has changed since it was opened");
  return (document === newer ? fromVersion3 : fromVersion2)(document, rank);
}
