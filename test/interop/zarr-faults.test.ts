// Damaged, unusual and shared Zarr arrays: each gives the right values, or an error that names the cause.
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gunzipSync, gzipSync, inflateSync } from "node:zlib";
import FileSystemStore from "@zarrita/storage/fs";
import { Array1D, Array2D, range } from "rankwise";
import { readZarr, walkZarr, writeZarr } from "rankwise/zarr";
import { describe, expect, onTestFinished, test } from "vitest";
import * as zarr from "zarrita";
import { temporaryFolder } from "../support/project.ts";
import { windowStore } from "./zarr-stores.ts";

const named = (name, configuration = {}) => ({ name, configuration });
const [LITTLE, BIG, CRC] = [named("bytes", { endian: "little" }), named("bytes", { endian: "big" }), named("crc32c")];
const shards = (chunk_shape, more = {}) =>
  named("sharding_indexed", { chunk_shape, codecs: [LITTLE], index_codecs: [LITTLE, CRC], ...more });
const TRANSPOSE = named("transpose", { order: [1, 0] });

const version3 = ({ shape = [4], chunks = shape, ...more } = {}) => ({
  zarr_format: 3,
  node_type: "array",
  shape,
  data_type: "int32",
  chunk_grid: named("regular", { chunk_shape: chunks }),
  chunk_key_encoding: named("default"),
  fill_value: 0,
  codecs: [LITTLE],
  ...more,
});
const version2 = ({ shape = [4], chunks = shape, ...more } = {}) => ({
  zarr_format: 2,
  shape,
  chunks,
  dtype: "<i4",
  order: "C",
  fill_value: 0,
  filters: null,
  compressor: null,
  ...more,
});

/** JSON in which a bigint is a number with all its digits. */
const json = (value) =>
  Buffer.from(JSON.stringify(value, (_, it) => (typeof it === "bigint" ? `#${it}` : it)).replace(/"#(-?\d+)"/g, "$1"));
const bytesOf = (elements) => Buffer.from(elements.buffer, elements.byteOffset, elements.byteLength);
const int32s = (...values) => bytesOf(Int32Array.from(values));
const counting = (length) => Array.from({ length }, (_, n) => n + 1);

function open(document, chunks = {}, margin = undefined) {
  const name = document.zarr_format === 2 ? "/.zarray" : "/zarr.json";
  return zarr.open(windowStore({ [name]: json(document), ...chunks }, margin), { kind: "array" });
}
const wholeOf = (stored) => stored.shape.map(() => range());
const read = async (stored, selectors = wholeOf(stored)) => (await readZarr(stored, selectors)).toNested();
const write = (stored, values, selectors = [range()]) =>
  writeZarr(
    stored,
    selectors,
    Array1D.generate([values.length], (n) => values[n], { dtype: stored.dtype }),
  );
const failure = (code, text) => ({ code, message: expect.stringContaining(text) });

function register(name, codec) {
  zarr.registry.set(name, async () => ({ fromConfig: () => codec }));
  onTestFinished(() => void zarr.registry.delete(name));
}

