// Builds the way between a chunk and its bytes from a list of codecs, or refuses it.

import { bytesOf, elementsIn, IS_LITTLE_ENDIAN, normaliseBools, swapBytes } from "../dynamic/bytes.js";
import { widthOf } from "../runtime/dtype-table.js";
import { show } from "../runtime/errors.js";
import type { View } from "../runtime/view.js";
import { chunkOn, elementsOf, lengthOf, type AnyCodec, type ChunkSpec, type Serialiser } from "./codec.js";
import { crc32c, deflating, shuffle } from "./compressors.js";
import { CodecFault, decoding, encoding, invalidSetting, refused } from "./faults.js";
import { delta, fixedScaleOffset, transpose } from "./filters.js";
import type { CodecEntry } from "./metadata.js";
import { registered } from "./registered.js";
import { sharding, type CodecChain, type Shard } from "./shards.js";
import type { Settings } from "./types.js";

function bytes({ endian = "little" }: Settings, spec: ChunkSpec): Serialiser {
  if (endian !== "little" && endian !== "big" && endian !== null) throw invalidSetting("endian", endian);
  const swapped = (endian === "big") === IS_LITTLE_ENDIAN;
  const length = lengthOf(spec);
  return {
    kind: "serialiser",
    length,
    encode(chunk) {
      const own = bytesOf(elementsOf(chunk));
      if (spec.dtype === "bool") normaliseBools(own);
      return swapped ? swapBytes(own, widthOf(spec.dtype)) : own;
    },
    decode(given) {
      if (given.length !== length) throw new CodecFault(`it holds ${given.length} bytes, expected ${length}`);
      return chunkOn(elementsIn(given, spec.dtype, swapped), spec);
    },
  };
}

/** The codecs that zarrita lacks, cannot write, or gets wrong for some settings. */
const OWN = new Map<string, (settings: Settings, spec: ChunkSpec) => AnyCodec | Promise<AnyCodec>>([
  ["transpose", transpose],
  ["delta", delta],
  ["fixedscaleoffset", fixedScaleOffset],
  ["bytes", bytes],
  ["sharding_indexed", (settings, spec) => sharding(settings, spec, chainOf)],
  ["gzip", deflating("gzip")],
  ["zlib", deflating("deflate")],
  ["crc32c", crc32c],
  ["shuffle", shuffle],
]);

export async function chainOf(entries: readonly CodecEntry[], spec: ChunkSpec): Promise<CodecChain> {
  const codecs: (AnyCodec & { name: string })[] = [];
  let last = spec;
  let implied: Settings | undefined;
  for (const entry of entries) {
    if (entry.isImplied) {
      implied = entry.configuration;
      continue;
    }
    const name = entry.name.replace(/^numcodecs\./, "");
    const codec = await (OWN.get(name)?.(entry.configuration, last) ?? registered(entry, last, entries));
    const hasBytes = codecs.some(({ kind }) => kind === "serialiser" || (implied && kind === "compressor"));
    if (codec.kind !== "compressor" && hasBytes)
      throw refused("read", `its codec ${show(name)} comes after one that makes bytes`);
    if (codec.kind === "filter") last = codec.encoded;
    codecs.push({ ...codec, name });
  }
  const filters = codecs.filter((it) => it.kind === "filter");
  // Version 2 leaves this out, and so do some lists that zarrita writes.
  const serialiser = codecs.find((it) => it.kind === "serialiser") ?? { ...bytes(implied ?? {}, last), name: "bytes" };
  const compressors = codecs.filter((it) => it.kind === "compressor");
  /** The length of the bytes before each compressor, and after the last, as far as it is known. */
  const lengths = [serialiser.length];
  for (const { overhead } of compressors)
    lengths.push(overhead === undefined ? undefined : lengths.at(-1) && lengths.at(-1)! + overhead);
  const { shard } = serialiser as { shard?: Shard };

  return {
    spec,
    length: lengths.at(-1),
    isChecked: compressors.some(({ name }) => name === "crc32c"),
    onlyReads: codecs.find(({ encode }) => !encode)?.name ?? shard?.inner.onlyReads,
    shard: codecs.length === 1 ? shard : undefined,
    async encode(given) {
      let chunk = given;
      for (const { name, encode } of filters) chunk = await encoding(name, () => encode!(chunk));
      let encoded = await encoding(serialiser.name, () => serialiser.encode!(chunk));
      for (const { name, encode } of compressors) encoded = await encoding(name, () => encode!(encoded));
      return encoded;
    },
    async decode(given) {
      let encoded = given;
      for (const [n, { name, decode }] of [...compressors.entries()].reverse())
        encoded = await decoding(name, () => decode(encoded, lengths[n]));
      let chunk: View = await decoding(serialiser.name, () => serialiser.decode(encoded));
      for (const { name, decode } of [...filters].reverse()) chunk = await decoding(name, () => decode(chunk));
      return chunk;
    },
  };
}
