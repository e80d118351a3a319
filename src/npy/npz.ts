import { joined } from "../dynamic/bytes.js";
import type { ElementOf, TypedDtype, NpyDtype } from "../runtime/dtype.js";
import { invalidArgument, RankwiseRangeError, show } from "../runtime/errors.js";
import type { Asserted, DtypeArgument, StorageAsserted } from "../runtime/option-types.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import type { ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { readNpyComplex, type ComplexOf, type PartDtype } from "./complex.js";
import { headerSpan, readHeader, type Header } from "./header.js";
import { readNpy, readNpyScalar, toBytes, type Bytes, type NpyInfo } from "./read.js";
import { draftOf, type Savable, type WriteNpyOptions } from "./write.js";
import { zipOf } from "./zip-writer.js";
import { contentOf, isPacked, membersOf, sourceOf, type Member, type ByteSource } from "./zip.js";

/**
 * An open `.npz` archive. A member is inflated, and its checksum verified, each time that it is asked for.
 * @example
 * const archive = readNpz(writeNpz({ bias: Array1D.from([1, 2]) }));
 * archive.array("bias", Array1D, "float64").get(1); // 2
 */
export interface Npz<B extends ArrayBufferLike = ArrayBufferLike> {
  /** The members' names, without `.npy`. They are only text, never paths. */
  readonly names: readonly string[];
  /** The dtype, shape and order of a member. It inflates only the header. */
  inspect(name: string): NpyInfo;
  /** A member as a new instance of `Class`, with the checks of `readNpy`. */
  array<Kind extends InstanceKind, D extends TypedDtype = NpyDtype, const Named = never>(
    name: string,
    Class: ArrayClass<Kind>,
    ...dtype: DtypeArgument<Named, D>
  ): NoInfer<
    InstanceOf<Kind, ElementOf<Asserted<Named, D, NpyDtype>>, StorageAsserted<Named, D, NpyDtype, B | ArrayBuffer>>
  >;
  /** A member of complex numbers, as `readNpyComplex` gives it. */
  complex<Kind extends InstanceKind, D extends PartDtype = PartDtype, const Named = never>(
    name: string,
    Class: ArrayClass<Kind>,
    ...dtype: DtypeArgument<Named, D>
  ): NoInfer<ComplexOf<Kind, D, Named>>;
  /** The value of a member of rank 0. */
  scalar(name: string): number | bigint | boolean;
}

/** The options of {@link readNpz}. */
export interface ReadNpzOptions {
  /** The most bytes that one member may inflate to. The default is 1 GiB. */
  readonly maxBytes?: number | undefined;
}

/** The options of {@link writeNpz}. */
export interface WriteNpzOptions extends WriteNpyOptions {
  /** Whether to deflate the members, as `savez_compressed` does. */
  readonly compress?: boolean | undefined;
}

/** The arrays of an archive, by name. */
export type NpzArrays = Readonly<Record<string, Savable>>;

/** Past these, an archive would need zip64, which is read but not written. */
const MAX_ARCHIVE = 2 ** 32 - 1;
const MAX_MEMBERS = 65_534;

const readOptionsOf = /* @__PURE__ */ optionsReader(["maxBytes"], { maxsize: "maxBytes" });
const writeOptionsOf = /* @__PURE__ */ optionsReader(["compress", "float16"], {
  compressed: "compress",
  compression: "compress",
  compresslevel: "compress",
});

/** The members of an archive by the names of their arrays. As in NumPy, the later of two counts, and `a` before `a.npy`. */
export function membersByName(source: ByteSource): Map<string, Member> {
  const members = new Map<string, Member>();
  for (const member of membersOf(source)) {
    const name = member.name.replace(/\.npy$/, "");
    if (member.name === name || members.get(name)?.name !== name) members.set(name, member);
  }
  return members;
}

export function headerOfMember(source: ByteSource, member: Member, takesComplex = false): Header {
  const [, end] = headerSpan(contentOf(source, member, 12));
  return readHeader(contentOf(source, member, end), member.size, takesComplex);
}

/**
 * Opens a `.npz` archive. It reads only the directory.
 * @throws RangeError if the archive is damaged.
 * @example
 * readNpz(writeNpz({ grid: Array2D.zeros([3, 4]) })).array("grid", Array2D).shape; // [3, 4]
 */
export function readNpz<B extends ArrayBufferLike>(input: Bytes<B>, options?: ReadNpzOptions): Npz<B> {
  const { maxBytes = 2 ** 30 } = readOptionsOf(options);
  if (typeof maxBytes !== "number" || !(maxBytes >= 0))
    throw invalidArgument("a number of bytes as maxBytes", maxBytes);
  const source = sourceOf(toBytes(input));
  const members = membersByName(source);
  const names = [...members.keys()];

  function find(name: string): Member {
    const member = members.get(name);
    if (!member) throw invalidArgument(`one of the archive's members ${show(names.slice(0, 16))}`, name);
    return member;
  }

  function inspect(name: string): NpyInfo {
    const { dtype, shape, order } = headerOfMember(source, find(name));
    return { dtype, shape, order };
  }

  function whole(name: string, takesComplex = false): Uint8Array {
    const member = find(name);
    if (isPacked(member) && member.size > maxBytes) {
      throw new RankwiseRangeError(
        "TOO_LARGE",
        `${show(name)} inflates to ${member.size} bytes; raise maxBytes from ${maxBytes} to read it`,
      );
    }
    headerOfMember(source, member, takesComplex); // A member of a type that cannot be read is refused before it is inflated.
    return contentOf(source, member, member.size);
  }

  return {
    names,
    inspect,
    array: (name: string, Class: ArrayClass, ...[dtype]: unknown[]) =>
      readNpy(isPacked(find(name)) ? whole(name) : joined([whole(name)]), Class, dtype as TypedDtype),
    complex: (name: string, Class: ArrayClass, ...[dtype]: unknown[]) =>
      readNpyComplex(whole(name, true), Class, dtype as PartDtype),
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
  const compress = flagOf("compress", writeOptionsOf(options).compress);
  const isRecord = Object(arrays) === arrays && !(Symbol.iterator in arrays);
  const entries = isRecord ? Object.entries(arrays) : undefined;
  if (!entries) throw invalidArgument("an object of arrays by name", arrays);
  let most = 22;
  const files = entries.map(([name, view]) => {
    const { length, pieces } = draftOf(view, options);
    if (/[\0\p{Cs}]/u.test(name) || name.length > 16_000)
      throw invalidArgument("a name of up to 16,000 characters of text, without NUL", name);
    // Deflate can grow data that has no pattern, and each member has headers.
    most += length * (compress ? 1.001 : 1) + 8 * name.length + 1024;
    return { name: `${name}.npy`, size: length, pieces };
  });
  if (most > MAX_ARCHIVE || entries.length > MAX_MEMBERS) {
    throw new RankwiseRangeError(
      "TOO_LARGE",
      `an archive holds up to 4 GiB in ${MAX_MEMBERS} arrays, got about ${Math.round(most)} bytes in ${entries.length}: save .npy files instead`,
    );
  }
  return zipOf(files, compress) as Uint8Array<ArrayBuffer>;
}
