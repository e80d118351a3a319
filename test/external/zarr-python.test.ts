// Random arrays go from zarr-python to us and back. PYTHON names the Python, and ZARR_SEED and ZARR_CASES choose the arrays.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import FileSystemStore from "@zarrita/storage/fs";
import { Array2D, range } from "rankwise";
import { readZarr, walkZarr, writeZarr } from "rankwise/zarr";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { windowStore } from "../interop/zarr-stores.ts";
import { arrayClass } from "../support/arrays.ts";
import { temporaryFolder } from "../support/project.ts";
import { createRandom } from "../support/random.ts";

const SEED = Number(process.env.ZARR_SEED ?? 1);
const CASES = Number(process.env.ZARR_CASES ?? 300);

// prettier-ignore
const CODES = {
  bool: "b1", int8: "i1", uint8: "u1", int16: "i2", uint16: "u2", int32: "i4", uint32: "u4", int64: "i8", uint64: "u8",
  float32: "f4", float64: "f8",
};

/** Elements travel as text, which keeps 64-bit integers, NaN and the sign of zero. */
const PRELUDE = `
import base64, json, sys, warnings, numcodecs, numpy as np, zarr
from zarr.core.buffer.cpu import Buffer
from zarr.storage import MemoryStore
warnings.simplefilter("ignore")
given = json.load(sys.stdin)
parse = lambda text, dtype: {"b": lambda it: it == "true", "f": float}.get(dtype.kind, int)(text)
texts = lambda a: [json.dumps(it) for it in a[...].ravel().tolist()]
`;

const CREATE = `
def create(case):
    files, dtype, options = {}, np.dtype(case["code"]), case["options"]
    if options["zarr_format"] == 2:
        for name in ("filters", "compressors"):
            options[name] = [numcodecs.get_codec(it) for it in options[name]] or None
    fill = None if case["fill"] is None else parse(case["fill"], dtype)
    make = zarr.create if "codecs" in options else zarr.create_array
    a = make(store=MemoryStore(files), shape=case["shape"], dtype=dtype, fill_value=fill, **options)
    for slices, values in case["writes"]:
        at = tuple(slice(*it) for it in slices)
        shape = np.empty(a.shape)[at].shape
        a[at] = np.array([parse(it, dtype) for it in values], dtype).reshape(shape)
    return {"files": {"/" + k: base64.b64encode(v.to_bytes()).decode() for k, v in files.items()}, "values": texts(a)}
def attempt(case):
    try: return create(case)
    except Exception as error: return {"error": repr(error)}
print(json.dumps([attempt(it) for it in given]))`;

const READ = `
def read(files):
    store = MemoryStore({k[1:]: Buffer.from_bytes(base64.b64decode(v)) for k, v in files.items()})
    try: return texts(zarr.open_array(store, mode="r"))
    except Exception as error: return [repr(error)]
print(json.dumps([read(it) for it in given]))`;

function python(script, given) {
  const options = { input: JSON.stringify(given), encoding: "utf8", maxBuffer: 2 ** 30 };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-c", PRELUDE + script], options));
}

const widthOf = (dtype) => Number(CODES[dtype][1]);
const isFloat = (dtype) => dtype.startsWith("float");
const textOf = (value) => (Object.is(value, -0) ? "-0.0" : String(value));
const product = (list) => list.reduce((a, b) => a * b, 1);
const named = (name, configuration = {}) => ({ name, configuration });
const mapValues = (entries, map) => Object.fromEntries([...entries].map(([key, value]) => [key, map(value)]));

function parse(text, dtype) {
  if (dtype === "bool") return text === "true";
  return dtype.endsWith("int64") ? BigInt(text) : Number(text);
}

