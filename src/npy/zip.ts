// Reads members of a zip archive one at a time. fflate inflates them; its own reader is not used,
// since it neither checks checksums nor stops at a limit.

import { Inflate } from "fflate";
import { allocate } from "../runtime/allocator.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";

/** What the archive's directory says of a member. */
export interface Member {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerAt: number;
}

const SIGNATURES = {
  local: 0x04034b50,
  directory: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
const [STORED, DEFLATED] = [0, 8];
/** The most that deflate can shrink anything by. */
const MAX_RATIO = 1032;
/** How many packed bytes are inflated at a time, which bounds how far a lying member gets. */
const PIECE = 16384;

const invalid = (fault: string): RankwiseRangeError =>
  new RankwiseRangeError("INVALID_FILE", `not a valid .npz file: ${fault}`);

/** A little-endian number. */
function field(bytes: Uint8Array, at: number, width: number): number {
  if (at < 0 || at + width > bytes.length) throw invalid("it is cut short");
  let value = 0;
  for (let n = width - 1; n >= 0; n--) value = value * 256 + bytes[at + n]!;
  return value;
}

/** The sizes and the place of a member, where those that do not fit 32 bits stand in an extra field. */
function widened(extra: Uint8Array, narrow: number[]): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + field(extra, at + 2, 2)) {
    let next = at - 4;
    if (field(extra, at, 2) === 1)
      return narrow.map((value) => (value === 0xffffffff ? field(extra, (next += 8), 8) : value));
  }
  return narrow;
}

export function membersOf(bytes: Uint8Array): Member[] {
  // The end record may be followed by a comment of up to 65,535 bytes.
  let end = bytes.length - 22;
  const lowest = Math.max(0, end - 65535);
  while (end >= lowest && field(bytes, end, 4) !== SIGNATURES.end) end--;
  if (end < lowest) throw invalid(bytes[0] === 0x93 ? "it is a .npy file" : "it has no zip directory, or is cut short");
  let [count, at] = [field(bytes, end + 10, 2), field(bytes, end + 16, 4)];
  if (end >= 20 && field(bytes, end - 20, 4) === SIGNATURES.locator64) {
    const end64 = field(bytes, end - 12, 8);
    if (field(bytes, end64, 4) !== SIGNATURES.end64) throw invalid("its zip64 record is damaged");
    [count, at] = [field(bytes, end64 + 32, 8), field(bytes, end64 + 48, 8)];
  }
  const members: Member[] = [];
  const decoder = new TextDecoder();
  while (members.length < count) {
    const read = (offset: number, width: number): number => field(bytes, at + offset, width);
    if (read(0, 4) !== SIGNATURES.directory) throw invalid("its directory is damaged");
    const extraAt = at + 46 + read(28, 2);
    const commentAt = extraAt + read(30, 2);
    const [size, packedSize, headerAt] = widened(bytes.subarray(extraAt, commentAt), [
      read(24, 4),
      read(20, 4),
      read(42, 4),
    ]) as [number, number, number];
    const name = decoder.decode(bytes.slice(at + 46, extraAt));
    members.push({ name, flags: read(8, 2), method: read(10, 2), checksum: read(16, 4), size, packedSize, headerAt });
    at = commentAt + read(32, 2);
  }
  return members;
}

let table: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  const steps = (table ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  }));
  let crc = -1;
  for (let n = 0; n < bytes.length; n++) crc = steps[(crc ^ bytes[n]!) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

function inflate(packed: Uint8Array, { name, size }: Member, length: number): Uint8Array {
  const bytes = allocate("uint8", length) as Uint8Array;
  let done = 0;
  const inflater = new Inflate((piece) => {
    if (done < length) bytes.set(piece.subarray(0, length - done), done);
    done += piece.length;
  });
  const enough = length < size ? length : size + 1;
  try {
    for (let at = 0; at < packed.length && done < enough; at += PIECE)
      inflater.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  } catch (error) {
    throw invalid(`${show(name)} does not inflate: ${(error as Error).message}`);
  }
  if (done < length || done > size) throw invalid(`${show(name)} does not inflate to the ${size} bytes that it claims`);
  return bytes;
}

/** Whether reading a member takes new memory. */
export const isPacked = ({ method }: Member): boolean => method !== STORED;

/** The first `length` bytes of a member. If that is all of it, its checksum is verified. */
export function contentOf(bytes: Uint8Array, member: Member, length: number): Uint8Array {
  const { name, flags, method, size, packedSize, headerAt } = member;
  if (flags & 1) throw invalid(`${show(name)} is encrypted`);
  if (method !== STORED && method !== DEFLATED)
    throw invalid(`${show(name)} uses compression method ${method}, not deflate`);
  if (field(bytes, headerAt, 4) !== SIGNATURES.local) throw invalid(`the header of ${show(name)} is damaged`);
  const start = headerAt + 30 + field(bytes, headerAt + 26, 2) + field(bytes, headerAt + 28, 2);
  if (start + packedSize > bytes.length || (method === STORED ? size !== packedSize : size > packedSize * MAX_RATIO)) {
    throw invalid(`${show(name)} claims ${size} bytes, more than the archive holds`);
  }
  const packed = bytes.subarray(start, start + packedSize);
  const content = method === STORED ? packed.subarray(0, length) : inflate(packed, member, Math.min(length, size));
  if (content.length === size && crc32(content) !== member.checksum) throw invalid(`${show(name)} fails its checksum`);
  return content;
}
