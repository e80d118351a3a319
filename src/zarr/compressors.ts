// Codecs from bytes to bytes. Each library is loaded when a chunk first needs it.

import { bytesOf, joined } from "../dynamic/bytes.js";
import { widthOf } from "../runtime/dtype-table.js";
import { isInteger } from "../runtime/integer.js";
import { allocate } from "../runtime/memory/allocator.js";
import type { ChunkSpec, Compressor } from "./codec.js";
import { CodecFault, invalidSetting } from "./faults.js";
import type { Settings } from "./types.js";

const numberAt = (bytes: Uint8Array, at: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(at, true);

/** The platform's own inflater, unlike fflate's, verifies the checksum. It stops once it passes `length`. */
async function inflate(format: "gzip" | "deflate", packed: Uint8Array, length = Infinity): Promise<Uint8Array> {
  const source = new Blob([packed.slice()]).stream();
  const reader = source.pipeThrough<Uint8Array>(new DecompressionStream(format)).getReader();
  const pieces: Uint8Array[] = [];
  for (let done = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    pieces.push(next.value);
    if ((done += next.value.length) <= length) continue;
    await reader.cancel();
    throw new CodecFault(`it inflates to more than ${length} bytes`);
  }
  return joined(pieces);
}

export function deflating(format: "gzip" | "deflate"): (settings: Settings) => Compressor {
  return ({ level: given }) => ({
    kind: "compressor",
    async encode(bytes) {
      const { gzipSync, zlibSync } = await import("fflate");
      const level = (isInteger(given) && given >= 0 && given <= 9 ? given : 6) as 6;
      return format === "gzip" ? gzipSync(bytes, { level, mtime: 0 }) : zlibSync(bytes, { level });
    },
    decode: (bytes, length) => inflate(format, bytes, length),
  });
}

async function checksumOf(bytes: Uint8Array): Promise<number> {
  return (await import("crc-32/crc32c.js")).default.buf(bytes) >>> 0;
}

export function crc32c({ location }: Settings): Compressor {
  const isFirst = location === "start";
  return {
    kind: "compressor",
    overhead: 4,
    async encode(bytes) {
      const checksum = new DataView(new ArrayBuffer(4));
      checksum.setUint32(0, await checksumOf(bytes), true);
      return joined(isFirst ? [bytesOf(checksum), bytes] : [bytes, bytesOf(checksum)]);
    },
    async decode(bytes) {
      const content = isFirst ? bytes.subarray(4) : bytes.subarray(0, -4);
      if (bytes.length < 4 || numberAt(bytes, isFirst ? 0 : content.length) !== (await checksumOf(content)))
        throw new CodecFault("its crc32c does not match");
      return content;
    },
  };
}

export function shuffle({ elementsize: given }: Settings, { dtype }: ChunkSpec): Compressor {
  const width = given ?? widthOf(dtype);
  if (!isInteger(width)) throw invalidSetting("elementsize for shuffle", given);
  /** Both ways transpose a matrix of bytes. */
  function transposed(bytes: Uint8Array, rows: number): Uint8Array {
    if ((width as number) <= 1) return bytes;
    if (bytes.length % (width as number) !== 0)
      throw new Error(`${bytes.length} bytes are no multiple of its elementsize`);
    const [result, columns] = [allocate("uint8", bytes.length) as Uint8Array, bytes.length / rows];
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result[j * rows + i] = bytes[i * columns + j]!;
    return result;
  }
  return {
    kind: "compressor",
    overhead: 0,
    encode: (bytes) => transposed(bytes, bytes.length / width),
    decode: (bytes) => transposed(bytes, width),
  };
}

/** The bit of a zstd frame's fifth byte that says that a checksum follows it. */
const ZSTD_CHECKSUM = 0x04;
let hasher: Promise<{ h64Raw(bytes: Uint8Array): bigint }> | undefined;

/** The library writes no checksum, whatever the settings say. Its decoder verifies one. */
export async function withZstdChecksum(frame: Uint8Array, content: Uint8Array): Promise<Uint8Array> {
  if (frame[4]! & ZSTD_CHECKSUM) return frame;
  const hash = await (hasher ??= import("xxhash-wasm").then((it) => it.default()));
  const checksum = new DataView(new ArrayBuffer(4));
  checksum.setUint32(0, Number(BigInt.asUintN(32, hash.h64Raw(content))), true);
  const whole = joined([frame, bytesOf(checksum)]);
  whole[4]! |= ZSTD_CHECKSUM;
  return whole;
}

const BLOSC_SHUFFLES = ["noshuffle", "shuffle", "bitshuffle"];

/** The settings of a codec as its library takes them. Version 3 names Blosc's shuffles, and the library numbers them. */
export function librarySettings(name: string, settings: Settings): Settings {
  const named = name === "blosc" ? BLOSC_SHUFFLES.indexOf(settings["shuffle"] as string) : -1;
  return named < 0 ? settings : { ...settings, shuffle: named };
}

/** Whether each stream of a Blosc frame lies inside it. The library gives stale memory for a frame that it rejects. */
function isSoundBlosc(frame: Uint8Array): boolean {
  const [version, , flags, width] = frame as unknown as [number, number, number, number];
  const [length, blockLength, end] = [numberAt(frame, 4), numberAt(frame, 8), numberAt(frame, 12)];
  const [isCopied, isUnsplit, compressor] = [flags & 0x02, flags & 0x10, flags >> 5];
  if (version !== 2 || width === 0 || blockLength === 0) return false;
  if (isCopied) return end === 16 + length;
  const blocks = Math.ceil(length / blockLength);
  const body = 16 + 4 * blocks;
  if (compressor > 4 || body > end) return false;
  for (let block = 0; block < blocks; block++) {
    const isSplit = !isUnsplit && width <= 16 && blockLength / width >= 128 && (block + 1) * blockLength <= length;
    let at = numberAt(frame, 16 + 4 * block);
    for (let streams = isSplit ? width : 1; streams > 0; streams--) {
      const size = at >= body && at + 4 <= end ? numberAt(frame, at) : 0;
      if (size === 0 || (at += 4 + size) > end) return false;
    }
  }
  return true;
}

/** Blosc and LZ4 trust their headers, and would read past the end of a chunk that is cut short. */
export function checkHeader(name: string, bytes: Uint8Array, length: number | undefined): void {
  if (name !== "blosc" && name !== "lz4") return;
  if (bytes.length < (name === "blosc" ? 16 : 5) || (name === "blosc" && numberAt(bytes, 12) > bytes.length))
    throw new CodecFault("it is cut short");
  const claimed = numberAt(bytes, name === "blosc" ? 4 : 0);
  if (length !== undefined && claimed !== length) throw new CodecFault(`it holds ${claimed} bytes, expected ${length}`);
  if (name === "blosc" && !isSoundBlosc(bytes)) throw new CodecFault("it is not a whole Blosc frame");
}