/** An element from anywhere in the dtype's range or, if `isTame`, one that every filter can hold. */
function elementOf({ between, chance, next, pick }, dtype, isTame) {
  if (dtype === "bool") return chance(0.5);
  if (isTame) return parse(String(between(0, 100) / (isFloat(dtype) ? 4 : 1)), dtype);
  if (isFloat(dtype)) {
    const value = chance(0.3) ? pick([NaN, Infinity, -Infinity, -0, 0, 1e-40, 1e30]) : (next() - 0.5) * 1e4;
    return dtype === "float32" ? Math.fround(value) : value;
  }
  const bits = 8 * widthOf(dtype);
  const top = 1n << BigInt(bits - 1);
  const raw = chance(0.3) ? pick([0n, -1n, top, top - 1n]) : BigInt(between(0, 2 ** 32)) * 0x9e3779b97f4a7c15n;
  return parse(String(dtype.startsWith("u") ? BigInt.asUintN(bits, raw) : BigInt.asIntN(bits, raw)), dtype);
}

/** A filter of numcodecs, if any, with the width of what it stores and whether we write it. */
function filterOf({ between, pick }, dtype, endian) {
  const code = (name) => (widthOf(name) === 1 ? "|" : endian) + CODES[name];
  const kind = dtype === "bool" ? "none" : pick(["none", "none", "none", "delta", "astype", "scale"]);
  if (kind === "none") return { width: widthOf(dtype), isWritten: true };
  const others = Object.keys(CODES).filter((it) => it !== "bool");
  const kin = others.filter((it) => isFloat(it) === isFloat(dtype) && widthOf(it) <= widthOf(dtype));
  const astype = kind === "delta" ? dtype : pick(kind === "astype" ? kin : others);
  const scaling = { id: "fixedscaleoffset", scale: pick([1, 2, 0.3, 1.1]), offset: pick([0, -between(1, 9) / 10]) };
  return {
    filter: { ...(kind === "scale" ? scaling : { id: "delta" }), dtype: code(dtype), astype: code(astype) },
    width: widthOf(astype),
    isWritten: kind !== "scale" && astype === dtype,
    isTame: kind === "scale" || isFloat(dtype) || astype !== dtype,
  };
}

/** Codecs from bytes to bytes, as version 2 spells them. Only bytes of a known `length` can be shuffled. */
function compressorsOf({ between, chance, pick }, length) {
  const sizes = [1, 2, 3, 4, 8].filter((it) => length % it === 0);
  const one = () =>
    pick([
      { id: "gzip", level: between(0, 9) },
      { id: "zlib", level: between(0, 9) },
      { id: "zstd", level: between(-2, 9), checksum: chance(0.5) },
      { id: "lz4", acceleration: between(1, 3) },
      { id: "crc32c", location: pick(["start", "end"]) },
      {
        id: "blosc",
        cname: pick(["lz4", "lz4hc", "blosclz", "zlib", "zstd"]),
        clevel: between(0, 9),
        shuffle: between(0, 2),
        blocksize: pick([0, 128]),
      },
    ]);
  const first = length && chance(0.3) ? [{ id: "shuffle", elementsize: pick(sizes) }] : [];
  return [...first, ...Array.from({ length: pick([0, 1, 1, 2]) }, one)];
}

function inVersion3({ id, ...settings }) {
  if (id === "blosc")
    return named(id, { ...settings, shuffle: ["noshuffle", "shuffle", "bitshuffle"][settings.shuffle] });
  if (id === "crc32c" && settings.location === "end") return { name: id };
  return named(id === "gzip" || id === "zstd" ? id : `numcodecs.${id}`, settings);
}

/** Codecs of version 3 for a chunk, with shards in shards to this depth. */
function codecsOf(random, shape, filtered, depth) {
  const { between, chance, next, pick } = random;
  const codecs = [];
  const bytes = () => named("bytes", { endian: pick(["little", "big"]) });
  if (chance(0.35)) {
    const keys = shape.map(next);
    const order = [...shape.keys()].sort((a, b) => keys[a] - keys[b]);
    codecs.push(named("transpose", { order }));
    // zarr-python checks inner chunks against the shape both before and after a transpose.
    if (depth > 0 && order.some((axis, n) => shape[axis] !== shape[n])) codecs.pop();
  }
  if (depth === 0) {
    if (filtered.filter) codecs.push(inVersion3(filtered.filter));
    return [...codecs, bytes(), ...compressorsOf(random, product(shape) * filtered.width).map(inVersion3)];
  }
  const inner = shape.map((extent) => pick([1, 2, 3, 4, extent].filter((it) => extent % it === 0)));
  const shards = named("sharding_indexed", {
    chunk_shape: inner,
    codecs: codecsOf(random, inner, filtered, depth - 1),
    index_codecs: between(0, 3) ? [bytes(), { name: "crc32c" }] : [bytes()],
    index_location: pick(["start", "end"]),
  });
  return [...codecs, shards, ...(chance(0.25) ? compressorsOf(random, undefined).map(inVersion3) : [])];
}