describe("damaged chunks", () => {
  const CHAINS = Object.entries({
    bytes: [LITTLE],
    "big-endian bytes": [BIG],
    crc32c: [LITTLE, CRC],
    gzip: [LITTLE, named("gzip", { level: 1 })],
    zlib: [LITTLE, named("numcodecs.zlib", { level: 1 })],
    zstd: [LITTLE, named("zstd", { level: 1 })],
    blosc: [LITTLE, named("blosc", { cname: "lz4", clevel: 5, shuffle: "shuffle", blocksize: 0 })],
    lz4: [LITTLE, named("numcodecs.lz4")],
    "lz4 under gzip": [LITTLE, named("numcodecs.lz4"), named("gzip")],
    "gzip under lz4": [LITTLE, named("gzip"), named("numcodecs.lz4")],
    shuffle: [LITTLE, named("numcodecs.shuffle", { elementsize: 4 })],
    delta: [named("numcodecs.delta", { dtype: "<i4" }), LITTLE],
    shards: [shards([16])],
  });
  async function chunkOf(codecs, length) {
    const stored = await open(version3({ shape: [length], codecs }));
    await write(stored, counting(length));
    return stored.store.entries.get("/c/0");
  }
  async function expectDamaged(codecs, chunk) {
    const stored = await open(version3({ shape: [64], codecs }), { "/c/0": chunk });
    const expected = failure("INVALID_FILE", "/c/0");
    await expect(read(stored), `${chunk.length} bytes`).rejects.toMatchObject(expected);
    await expect(write(stored, [1], [range(0, 1)])).rejects.toMatchObject(expected);
    expect(stored.store.log.written).toEqual([]);
    await write(stored, counting(64));
    expect(await read(stored)).toEqual(counting(64));
  }

  test.each(CHAINS)("under %s, a chunk that is cut is named", async (_, codecs) => {
    const chunk = await chunkOf(codecs, 64);
    for (const length of [0, 1, 4, 8, 17, chunk.length >> 1, chunk.length - 8, chunk.length - 4, chunk.length - 1])
      await expectDamaged(codecs, chunk.subarray(0, length));
  });

  test.each(CHAINS)("under %s, a chunk of too few or too many elements is named", async (_, codecs) => {
    for (const length of [32, 128]) await expectDamaged(codecs, await chunkOf(codecs, length));
  });

  test.each(CHAINS.filter(([name]) => ["crc32c", "gzip", "zlib"].includes(name)))(
    "under %s, a checksum that does not match is named",
    async (name, codecs) => {
      const chunk = Buffer.from(await chunkOf(codecs, 64));
      chunk[chunk.length - (name === "gzip" ? 5 : 1)] ^= 1;
      await expectDamaged(codecs, chunk);
    },
  );

  test("a Blosc chunk with a damaged body is named", async () => {
    const [, codecs] = CHAINS.find(([name]) => name === "blosc");
    const chunk = await chunkOf(codecs, 64);
    for (const [byte, start, end] of [
      [0x7f, 20],
      [0, 20],
      [0, 16],
      [5, 0, 1],
      [0xf1, 2, 3],
    ])
      await expectDamaged(codecs, Buffer.from(chunk).fill(byte, start, end));
  });

  test.each([
    ["start", [LITTLE, CRC]],
    ["start", [LITTLE]],
    ["end", [LITTLE, CRC]],
    ["end", [LITTLE]],
  ])("a file of a shard with its index at the %s is named wherever it is cut", async (index_location, index_codecs) => {
    const folder = temporaryFolder();
    const codecs = [shards([4], { index_location, index_codecs })];
    const stored = await zarr.create(new FileSystemStore(folder), {
      shape: [8],
      chunkShape: [8],
      dtype: "int32",
      codecs,
    });
    await write(stored, counting(8));
    expect(await read(stored)).toEqual(counting(8));
    const path = join(folder, "c/0");
    const whole = readFileSync(path);
    for (let length = 0; length < whole.length; length++) {
      writeFileSync(path, whole.subarray(0, length));
      await expect(read(stored), `${length} bytes`).rejects.toMatchObject(failure("INVALID_FILE", "/c/0"));
    }
  });

  test("an error of the store passes through", async () => {
    const stored = await open(version3({ codecs: [shards([2])] }));
    await read(stored);
    const error = new Error("offline");
    stored.store.get = stored.store.getRange = () => Promise.reject(error);
    await expect(read(stored)).rejects.toBe(error);
    await expect(write(stored, [1], [range(0, 1)])).rejects.toBe(error);
  });
});

describe("fill values", () => {
  test.each([
    ["float32", "0x7fc00000", NaN],
    ["float32", "0x3f800000", 1],
    ["float32", "0x80000000", -0],
    ["float32", "0xFF800000", -Infinity],
    ["float32", "0x00000001", 2 ** -149],
    ["float32", 0.1, Math.fround(0.1)],
    ["float64", "0x7ff8000000000000", NaN],
    ["float64", "0x3fb999999999999a", 0.1],
    ["float64", "NaN", NaN],
    ["float64", "Infinity", Infinity],
    ["float64", "-Infinity", -Infinity],
    ["float64", "-9999.5", -9999.5],
    ["float64", 10n ** 20n, 1e20],
    ["int8", -128, -128],
    ["uint32", 2 ** 32 - 1, 2 ** 32 - 1],
    ["int64", -(2n ** 63n), -(2n ** 63n)],
    ["int64", 2n - 2n ** 63n, 2n - 2n ** 63n],
    ["int64", 2n ** 63n - 1n, 2n ** 63n - 1n],
    ["int64", 2n ** 53n + 1n, 2n ** 53n + 1n],
    ["uint64", 2n ** 64n - 1n, 2n ** 64n - 1n],
    ["bool", true, true],
    ["bool", false, false],
  ])("%s spelt %s fills missing chunks and the rest of new ones", async (data_type, fill_value, expected) => {
    for (const codecs of [[LITTLE], [shards([2])]]) {
      const stored = await open(version3({ shape: [8], chunks: [4], data_type, fill_value, codecs }));
      const zero = Array1D.zeros([1], { dtype: data_type });
      await writeZarr(stored, [range(0, 1)], zero);
      expect(await read(stored)).toEqual([zero.get(0), ...Array(7).fill(expected)]);
    }
  });

  test.each([
    ["<f4", "NaN", NaN],
    [">f8", "-Infinity", -Infinity],
    ["<f8", null, 0],
    ["|b1", null, false],
    [">u8", 2n ** 64n - 2n, 2n ** 64n - 2n],
  ])("version 2 reads %s spelt %s", async (dtype, fill_value, expected) => {
    expect(await readZarr(await open(version2({ dtype, fill_value })), [0])).toBe(expected);
  });

  test("an int64 array without a fill value is written a row at a time", async () => {
    const stored = await open(version2({ shape: [3, 2], dtype: "<i8", fill_value: null }));
    for (const row of [0, 1]) await write(stored, [BigInt(row), 2n ** 62n + 1n], [row, range()]);
    expect((await read(stored)).flat()).toEqual([0n, 2n ** 62n + 1n, 1n, 2n ** 62n + 1n, 0n, 0n]);
  });
});

