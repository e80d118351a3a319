import { zipSync } from "fflate";
import type { NpyDtype } from "../dynamic/content.js";
import { typedArrays, type ElementOf, type StorageOf, type TypedDtype } from "../runtime/dtype.js";
import { invalidArgument, optionsOf, RankwiseRangeError, show } from "../runtime/errors.js";
import type { AnyView, ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { checkView } from "../runtime/view.js";
import { headerSpan, readHeader } from "./header.js";
import { readNpy, readNpyScalar, toBytes, type Bytes, type NpyInfo } from "./read.js";
import { fileDtypeOf, writeNpy } from "./write.js";
import { contentOf, isPacked, membersOf, type Member } from "./zip.js";

/** An open `.npz` archive. A member is inflated, and its checksum verified, each time that it is asked for. */
export interface Npz<B extends ArrayBufferLike = ArrayBufferLike> {
  /** The members' names, without `.npy`. They are only text, never paths. */
  readonly names: readonly string[];
  /** The dtype, shape and order of a member. It inflates only the header. */
  inspect(name: string): NpyInfo;
  /** A member as an instance of `Class`, as `readNpy` gives it. */
  array<Kind extends InstanceKind, D extends TypedDtype = NpyDtype>(
    name: string,
    Class: ArrayClass<Kind>,
    dtype?: D,
  ): NoInfer<InstanceOf<Kind, ElementOf<D>, StorageOf<D, B | ArrayBuffer>>>;
  /** The value of a member of rank 0. */
  scalar(name: string): number | bigint | boolean;
}

/** The options of {@link readNpz}. */
export interface ReadNpzOptions {
  /** The most bytes that one member may inflate to. The default is 1 GiB. */
  readonly maxBytes?: number | undefined;
}

/** The options of {@link writeNpz}. */
export interface WriteNpzOptions {
  /** Whether to deflate the members, as `savez_compressed` does. */
  readonly compress?: boolean | undefined;
}

/** The arrays of an archive, by name. */
export type NpzArrays = Readonly<Record<string, AnyView<number | bigint | boolean>>>;

/** Past these, an archive would need zip64, which is read but not written. */
const MAX_ARCHIVE = 2 ** 32 - 1;
const MAX_MEMBERS = 65_534;

/**
 * Opens a `.npz` archive. It reads only the directory.
 * @throws RangeError if the archive is damaged.
 * @example
 * readNpz(writeNpz({ grid: Array2D.zeros([3, 4]) })).array("grid", Array2D).shape; // [3, 4]
 */
export function readNpz<B extends ArrayBufferLike>(input: Bytes<B>, options?: ReadNpzOptions): Npz<B> {
  const { maxBytes = 2 ** 30 } = optionsOf(options);
  if (typeof maxBytes !== "number" || !(maxBytes >= 0))
    throw invalidArgument("a number of bytes as maxBytes", maxBytes);
  const bytes = toBytes(input);
  const members = new Map(membersOf(bytes).map((member) => [member.name.replace(/\.npy$/, ""), member]));
  const names = [...members.keys()];

  function find(name: string): Member {
    const member = members.get(name);
    if (!member) throw invalidArgument(`one of the archive's members ${show(names.slice(0, 16))}`, name);
    return member;
  }

  function inspect(name: string): NpyInfo {
    const member = find(name);
    const [, end] = headerSpan(contentOf(bytes, member, 12));
    const { dtype, shape, order } = readHeader(contentOf(bytes, member, end), member.size);
    return { dtype, shape, order };
  }

  function whole(name: string): Uint8Array {
    const member = find(name);
    if (isPacked(member) && member.size > maxBytes) {
      throw new RankwiseRangeError(
        "TOO_LARGE",
        `${show(name)} inflates to ${member.size} bytes; raise maxBytes from ${maxBytes} to read it`,
      );
    }
    inspect(name); // A member of a type that cannot be read is refused before it is inflated.
    return contentOf(bytes, member, member.size);
  }

  return {
    names,
    inspect,
    array: (name, Class, dtype) => readNpy(whole(name), Class, dtype),
    scalar: (name) => readNpyScalar(whole(name)),
  };
}

/**
 * The bytes of a `.npz` archive. The same arrays always give the same bytes.
 * @throws RangeError if the arrays, before compression, could make it pass 4 GiB.
 * @example
 * writeNpz({ u: Array2D.zeros([3, 4]) }, { compress: true });
 */
export function writeNpz(arrays: NpzArrays, options?: WriteNpzOptions): Uint8Array<ArrayBuffer> {
  const { compress = false } = optionsOf(options);
  const isRecord = Object(arrays) === arrays && !(Symbol.iterator in arrays);
  const entries = isRecord ? Object.entries(arrays) : undefined;
  if (!entries) throw invalidArgument("an object of arrays by name", arrays);
  let most = 22;
  for (const [name, view] of entries as [string, unknown][]) {
    checkView(view);
    if (/[\0\p{Cs}]/u.test(name) || name.length > 16_000)
      throw invalidArgument("a name of up to 16,000 characters of text, without NUL", name);
    // Deflate can grow data that has no pattern, and each member has headers.
    most +=
      view.size * typedArrays[fileDtypeOf(view)].BYTES_PER_ELEMENT * (compress ? 1.001 : 1) + 8 * name.length + 1024;
  }
  if (most > MAX_ARCHIVE || entries.length > MAX_MEMBERS) {
    throw new RankwiseRangeError(
      "TOO_LARGE",
      `an archive holds up to 4 GiB in ${MAX_MEMBERS} arrays, got about ${Math.round(most)} bytes in ${entries.length}: save .npy files instead`,
    );
  }
  const files = Object.fromEntries(entries.map(([name, view]) => [`${name}.npy`, writeNpy(view)]));
  return zipSync(files, { level: compress ? 6 : 0, mtime: new Date(1980, 0, 1) });
}