function sliceOf({ between, chance, pick }, extent) {
  if (chance(0.4)) return [0, extent, 1];
  const start = between(0, extent - 1);
  return [start, between(start + 1, extent), pick([1, 1, 2, 3, 5])];
}

/** Selectors of which at least one is a range. */
function selectorsOf(random, shape) {
  const kept = random.between(0, shape.length - 1);
  return shape.map((extent, axis) => {
    const [start, stop, step] = sliceOf(random, extent);
    if (axis !== kept && random.chance(0.2)) return start;
    return random.chance(0.3) ? range(stop - 1, start - 1, -step) : range(start, stop, step);
  });
}

function caseOf(random) {
  const { between, chance, pick } = random;
  const [dtype, version, rank] = [pick(Object.keys(CODES)), pick([2, 3, 3]), pick([1, 2, 2, 3])];
  const shape = Array.from({ length: rank }, () => between(1, [0, 150, 13, 6][rank]));
  const extent = () => pick([[], [7, 12, 64, 96], [2, 3, 4, 6, 8], [1, 2, 4]][rank]);
  const chunks = chance(0.4) ? Array(rank).fill(extent()) : shape.map(extent);
  const endian = version === 2 ? pick(["<", ">"]) : "<";
  const filtered = filterOf(random, dtype, endian);
  const element = () => textOf(elementOf(random, dtype, filtered.isTame));
  const separator = pick([".", "/"]);
  let options;
  if (version === 2) {
    const compressors = compressorsOf(random, product(chunks) * filtered.width);
    options = {
      order: pick(["C", "F"]),
      compressors: compressors.splice(-1),
      filters: [filtered.filter ?? [], compressors].flat(),
      chunk_key_encoding: { name: "v2", separator },
    };
  } else {
    const codecs = codecsOf(random, chunks, filtered, pick([0, 0, 1, 1, 2]));
    options = { codecs, chunk_key_encoding: named(pick(["default", "v2"]), { separator }) };
  }
  const writes = Array.from({ length: between(0, 2) }, () => {
    const slices = shape.map((it) => sliceOf(random, it));
    const length = product(slices.map(([start, stop, step]) => Math.ceil((stop - start) / step)));
    return [slices, Array.from({ length }, element)];
  });
  const [code, fill] = [endian + CODES[dtype], chance(0.2) ? null : element()];
  return { dtype, code, shape, fill, filtered, writes, options: { ...options, zarr_format: version, chunks } };
}

/** Reads what Python made, and then writes to it. It gives the elements that Python must find. */
async function exchange(random, { dtype, shape, filtered }, store, values) {
  const stored = await zarr.open(store, { kind: "array" });
  const valuesOf = (view) => [...view.values()];
  let next = 0;
  const mirror = arrayClass(shape.length).generate(shape, () => parse(values[next++], dtype), { dtype });
  const whole = shape.map(() => range());
  for (const selectors of [whole, selectorsOf(random, shape), selectorsOf(random, shape)]) {
    const part = mirror.slice(...selectors);
    expect(valuesOf(await readZarr(stored, selectors))).toEqual(valuesOf(part));
    const walked = arrayClass(part.rank).filled(part.shape, undefined, { dtype: "generic" });
    for await (const block of walkZarr(stored, selectors)) walked.slice(...block.extents).assign(block);
    expect(valuesOf(walked)).toEqual(valuesOf(part));
  }
  for (let round = 0; round < 3; round++) {
    const selectors = selectorsOf(random, shape);
    const part = mirror.slice(...selectors);
    const source = arrayClass(part.rank).generate(part.shape, () => elementOf(random, dtype, filtered.isTame), {
      dtype,
    });
    const writing = writeZarr(stored, selectors, source);
    if (filtered.isWritten) await writing.then(() => part.assign(source));
    else await expect(writing).rejects.toThrow(filtered.filter.id);
  }
  expect(valuesOf(await readZarr(stored, whole))).toEqual(valuesOf(mirror));
  expect(store.changed()).toEqual([]);
  return valuesOf(mirror);
}

