// Goes through the arrays of a file of either kind in bounded memory, for the command line.

import { fstatSync, readSync } from "node:fs";
import type { TypedArray } from "../../runtime/dtype.js";
import { decode } from "../decode.js";
import { isHalf } from "../descr.js";
import { headerSpan, readHeader, type Header } from "../header.js";
import { invalidFile } from "../literal.js";
import { headerOfMember, membersByName } from "../npz.js";
import type { NpyInfo } from "../read.js";
import { piecesOf, type ByteSource } from "../zip.js";

/** One array of a file. Each step throws if it cannot be read. */
export interface Scanned {
  /** A `.npy` file has none. */
  readonly name: string | undefined;
  info(): NpyInfo & { readonly isHalf: boolean };
  /** The elements in the file's order. A run is good until the next is taken. */
  runs(): Iterable<TypedArray>;
}

/** The bytes of a run, which every width divides. */
const RUN = 1 << 20;

function* runsOf(header: Header, pieces: Iterable<Uint8Array>): Generator<TypedArray> {
  const buffer = new Uint8Array(Math.min(RUN, header.dataLength));
  let [skipped, left, held] = [0, header.dataLength, 0];
  for (const piece of pieces) {
    let at = Math.min(piece.length, header.dataStart - skipped);
    skipped += at;
    while (at < piece.length && left > 0) {
      const count = Math.min(piece.length - at, buffer.length - held, left);
      buffer.set(piece.subarray(at, (at += count)), held);
      [held, left] = [held + count, left - count];
      if (held < buffer.length && left > 0) continue;
      yield decode(buffer.subarray(0, held), header);
      held = 0;
    }
  }
  if (left > 0) throw invalidFile("it was cut short while it was being read");
}

function scanned(name: string | undefined, header: () => Header, pieces: () => Iterable<Uint8Array>): Scanned {
  return { name, info: () => ({ ...header(), isHalf: isHalf(header()) }), runs: () => runsOf(header(), pieces()) };
}

/** The arrays of an open file. */
export function scan(descriptor: number): { isArchive: boolean; arrays: Scanned[] } {
  const { size } = fstatSync(descriptor);
  const source: ByteSource = {
    length: size,
    read(at, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - at)));
      return bytes.length > 0 ? bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, at)) : bytes;
    },
  };
  const lead = source.read(0, 12);
  if (String.fromCharCode(...lead).startsWith("PK")) {
    const arrays = [...membersByName(source)].map(([name, member]) =>
      scanned(
        name,
        () => headerOfMember(source, member),
        () => piecesOf(source, member),
      ),
    );
    return { isArchive: true, arrays };
  }
  const header = readHeader(source.read(0, headerSpan(lead)[1]), size);
  function* pieces(): Generator<Uint8Array> {
    for (let at = 0; at < header.dataStart + header.dataLength; at += RUN) yield source.read(at, RUN);
  }
  return { isArchive: false, arrays: [scanned(undefined, () => header, pieces)] };
}
