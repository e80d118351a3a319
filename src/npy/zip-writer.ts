// Writes a zip archive from pieces, so that no member is ever in memory whole beside it. fflate deflates them. Its own
// streaming writer is not used, since it leaves the sizes out of the local headers, where some readers look for them.

import { Deflate } from "fflate";
import { joined } from "../dynamic/bytes.js";
import { allocate } from "../runtime/memory/allocator.js";
import { crc32, DEFLATED, SIGNATURES, STORED, UTF8 } from "./zip.js";

export interface NewMember {
  readonly name: string;
  readonly size: number;
  readonly pieces: Iterable<Uint8Array>;
}

/** The version of the format that has deflate, and 1 January 1980. */
const [VERSION, DATE] = [20, 33];
const LOCAL_HEADER = 30;

/** Little-endian numbers, each with its width. */
function fields(...list: (readonly [value: number, width: 2 | 4])[]): Uint8Array {
  return Uint8Array.from(list.flatMap(([value, width]) => [0, 8, 16, 24].slice(0, width).map((by) => value >>> by)));
}

/** Passes on a member's bytes as they are stored, and gives their checksum. */
function pack({ pieces }: NewMember, compress: boolean, take: (bytes: Uint8Array) => void): number {
  const deflater = compress ? new Deflate({ level: 6 }, take) : undefined;
  let checksum = 0;
  for (const piece of pieces) {
    checksum = crc32(piece, checksum);
    if (deflater) deflater.push(piece);
    else take(piece);
  }
  deflater?.push(new Uint8Array(0), true);
  return checksum;
}

export function zipOf(members: readonly NewMember[], compress: boolean): Uint8Array {
  const names = members.map(({ name }) => new TextEncoder().encode(name));
  // Without compression the length is known, so everything goes straight to its place.
  const length = members.reduce((sum, { size }, n) => sum + size + 2 * names[n]!.length + LOCAL_HEADER + 46, 22);
  const whole = compress ? undefined : (allocate("uint8", length) as Uint8Array);
  const parts: Uint8Array[] = [];
  let end = 0;
  function append(bytes: Uint8Array): Uint8Array {
    whole?.set(bytes, end);
    if (!whole) parts.push(bytes);
    end += bytes.length;
    return whole?.subarray(end - bytes.length, end) ?? bytes;
  }

  const directory = members.map((member, n) => {
    const [name, headerAt] = [names[n]!, end];
    const header = append(new Uint8Array(LOCAL_HEADER));
    append(name);
    const start = end;
    const checksum = pack(member, compress, append);
    // prettier-ignore
    const shared = fields(
      [VERSION, 2], [name.length > member.name.length ? UTF8 : 0, 2], [compress ? DEFLATED : STORED, 2], [0, 2], [DATE, 2],
      [checksum, 4], [end - start, 4], [member.size, 4], [name.length, 2], [0, 2],
    );
    header.set(joined([fields([SIGNATURES.local, 4]), shared]));
    const place = fields([0, 2], [0, 2], [0, 2], [0, 4], [headerAt, 4]);
    return joined([fields([SIGNATURES.directory, 4], [VERSION, 2]), shared, place, name]);
  });
  const [start, count] = [end, members.length];
  directory.forEach(append);
  append(fields([SIGNATURES.end, 4], [0, 4], [count, 2], [count, 2], [end - start, 4], [start, 4], [0, 2]));
  return whole ?? joined(parts);
}
