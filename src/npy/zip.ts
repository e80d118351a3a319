// Reads members of a zip archive one at a time. fflate inflates them; its own reader is not used,
// since it neither checks checksums nor stops at a limit.

import checksums from "crc-32";
import { Inflate } from "fflate";
import { RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";
import { allocate } from "../runtime/memory/allocator.js";

/** What the archive's directory says of a member. */
export interface Member {
  readonly name: string;
  /** The bytes of the name, which the member's own header repeats. */
  readonly rawName: Uint8Array;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerAt: number;
}

/** The bytes of an archive, in memory or in a file. A read past the end gives what there is. */
export interface ByteSource {
  readonly length: number;
  read(at: number, length: number): Uint8Array;
}

export const sourceOf = (bytes: Uint8Array): ByteSource => ({
  length: bytes.length,
  read(at, length) {
    if (bytes.length < this.length)
      throw new RankwiseTypeError(
        "INVALID_ARGUMENT",
        "the archive has lost bytes: its buffer was transferred or shrunk",
      );
    return bytes.subarray(at, at + length);
  },
});

export const SIGNATURES = {
  local: 0x04034b50,
  directory: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
export const [STORED, DEFLATED] = [0, 8];
/** The flag of a name in UTF-8. */
export const UTF8 = 0x800;
/** The most that deflate can shrink anything by. */
const MAX_RATIO = 1032;
/** How many packed bytes are inflated at a time, which bounds how far a lying member gets. */
const PIECE = 16384;
/** The same for the start of a member, so that a header costs little more than itself. */
const FIRST_PIECE = 64;

const invalid = (fault: string): RankwiseRangeError =>
  new RankwiseRangeError("INVALID_FILE", `not a valid .npz file: ${fault}`);

/** A little-endian number. */
function field(bytes: Uint8Array, at: number, width: number): number {
  if (at < 0 || at + width > bytes.length) throw invalid("it is cut short");
  let value = 0;
  for (let n = width - 1; n >= 0; n--) value = value * 256 + bytes[at + n]!;
  return value;
}

/** The tags of the extra fields that are read. */
const [ZIP64, UNICODE_NAME] = [1, 0x7075];

function extraField(extra: Uint8Array, tag: number): Uint8Array | undefined {
  for (let at = 0; at + 4 <= extra.length;) {
    const end = at + 4 + field(extra, at + 2, 2);
    if (field(extra, at, 2) === tag) return extra.subarray(at + 4, end);
    at = end;
  }
  return undefined;
}

/** The sizes and the place of a member, where those that do not fit 32 bits stand in an extra field. */
function widened(extra: Uint8Array, narrow: number[]): number[] {
  const wide = extraField(extra, ZIP64);
  let at = -8;
  return wide ? narrow.map((value) => (value === 0xffffffff ? field(wide, (at += 8), 8) : value)) : narrow;
}

/** The upper half of code page 437, in which names stand unless they are UTF-8. */
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** Many programs write UTF-8 without its flag, so the bytes decide. */
function textOf(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes.slice());
  } catch {
    return Array.from(bytes, (byte) => CP437[byte - 128] ?? String.fromCharCode(byte)).join("");
  }
}

/** A name ends at NUL. Programs that write it in a local code page repeat it in UTF-8, after a version and its checksum. */
function nameOf(raw: Uint8Array, extra: Uint8Array): string {
  const unicode = extraField(extra, UNICODE_NAME);
  const isRepeated = unicode?.[0] === 1 && unicode.length > 5 && field(unicode, 1, 4) === crc32(raw);
  return textOf(isRepeated ? unicode.subarray(5) : raw).split("\0")[0]!;
}

/** The directory, and how many bytes come before the archive, as they do where two stand end to end. */
function directoryOf(source: ByteSource): [directory: Uint8Array, shift: number] {
  // The end record may be followed by a comment of up to 65,535 bytes, and may follow 76 bytes of zip64.
  const tailAt = Math.max(0, source.length - 22 - 65535 - 76);
  const tail = source.read(tailAt, source.length - tailAt);
  let end = tail.length - 22;
  while (end >= 0 && field(tail, end, 4) !== SIGNATURES.end) end--;
  if (end < 0)
    throw invalid(source.read(0, 1)[0] === 0x93 ? "it is a .npy file" : "it has no zip directory, or is cut short");
  let [size, at] = [field(tail, end + 12, 4), field(tail, end + 16, 4)];
  if (end >= 20 && field(tail, end - 20, 4) === SIGNATURES.locator64) {
    // The locator says where the record is, but not counting what may come before the archive.
    const adjacent = end - 76;
    end = adjacent >= 0 && field(tail, adjacent, 4) === SIGNATURES.end64 ? adjacent : field(tail, end - 12, 8) - tailAt;
    if (field(tail, end, 4) !== SIGNATURES.end64) throw invalid("its zip64 record is damaged");
    [size, at] = [field(tail, end + 40, 8), field(tail, end + 48, 8)];
  }
  const start = tailAt + end - size;
  if (start < at) throw invalid("its directory is damaged, or its start is missing");
  return [source.read(start, size), start - at];
}

