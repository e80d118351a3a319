// Codecs from zarrita's registry: its zstd, Blosc and LZ4, which it loads on demand, and any that the program has added.

import * as zarr from "zarrita";
import { bytesOf } from "../dynamic/bytes.js";
import { show } from "../runtime/errors.js";
import { fromZarrita, toZarrita, type AnyCodec, type ChunkSpec, type ZarritaChunk } from "./codec.js";
import { checkHeader, librarySettings, withZstdChecksum } from "./compressors.js";
import { refused } from "./faults.js";
import type { Element } from "./fill-value.js";
import { dtypeNamed, type CodecEntry } from "./metadata.js";

interface Meta {
  readonly dataType: string;
  readonly shape: readonly number[];
  readonly fillValue: Element;
}

interface Foreign {
  readonly kind?: string;
  encode?(value: unknown): unknown;
  decode(value: unknown): unknown;
  getEncodedMeta?(meta: Meta): Meta;
}

/** zarrita only decodes these. They would change the values that are written. */
const ONLY_READ = ["bitround", "cast_value", "scale_offset"];

async function toBytes(promised: unknown): Promise<Uint8Array> {
  const result = await promised;
  if (result instanceof ArrayBuffer) return new Uint8Array(result);
  if (ArrayBuffer.isView(result)) return bytesOf(result);
  throw new Error("its result is not bytes");
}

export async function registered(entry: CodecEntry, spec: ChunkSpec, codecs: readonly CodecEntry[]): Promise<AnyCodec> {
  const name = entry.name.replace(/^numcodecs\./, "");
  const load = zarr.registry.get(entry.name);
  if (!load) throw refused("read", `it has the unknown codec ${show(name)}`);
  const Class = (await load()) as unknown as { fromConfig(settings: unknown, meta: Meta): Foreign };
  const meta = { dataType: spec.dtype, shape: [...spec.shape], fillValue: spec.fill, codecs };
  let codec: Foreign;
  try {
    codec = Class.fromConfig(librarySettings(name, entry.configuration), meta);
  } catch (error) {
    throw refused("read", `its codec ${show(name)} says: ${(error as Error).message}`);
  }
  const encode = ONLY_READ.includes(name) ? undefined : codec.encode?.bind(codec);
  const toChunk = async (result: unknown, of: ChunkSpec): Promise<ReturnType<typeof fromZarrita>> =>
    fromZarrita((await result) as ZarritaChunk, of);

  if (codec.kind === "array_to_array") {
    const { dataType, shape, fillValue } = codec.getEncodedMeta?.(meta) ?? meta;
    const dtype = dtypeNamed(dataType);
    if (!dtype) throw refused("read", `its codec ${show(name)} stores ${show(dataType)}`);
    const encoded = { dtype, shape, fill: fillValue };
    return {
      kind: "filter",
      encoded,
      encode: encode && ((chunk) => toChunk(encode(toZarrita(chunk)), encoded)),
      decode: (chunk) => toChunk(codec.decode(toZarrita(chunk)), spec),
    };
  }
  if (codec.kind === "array_to_bytes") {
    return {
      kind: "serialiser",
      encode: encode && ((chunk) => toBytes(encode(toZarrita(chunk)))),
      decode: (bytes) => toChunk(codec.decode(bytes.slice()), spec),
    };
  }
  const hasChecksum = name === "zstd" && !!entry.configuration["checksum"];
  async function compress(bytes: Uint8Array): Promise<Uint8Array> {
    const packed = await toBytes(encode!(bytes));
    return hasChecksum ? withZstdChecksum(packed, bytes) : packed;
  }
  return {
    kind: "compressor",
    encode: encode && compress,
    decode: (bytes, length) => (checkHeader(name, bytes, length), toBytes(codec.decode(bytes.slice()))),
  };
}