describe("codecs", () => {
  test.each([
    [
      "delta with astype",
      { filters: [{ id: "delta", dtype: "<i4", astype: "|i1" }] },
      [100, 100, 255, 1],
      [100, 200, 199, 200],
    ],
    [
      "delta of the other sign",
      { dtype: "|u1", filters: [{ id: "delta", dtype: "|i1" }] },
      [100, 100, 255, 1],
      [100, 200, 199, 200],
    ],
    [
      "delta from int64 to uint64",
      { shape: [2], dtype: "<i8", filters: [{ id: "delta", dtype: "<i8", astype: "<u8" }] },
      bytesOf(BigInt64Array.of(2n ** 60n + 1n, -1n)),
      [2n ** 60n + 1n, 2n ** 60n],
    ],
    [
      "fixedscaleoffset",
      { dtype: "<f8", filters: [{ id: "fixedscaleoffset", dtype: "<f8", astype: "|u1", scale: 4, offset: 10 }] },
      [0, 1, 2, 255],
      [10, 10.25, 10.5, 73.75],
    ],
    [
      "a shuffle of another elementsize",
      { shape: [2], filters: [{ id: "shuffle", elementsize: 2 }] },
      [1, 3, 5, 7, 2, 4, 6, 8],
      [0x04030201, 0x08070605],
    ],
    ["bitround", { dtype: "<f4", shape: [1], filters: [{ id: "bitround", keepbits: 3 }] }, [0, 0, 0xc0, 0x3f], [1.5]],
  ])("%s is read", async (_, fields, chunk, expected) => {
    expect(await read(await open(version2(fields), { "/0": Buffer.from(chunk) }))).toEqual(expected);
  });

  test("a transpose before shards applies to the whole shard", async () => {
    const index = bytesOf(BigUint64Array.of(0n, 8n, 8n, 8n, 16n, 8n));
    const shard = Buffer.concat([int32s(1, 4, 2, 5, 3, 6), index]);
    const document = version3({ shape: [2, 3], codecs: [TRANSPOSE, shards([1, 2], { index_codecs: [LITTLE] })] });
    expect((await read(await open(document, { "/c/0/0": shard }))).flat()).toEqual(counting(6));
    const stored = await open(document);
    for (const row of [1, 0]) await write(stored, counting(6).slice(3 * row, 3 * row + 3), [row, range()]);
    expect(stored.store.entries.get("/c/0/0")).toEqual(shard);
  });

  test.each([
    ["gzip", gunzipSync],
    ["zlib", inflateSync],
  ])("%s is written as Node reads it", async (id, inflate) => {
    const stored = await open(version2({ compressor: { id, level: 5 } }));
    await write(stored, counting(4));
    expect(inflate(stored.store.entries.get("/0"))).toEqual(int32s(1, 2, 3, 4));
  });

  test("crc32c is written with the standard check value", async () => {
    const stored = await open(version3({ shape: [9], data_type: "uint8", codecs: [LITTLE, CRC] }));
    await write(stored, Buffer.from("123456789"));
    expect(stored.store.entries.get("/c/0").readUInt32LE(9)).toBe(0xe3069283);
  });

  test("a delta of floats is written only where the sums give the values back", async () => {
    const stored = await open(version2({ dtype: "<f4", filters: [{ id: "delta", dtype: "<f4" }] }));
    await write(stored, [1, 2.5, -3, 4]);
    for (const value of [NaN, 1e30])
      await expect(write(stored, [value], [range(0, 1)])).rejects.toMatchObject(failure("INVALID_ARGUMENT", "delta"));
    expect(await read(stored)).toEqual([1, 2.5, -3, 4]);
  });

  const negated = (chunk) => ({ ...chunk, data: chunk.data.map((it) => -it) });
  const reversed = (bytes) => bytes.slice().reverse();
  const OWN = [
    ["array_to_array", { encode: negated, decode: negated }, int32s(-1, -2, -3, -4)],
    ["bytes_to_bytes", { encode: reversed, decode: (bytes) => bytes.reverse() }, int32s(1, 2, 3, 4).reverse()],
    [
      "array_to_bytes",
      {
        encode: ({ data }) => Uint8Array.from(data),
        decode: (bytes) => ({ data: Int32Array.from(bytes), shape: [4], stride: [1] }),
      },
      Buffer.of(1, 2, 3, 4),
    ],
  ];
  test.each(OWN)("a registered codec of kind %s is used in both versions", async (kind, codec, expected) => {
    register("numcodecs.mine", { kind, ...codec });
    const mine = named("numcodecs.mine");
    const codecs = { array_to_array: [mine, LITTLE], array_to_bytes: [mine], bytes_to_bytes: [LITTLE, mine] }[kind];
    for (const [document, key] of [
      [version3({ codecs }), "/c/0"],
      [version2({ filters: [{ id: "mine" }] }), "/0"],
      [version2({ compressor: { id: "mine" } }), "/0"],
    ]) {
      const stored = await open(document);
      await write(stored, [1, 2], [range(0, 2)]);
      await write(stored, [3, 4], [range(2, 4)]);
      expect([await read(stored), stored.store.entries.get(key)]).toEqual([counting(4), expected]);
      expect(stored.store.changed()).toEqual([]);
    }
  });

  test("a registered codec that gives the wrong kind of result is named", async () => {
    register("text", { kind: "bytes_to_bytes", encode: String, decode: String });
    const stored = await open(version3({ codecs: [LITTLE, named("text")] }));
    await expect(write(stored, counting(4))).rejects.toMatchObject(failure("INVALID_ARGUMENT", "text"));
    expect(stored.store.log.written).toEqual([]);
    register("floats", { kind: "array_to_array", decode: (it) => ({ ...it, data: Float32Array.from(it.data) }) });
    const floats = await open(version3({ codecs: [named("floats"), LITTLE] }), { "/c/0": int32s(1, 2, 3, 4) });
    await expect(read(floats)).rejects.toMatchObject(failure("INVALID_FILE", "int32"));
  });
});