test(
  `${CASES} arrays of seed ${SEED} go from zarr-python to us and back`,
  { timeout: 60_000 + 500 * CASES },
  async () => {
    const random = createRandom(SEED);
    const cases = Array.from({ length: CASES }, () => caseOf(random));
    const label = (n) => `case ${n}: ${JSON.stringify({ ...cases[n], writes: undefined })}`;
    const [failures, returned] = [[], []];
    const check = (n, action) => action().catch((error) => failures.push(`${error.message} in ${label(n)}`));
    for (const [n, { files, values, error }] of python(CREATE, cases).entries()) {
      await check(n, async () => {
        if (error) throw new Error(`zarr-python says ${error}`);
        const store = windowStore(
          mapValues(Object.entries(files), (it) => Buffer.from(it, "base64")),
          random.pick([1, 3, 8]),
        );
        const expected = await exchange(random, cases[n], store, values);
        returned.push({ n, expected, files: mapValues(store.entries, (it) => it.toString("base64")) });
      });
    }
    const found = python(
      READ,
      returned.map(({ files }) => files),
    );
    for (const [at, { n, expected }] of returned.entries()) {
      await check(n, async () => {
        expect(found[at], `zarr-python finds ${found[at][0]}`).toHaveLength(expected.length);
        expect(found[at].map((it) => parse(it, cases[n].dtype))).toEqual(expected);
      });
    }
    expect(failures.join("\n\n")).toBe("");
  },
);

test("zarr-python reads folders that were made here, with chunks of many Blosc blocks", async () => {
  const folder = temporaryFolder();
  const bytes = named("bytes", { endian: "little" });
  const blosc = named("blosc", { cname: "zstd", clevel: 3, shuffle: "bitshuffle", typesize: 4, blocksize: 4096 });
  const shards = { chunk_shape: [50, 100], codecs: [bytes, blosc], index_codecs: [bytes, named("crc32c")] };
  const chains = [
    [],
    [bytes, blosc],
    [bytes, named("gzip", { level: 5 })],
    [bytes, named("zstd", { level: 0, checksum: true })],
    [named("sharding_indexed", shards)],
  ];
  const source = Array2D.generate([150, 210], (i, j) => 1000 * i - j).flip(1);
  const paths = chains.map((_, n) => join(folder, `${n}.zarr`));
  for (const [n, codecs] of chains.entries()) {
    const options = { shape: source.shape, chunkShape: [100, 200], dtype: "int32", codecs };
    await writeZarr(await zarr.create(new FileSystemStore(paths[n]), options), [range(), range()], source);
  }
  const found = python("print(json.dumps([zarr.open_array(it)[:].tolist() for it in given]))", paths);
  expect(found).toEqual(chains.map(() => source.toNested()));
});

test("folders of zarr-python's are read, with Blosc blocks that are split, whole and left over", async () => {
  const script = `
import itertools
paths = []
for cname, dtype, size in itertools.product(["lz4", "blosclz", "zstd", "zlib"], ["u1", "i4", "f8"], [0, 1000]):
    paths.append(f"{given}/{len(paths)}.zarr")
    blosc = numcodecs.Blosc(cname, 1, len(paths) % 3, size)
    zarr.create_array(paths[-1], data=(np.arange(150001) % 251).astype(dtype), chunks=(150001,), zarr_format=2, compressors=blosc)
print(json.dumps(paths))`;
  const paths = python(script, temporaryFolder());
  expect(paths).toHaveLength(24);
  for (const path of paths) {
    const { storage } = await readZarr(await zarr.open(new FileSystemStore(path)), [range()]);
    expect([storage.length, storage.findIndex((value, n) => value !== n % 251)], path).toEqual([150_001, -1]);
  }
});