export function membersOf(source: ByteSource): Member[] {
  const [bytes, shift] = directoryOf(source);
  const members: Member[] = [];
  for (let at = 0; at < bytes.length;) {
    const read = (offset: number, width: number): number => field(bytes, at + offset, width);
    if (read(0, 4) !== SIGNATURES.directory) throw invalid("its directory is damaged");
    const extraAt = at + 46 + read(28, 2);
    const commentAt = extraAt + read(30, 2);
    const narrow = [read(24, 4), read(20, 4), read(42, 4)];
    const [rawName, extra] = [bytes.subarray(at + 46, extraAt), bytes.subarray(extraAt, commentAt)];
    const [size, packedSize, headerAt] = widened(extra, narrow) as [number, number, number];
    const name = nameOf(rawName, extra);
    const [flags, method, checksum] = [read(8, 2), read(10, 2), read(16, 4)];
    members.push({ name, rawName, flags, method, checksum, size, packedSize, headerAt: headerAt + shift });
    at = commentAt + read(32, 2);
  }
  return members;
}

export const crc32 = (bytes: Uint8Array, before = 0): number => checksums.buf(bytes, before) >>> 0;

/** Whether reading a member takes new memory. */
export const isPacked = ({ method }: Member): boolean => method !== STORED;

/** Checks that a member can be read, and gives where its bytes start. */
function startOf(source: ByteSource, { name, rawName, flags, method, size, packedSize, headerAt }: Member): number {
  if (flags & 1) throw invalid(`${show(name)} is encrypted`);
  if (method !== STORED && method !== DEFLATED)
    throw invalid(`${show(name)} uses compression method ${method}, not deflate`);
  const header = source.read(headerAt, 30 + rawName.length);
  if (field(header, 0, 4) !== SIGNATURES.local) throw invalid(`the header of ${show(name)} is damaged`);
  // No checksum covers a name, so a damaged one would pass for another array's.
  if (field(header, 26, 2) !== rawName.length || rawName.some((byte, n) => byte !== header[30 + n]))
    throw invalid(`${show(name)} has another name in its own header`);
  const start = headerAt + 30 + field(header, 26, 2) + field(header, 28, 2);
  if (start + packedSize > source.length || (method === STORED ? size !== packedSize : size > packedSize * MAX_RATIO)) {
    throw invalid(`${show(name)} claims ${size} bytes, more than the archive holds`);
  }
  return start;
}

function checkSum({ name, checksum }: Member, actual: number): void {
  if (actual !== checksum) throw invalid(`${show(name)} fails its checksum`);
}

/** The bytes of a member, a piece at a time. Once all are taken, its length and checksum are verified. */
export function* piecesOf(source: ByteSource, member: Member): Generator<Uint8Array> {
  const { name, size, packedSize } = member;
  const start = startOf(source, member);
  const ready: Uint8Array[] = [];
  const inflater = isPacked(member) ? new Inflate((piece) => ready.push(piece)) : undefined;
  let [done, checksum] = [0, 0];
  for (let at = 0; at < packedSize && done <= size;) {
    const packed = source.read(start + at, Math.min(packedSize - at, at < PIECE ? FIRST_PIECE + at : PIECE));
    if (packed.length === 0) throw invalid("it is cut short");
    at += packed.length;
    try {
      if (inflater) inflater.push(packed, at === packedSize);
      else ready.push(packed);
    } catch (error) {
      throw invalid(`${show(name)} does not inflate: ${(error as Error).message}`);
    }
    for (const piece of ready.splice(0)) {
      checksum = crc32(piece, checksum);
      if ((done += piece.length) <= size) yield piece;
    }
  }
  if (done !== size) throw invalid(`${show(name)} does not inflate to the ${size} bytes that it claims`);
  checkSum(member, checksum);
}

/** The first `length` bytes of a member. If that is all of it, its checksum is verified. */
export function contentOf(source: ByteSource, member: Member, wanted: number): Uint8Array {
  const [start, length] = [startOf(source, member), Math.min(wanted, member.size)];
  if (!isPacked(member)) {
    const content = source.read(start, length);
    if (length === member.size) checkSum(member, crc32(content));
    return content;
  }
  const content = allocate("uint8", length) as Uint8Array;
  let done = 0;
  for (const piece of piecesOf(source, member)) {
    content.set(piece.subarray(0, length - done), done);
    done += piece.length;
    if (done >= length && length < member.size) break;
  }
  return content;
}