describe("refusals", () => {
  test.each([
    ["bz2", "INVALID_ARGUMENT", version2({ compressor: { id: "bz2" } })],
    ["quantize", "INVALID_ARGUMENT", version2({ dtype: "<f4", filters: [{ id: "quantize", dtype: "<f4" }] })],
    ["delta", "INVALID_ARGUMENT", version2({ filters: [{ id: "delta", dtype: "<i2" }] })],
    ["delta", "INVALID_ARGUMENT", version2({ filters: [{ id: "delta", dtype: ">i4" }] })],
    ["delta", "INVALID_ARGUMENT", version2({ filters: [{ id: "zlib" }, { id: "delta", dtype: "<i4" }] })],
    ["pcodec", "INVALID_ARGUMENT", version3({ codecs: [shards([2], { codecs: [named("pcodec")] })] })],
    ["transpose", "INVALID_ARGUMENT", version3({ codecs: [LITTLE, named("transpose", { order: [0] })] })],
    ["index", "INVALID_ARGUMENT", version3({ codecs: [shards([2], { index_codecs: [LITTLE, named("gzip")] })] })],
    ["rectilinear", "INVALID_ARGUMENT", version3({ chunk_grid: named("rectilinear", { chunk_shape: [4] }) })],
    ["manifest", "INVALID_ARGUMENT", version3({ storage_transformers: [named("manifest")] })],
    ["offsets", "INVALID_ARGUMENT", version3({ offsets: { must_understand: true } })],
    ["fill_value", "INVALID_FILE", version3({ fill_value: 1.5 })],
    ["fill_value", "INVALID_FILE", version3({ fill_value: 2 ** 31 })],
    ["fill_value", "INVALID_FILE", version3({ data_type: "float32", fill_value: "0x7ff8000000000000" })],
    ["chunk_shape", "INVALID_FILE", version3({ codecs: [shards([3])] })],
    ["chunk_shape", "INVALID_FILE", version3({ chunks: [0] })],
    ["transpose", "INVALID_FILE", version3({ codecs: [named("transpose", { order: [1] }), LITTLE] })],
    ["endian", "INVALID_FILE", version3({ codecs: [named("bytes", { endian: "middle" })] })],
    ["v2:U4", "UNSUPPORTED_DTYPE", version2({ dtype: "<U4" })],
  ])("%s is named with %s before a chunk is touched", async (name, code, document) => {
    const stored = await open(document);
    await expect(read(stored)).rejects.toMatchObject(failure(code, name));
    await expect(walkZarr(stored, [range()]).next()).rejects.toMatchObject(failure(code, name));
    await expect(writeZarr(stored, [range(0, 1)], Array1D.zeros([1]))).rejects.toMatchObject(failure(code, name));
    expect(stored.store.log).toEqual({ read: [], written: [] });
  });

  test.each([
    ["delta", version2({ filters: [{ id: "delta", dtype: "<i4", astype: "<i2" }] })],
    ["fixedscaleoffset", version2({ filters: [{ id: "fixedscaleoffset", dtype: "<i4", scale: 2, offset: 0 }] })],
    ["bitround", version3({ data_type: "float32", codecs: [shards([2], { codecs: [named("bitround"), LITTLE] })] })],
    ["scale_offset", version3({ codecs: [named("scale_offset", { scale: 2, offset: 1 }), LITTLE] })],
    ["decoder", version3({ codecs: [LITTLE, named("decoder")] })],
  ])("%s is read, and a write is refused before a chunk is touched", async (name, document) => {
    register("decoder", { kind: "bytes_to_bytes", decode: (bytes) => bytes });
    const stored = await open(document);
    await expect(write(stored, [1], [range(0, 1)])).rejects.toMatchObject(failure("INVALID_ARGUMENT", name));
    expect(stored.store.log).toEqual({ read: [], written: [] });
    expect(await read(stored)).toEqual([0, 0, 0, 0]);
  });

  test("a shuffle that does not divide the chunk refuses a write", async () => {
    const stored = await open(version2({ filters: [{ id: "shuffle", elementsize: 3 }] }));
    await expect(write(stored, counting(4))).rejects.toMatchObject(failure("INVALID_ARGUMENT", "elementsize"));
    expect(stored.store.log.written).toEqual([]);
  });

  test("a store without set is read, and a write is refused", async () => {
    const { get, log } = windowStore({ "/zarr.json": json(version3()), "/c/0": int32s(1, 2, 3, 4) });
    const stored = await zarr.open({ get });
    await expect(write(stored, [1], [range(0, 1)])).rejects.toMatchObject(failure("INVALID_ARGUMENT", "written"));
    expect(log.read).toEqual([]);
    expect(await read(stored)).toEqual(counting(4));
  });

  test.each([
    ["another dtype", json(version3({ data_type: "float32" })), failure("INVALID_ARGUMENT", "changed")],
    ["no JSON", Buffer.from("{"), failure("INVALID_FILE", "zarr.json")],
  ])("a document that holds %s since it was opened is named", async (_, bytes, expected) => {
    const stored = await open(version3());
    stored.store.put("/zarr.json", bytes);
    await expect(read(stored)).rejects.toMatchObject(expected);
  });
});

describe("memory", () => {
  test.each([3, 8])("windows at offset %i are read and patched, and never changed", async (margin) => {
    for (const [codec, stores] of [
      [LITTLE, (bytes) => bytes],
      [BIG, (bytes) => bytes.swap32()],
    ]) {
      const stored = await open(version3({ codecs: [codec] }), { "/c/0": stores(int32s(1, 2, 3, 4)) }, margin);
      (await readZarr(stored, [range()])).fill(0);
      expect(await read(stored)).toEqual(counting(4));
      await write(stored, [9], [range(1, 2)]);
      expect(stored.store.entries.get("/c/0")).toEqual(stores(int32s(1, 9, 3, 4)));
      expect(stored.store.changed()).toEqual([]);
    }
  });

  test("a source may change as soon as the call returns", async () => {
    const stored = await zarr.create(new Map(), { shape: [4], chunkShape: [4], dtype: "int32" });
    const source = Array1D.filled([4], 1, { dtype: "int32" });
    const writing = writeZarr(stored, [range()], source);
    source.fill(2);
    await writing;
    expect(await read(stored)).toEqual([1, 1, 1, 1]);
  });

  test("true goes out as 1, with a document or without", async () => {
    const document = version3({ shape: [3], data_type: "bool", fill_value: false });
    const source = Array1D.zeros([3], { dtype: "bool" });
    source.storage.set([0, 255, 1]);
    for (const stored of [await open(document), new zarr.Array(windowStore(), "/", document)]) {
      await writeZarr(stored, [range()], source);
      expect([...stored.store.entries.get("/c/0"), ...source.storage]).toEqual([0, 1, 1, 0, 255, 1]);
    }
  });
});

describe("which chunks are touched", () => {
  test.each([
    [1, range(0, 1001, 500), [0, 500, 1000]],
    [1, range(1000, -1, -500), [0, 500, 1000]],
    [10, range(9, 60, 25), [0, 3, 5]],
    [10, range(9, 30, 9), [0, 1, 2]],
    [10, range(5, 5), []],
  ])("in chunks of %i, %s touches %j", async (extent, selector, places) => {
    const stored = await open(version3({ shape: [1001], chunks: [extent] }));
    const keys = places.map((it) => `/c/${it}`);
    const { log } = stored.store;
    const values = await readZarr(stored, [selector]);
    expect(log.read.splice(0).sort()).toEqual([...keys].sort());
    for await (const block of walkZarr(stored, [selector])) expect(block.size).toBeGreaterThan(0);
    expect(log.read.splice(0).sort()).toEqual([...keys].sort());
    await writeZarr(stored, [selector], values);
    expect([log.read.sort(), log.written.sort()]).toEqual([extent === 1 ? [] : keys.sort(), keys.sort()]);
  });

  test("one inner chunk of a shard takes two ranges, and not the shard", async () => {
    const stored = await open(version3({ shape: [64], codecs: [shards([4])] }));
    await write(stored, counting(64));
    stored.store.get = () => Promise.reject(new Error("the whole shard was fetched"));
    expect([await readZarr(stored, [9]), stored.store.log.read.length]).toEqual([10, 2]);
  });

  test("an array with no elements may have chunks with none", async () => {
    expect(await read(await open(version2({ shape: [0], chunks: [0] })))).toEqual([]);
  });
});

describe("values that are written", () => {
  test.each([
    ["int16", 40000, "float64"],
    ["int16", NaN, "float64"],
    ["int16", 1.5, "float32"],
    ["uint8", -1, "int8"],
    ["int32", Infinity, "generic"],
    ["uint64", -1n, "int64"],
    ["int64", 2n ** 63n, "uint64"],
    ["float32", 1e39, "float64"],
    ["float32", 2 ** 24 + 1, "int32"],
  ])("%s refuses %s of %s, and nothing is written", async (data_type, value, dtype) => {
    const stored = await open(version3({ data_type, shape: [2], chunks: [1] }));
    const source = Array1D.from([typeof value === "bigint" ? 1n : 1, value], { dtype });
    await expect(writeZarr(stored, [range()], source)).rejects.toMatchObject(failure("DTYPE_MISMATCH", `${value}`));
    expect(stored.store.log.written).toEqual([]);
  });

  test.each([
    ["int16", [-32768, -0, 32767], [-32768, 0, 32767]],
    ["float32", [0.1, NaN, -Infinity], [Math.fround(0.1), NaN, -Infinity]],
  ])("%s takes the float64s %j", async (data_type, values, expected) => {
    const stored = await open(version3({ data_type, shape: [3] }));
    await writeZarr(stored, [range()], Array1D.from(values));
    expect(await read(stored)).toEqual(expected);
  });

  test.each([
    ["/c/0", version3({ shape: [40], codecs: [LITTLE, named("zstd", { level: 1, checksum: true })] })],
    ["/0", version2({ shape: [40], compressor: { id: "zstd", level: 1, checksum: true } })],
  ])("zstd's checksum is written to %s, and no changed byte gives other values", async (key, document) => {
    const [stored, values] = [await open(document), counting(40).map((it) => (it * 2654435761) | 0)];
    await write(stored, values);
    expect(await read(stored)).toEqual(values);
    const whole = Buffer.from(stored.store.entries.get(key));
    for (const at of whole.keys())
      for (const bit of [1, 4, 128]) {
        stored.store.put(key, whole.with(at, whole[at] ^ bit));
        expect([values, "INVALID_FILE"], `byte ${at}`).toContainEqual(await read(stored).catch(({ code }) => code));
      }
  });

  test("a zstd chunk of version 1, which has no checksum, opens", async () => {
    const zstd = (checksum) => version3({ codecs: [LITTLE, named("zstd", { level: 1, checksum })] });
    const plain = await open(zstd(false));
    await write(plain, counting(4));
    expect(await read(await open(zstd(true), { "/c/0": plain.store.entries.get("/c/0") }))).toEqual(counting(4));
  });
});

describe("several writers", () => {
  test("stores that reach one folder in different ways lose nothing of one chunk", async () => {
    const [folder, link] = [temporaryFolder(), join(temporaryFolder(), "link")];
    symlinkSync(folder, link);
    const inner = new FileSystemStore(join(folder, "a"));
    await zarr.create(inner, { shape: [8], chunkShape: [8], dtype: "int32" });
    const wrapped = () => ({ get: (key) => inner.get(key), set: (key, bytes) => inner.set(key, bytes) });
    const roots = [folder, `${folder}/`, link, relative(".", folder)].map((it) => new FileSystemStore(it));
    const places = [
      ...roots.map((it) => zarr.root(it).resolve("a")),
      inner,
      wrapped(),
      wrapped(),
      new Proxy(inner, {}),
    ];
    const arrays = await Promise.all(places.map((it) => zarr.open(it)));
    await Promise.all(arrays.map((stored, n) => write(stored, [n + 1], [range(n, n + 1)])));
    expect(await read(arrays[0])).toEqual(counting(8));
  });

  test("of two writes to one element, the later call counts, among however many", async () => {
    const stored = await open(version3({ shape: [600], chunks: [2] }));
    const small = (value, n) => write(stored, [value], [range(599 - n, 600 - n)]);
    await Promise.all([write(stored, Array(600).fill(-1)), ...counting(600).map(small), small(0, 1)]);
    expect(await read(stored)).toEqual(counting(600).with(1, 0).reverse());
  });

  test.each([0, 1, 2])("a read gives the stored values, if its shard is written after its fetch %i", async (turn) => {
    const stored = await open(version3({ shape: [8], codecs: [shards([2])] }));
    await write(stored, [5, 6, 7, 8], [range(4, 8)]);
    const other = await zarr.open({ ...stored.store });
    const { getRange } = stored.store;
    let count = 0;
    stored.store.getRange = async (...given) => {
      const bytes = await getRange(...given);
      if (count++ === turn) await write(other, [1, 2], [range(0, 2)]);
      return bytes;
    };
    expect(await read(stored, [range(4, 8)])).toEqual([5, 6, 7, 8]);
  });

  test("a read does not see a chunk that is half stored", async () => {
    const stored = await open(version3(), { "/c/0": int32s(1, 2, 3, 4) });
    const { set } = stored.store;
    let reading;
    stored.store.set = async (key, bytes) => {
      await set(key, new Uint8Array(bytes.length));
      reading = read(stored, [range(1, 4)]);
      await setImmediate();
      await set(key, bytes);
    };
    await write(stored, [9], [range(0, 1)]);
    expect(await reading).toEqual([2, 3, 4]);
  });

  test("zarrita's own get sees a write to a shard", async () => {
    const stored = await open(version3({ codecs: [shards([2])] }));
    await write(stored, [3, 4], [range(2, 4)]);
    expect([...(await zarr.get(stored)).data]).toEqual([0, 0, 3, 4]);
    await write(stored, [1, 2], [range(0, 2)]);
    expect([...(await zarr.get(stored)).data]).toEqual([1, 2, 3, 4]);
  });

  test("two stores on one folder write the even and the odd chunks", async () => {
    const folder = temporaryFolder();
    await zarr.create(new FileSystemStore(folder), { shape: [40], chunkShape: [1], dtype: "int32" });
    const arrays = await Promise.all([0, 1].map(() => zarr.open(new FileSystemStore(folder))));
    await Promise.all(arrays.map((stored, n) => write(stored, Array(20).fill(n + 1), [range(n, 40, 2)])));
    expect(await read(arrays[0])).toEqual(Array(20).fill([1, 2]).flat());
  });

  test.each([
    ["chunk", [LITTLE, named("gzip")]],
    ["shard", [shards([2])]],
  ])("calls on one store that share a %s lose nothing, even if one fails", async (_, codecs) => {
    const first = await open(version3({ shape: [16], chunks: [8], codecs }));
    const { store } = first;
    const arrays = [first, await zarr.open(store)];
    const { set } = store;
    store.set = () => ((store.set = set), Promise.reject(new Error("full")));
    const calls = counting(16).map((value, n) => write(arrays[n % 2], [value], [range(n, n + 1)]));
    const expected = (await Promise.allSettled(calls)).map(({ status }, n) => (status === "fulfilled" ? n + 1 : 0));
    expect(expected.filter(Boolean)).toHaveLength(15);
    expect(await read(first)).toEqual(expected);
  });

  test("a walk may write to the shard that it reads", async () => {
    const stored = await open(version3({ shape: [8], codecs: [shards([2])] }));
    await write(stored, [5, 6, 7, 8], [range(4, 8)]);
    for await (const block of walkZarr(stored, [range()]))
      await write(
        stored,
        [...block.values()].map((it) => it + 1),
        block.extents,
      );
    expect(await read(stored)).toEqual([1, 1, 1, 1, 6, 7, 8, 9]);
  });
});

describe("other ways to an array", () => {
  const extended = (stored, getChunk) =>
    zarr.extendArray(
      stored,
      zarr.defineArrayExtension((inner) => ({ getChunk: (place) => getChunk(place, inner) })),
    );

  test("an extension serves the chunks, which may end with the array", async () => {
    const stored = await extended(await open(version3({ shape: [5], chunks: [3] })), async ([place]) => {
      const data = place ? Int32Array.of(4, 5) : Int32Array.of(1, 2, 3);
      return { data, shape: [data.length], stride: [1] };
    });
    expect(await read(stored, [range(4, -1, -1)])).toEqual([5, 4, 3, 2, 1]);
  });

  test("a subclass serves the chunks, and one that is too small is named", async () => {
    class Sevens extends zarr.Array {
      getChunk = async () => ({ data: Int32Array.of(7, 7), shape: [2], stride: [1] });
    }
    class Eights extends zarr.Array {
      async getChunk() {
        return { data: Int32Array.of(8, 8, 8, 8), shape: [4], stride: [1] };
      }
    }
    class Heir extends Eights {}
    const { store } = await open(version3());
    expect(await read(new Heir(store, "/", version3()))).toEqual([8, 8, 8, 8]);
    await expect(read(new Sevens(store, "/", version3()))).rejects.toMatchObject(failure("INVALID_FILE", "shape"));
  });

  test("an extension that passes chunks on sees what is written", async () => {
    const document = version3({ shape: [2, 2], codecs: [TRANSPOSE, LITTLE, named("gzip")] });
    const stored = await extended(await open(document, { "/c/0/0": gzipSync(int32s(1, 3, 2, 4)) }), (place, inner) =>
      inner.getChunk(place),
    );
    await writeZarr(stored, [range(0, 1), range(1, 2)], Array2D.filled([1, 1], 9));
    expect((await read(stored)).flat()).toEqual([1, 9, 3, 4]);
  });

  test.each([
    ["sharding_indexed", version3({ shape: [2, 2], codecs: [TRANSPOSE, shards([1, 2])] })],
    ["delta", version2({ filters: [{ id: "delta", dtype: "<i4", astype: "<i2" }] })],
    ["shuffle", version2({ filters: [{ id: "shuffle", elementsize: 2 }] })],
    ["fill_value", version3({ data_type: "float32", fill_value: "0x7fc00000" })],
    ["fill_value", version3({ data_type: "int64", fill_value: 2n ** 63n - 1n })],
  ])("an extension is refused where zarrita would misread the %s", async (name, document) => {
    const stored = await extended(await open(document), (place, inner) => inner.getChunk(place));
    await expect(read(stored)).rejects.toMatchObject(failure("INVALID_ARGUMENT", name));
    expect(stored.store.log.read).toEqual([]);
  });

  test.each([
    ["chunk", [BIG, CRC], 0],
    ["inner chunk", [shards([2], { codecs: [LITTLE, CRC] })], 0],
    ["index", [shards([2])], -5],
  ])("behind an extension, writes are seen, and the crc32c of each %s is verified", async (_, codecs, at) => {
    const passing = (stored) => extended(stored, (place, inner) => inner.getChunk(place));
    const stored = await passing(await open(version3({ codecs })));
    await write(stored, [3, 4], [range(2, 4)]);
    expect(await read(stored)).toEqual([0, 0, 3, 4]);
    await write(stored, [1, 2], [range(0, 2)]);
    expect([await read(stored), stored.store.changed()]).toEqual([[1, 2, 3, 4], []]);
    stored.store.put("/c/0", stored.store.entries.get("/c/0").with(at, 77));
    await expect(read(await passing(await zarr.open(stored.store)))).rejects.toMatchObject(
      failure("INVALID_FILE", "crc32c"),
    );
  });

  test("an array without a document is read and patched, and its windows are not changed", async () => {
    const store = windowStore({ "/c/0": int32s(1, 2, 3, 4) }, 8);
    const stored = new zarr.Array(store, "/", version3({ shape: [6], chunks: [4], fill_value: 7 }));
    expect(await read(stored)).toEqual([1, 2, 3, 4, 7, 7]);
    await Promise.all([write(stored, [9, 8], [range(4, 0, -3)]), write(stored, [0], [range(0, 1)])]);
    expect(await read(stored)).toEqual([0, 8, 3, 4, 9, 7]);
    expect([store.entries.get("/c/0"), store.changed()]).toEqual([int32s(0, 8, 3, 4), []]);
  });

  test("an array without a document is patched in the order of its transpose", async () => {
    const document = version3({ shape: [2, 3], data_type: "bool", fill_value: false, codecs: [TRANSPOSE, LITTLE] });
    const stored = new zarr.Array(windowStore(), "/", document);
    await write(stored, [true, false, true], [0, range()]);
    await write(stored, [true], [1, range(1, 2)]);
    expect([...stored.store.entries.get("/c/0/0")]).toEqual([1, 0, 0, 1, 1, 0]);
  });

  test.each([2, 5])("an array without a document names a chunk of %i elements for 4", async (length) => {
    const stored = new zarr.Array(windowStore({ "/c/0": int32s(...counting(length)) }, 8), "/", version3());
    await expect(read(stored)).rejects.toMatchObject(failure("INVALID_FILE", "chunk"));
    await expect(write(stored, [1], [range(0, 1)])).rejects.toMatchObject(failure("INVALID_FILE", "chunk"));
  });

  const fields = { chunks: [2], fill_value: 2n - 2n ** 63n };
  test.each([
    ["/.zmetadata", { zarr_consolidated_format: 1, metadata: { "a/.zarray": version2({ ...fields, dtype: "<i8" }) } }],
    [
      "/zarr.json",
      {
        zarr_format: 3,
        node_type: "group",
        consolidated_metadata: { metadata: { a: version3({ ...fields, data_type: "int64" }) } },
      },
    ],
  ])("an array is found in the consolidated %s alone", async (key, document) => {
    const store = await zarr.withConsolidatedMetadata(windowStore({ [key]: json(document) }));
    const stored = await zarr.open(zarr.root(store).resolve("a"));
    await write(stored, [5n], [range(1, 2)]);
    expect(await read(stored)).toEqual([fields.fill_value, 5n, fields.fill_value, fields.fill_value]);
  });

  test("a consolidated fill value that cannot be had exactly is refused", async () => {
    const metadata = { a: version3({ data_type: "int64", fill_value: 2n ** 53n + 1n }) };
    const root = json({ zarr_format: 3, node_type: "group", consolidated_metadata: { metadata } });
    const store = await zarr.withConsolidatedMetadata(new Map([["/zarr.json", root]]));
    const stored = await zarr.open(zarr.root(store).resolve("a"));
    await expect(read(stored)).rejects.toMatchObject(failure("INVALID_ARGUMENT", "plain store"));
  });

  test.each([
    ["an error", () => Promise.reject(new Error("403"))],
    ["a page", async () => Buffer.from("<html>")],
  ])("version 2 is read from a server that answers for zarr.json with %s", async (_, answer) => {
    const { get } = windowStore({ "/.zarray": json(version2()), "/0": int32s(1, 2, 3, 4) });
    const stored = await zarr.open.v2({ get: (key) => (key === "/zarr.json" ? answer() : get(key)) });
    expect(await read(stored)).toEqual(counting(4));
  });

  test.each([2, 4])("where both versions have a document, the one that was opened is used: %i", async (extent) => {
    const store = windowStore({
      "/.zarray": json(version2()),
      "/0": int32s(1, 2, 3, 4),
      "/zarr.json": json(version3({ chunks: [extent] })),
      "/c/0": int32s(5, 6, 0, 0).subarray(0, 4 * extent),
    });
    await write(await zarr.open.v2(store), [9], [range(3, 4)]);
    expect(await read(await zarr.open.v2(store))).toEqual([1, 2, 3, 9]);
    expect(await read(await zarr.open.v3(store))).toEqual([5, 6, 0, 0]);
  });
});
