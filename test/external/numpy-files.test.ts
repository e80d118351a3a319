// NumPy's formats against NumPy and zipfile themselves, from the Python that the variable PYTHON names.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Array1D, Array2D } from "rankwise";
import { readNpy, readNpz, writeNpz } from "rankwise/npy";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/project.ts";

const PRELUDE = `import io, itertools, json, struct, warnings, zipfile, zlib, numpy as np
warnings.simplefilter("ignore")`;

function python(script, cwd) {
  const options = { cwd, encoding: "utf8", maxBuffer: 1 << 28 };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-c", `${PRELUDE}\n${script}`], options));
}

test("every descr that np.load takes gives its values, or is refused if no dtype holds them", () => {
  const cases = python(`
types = [*np.sctypeDict, *map(chr, range(128))]
types += [kind + gap + size for kind in "biufcSUV" for gap in ("", "0", " ", "+") for size in ("1", "2", "4", "8", "16")]
orders = ["", "<", ">", "=", "|"]
descrs = [order + it for order in orders for it in types]
for shape in ("()", "() ", "1", "(1,)", "(1, 1)", "1,1", "2"):
    descrs += [a + shape + b + it for a in orders for b in orders for it in ("i2", "d", "float32", "?")]
for it in (">i2", "<f4"):
    descrs += [(it, ()), (it, 1), (it, (1, 1)), ((it, ()), ()), (it, (2,)), [("a", it)], [("", it)], it + ","]
cases = []
for descr in descrs:
    header = repr({"descr": descr, "fortran_order": False, "shape": (2,)}).encode()
    file = b"\\x93NUMPY\\1\\0" + struct.pack("<H", len(header)) + header + bytes([193, *range(2, 65)])
    try: a = np.load(io.BytesIO(file))
    except Exception: continue
    held = a.dtype.kind in "biuf" and a.itemsize <= 8
    values = held and [str(x) if a.dtype.kind in "iu" else x for x in a.tolist()]
    cases.append([repr(descr), file.hex(), held and [a.dtype.name.replace("float16", "float32"), values]])
print(json.dumps(cases))`);
  function read(hex) {
    try {
      const a = readNpy(Buffer.from(hex, "hex"), Array1D);
      return [a.dtype, a.toNested().map((value) => (a.dtype.includes("int") ? String(value) : value))];
    } catch (error) {
      return error.code;
    }
  }
  expect(cases.filter(([, , held]) => held).length).toBeGreaterThan(500);
  expect(Object.fromEntries(cases.map(([descr, hex]) => [descr, read(hex)]))).toEqual(
    Object.fromEntries(cases.map(([descr, , held]) => [descr, held || "UNSUPPORTED_DTYPE"])),
  );
});

test("archives give the names and values that np.load gives", () => {
  const cases = python(`
class Pipe(io.BytesIO):
    def seek(self, *_): raise OSError
def archive(members, method=0, level=None, zip64=False, comment=b"", stream=io.BytesIO):
    limit, file = zipfile.ZIP64_LIMIT, stream()
    if zip64: zipfile.ZIP64_LIMIT = 0
    with zipfile.ZipFile(file, "w", method, compresslevel=level) as z:
        z.comment = comment
        for name, values in members:
            with z.open(name, "w", force_zip64=zip64) as member: np.save(member, np.array(values, "f8"))
    zipfile.ZIP64_LIMIT = limit
    return file.getvalue()
kinds = {"stored": {}, "deflated": {"method": 8}, "zip64": {"zip64": True}, "zip64 deflated": {"zip64": True, "method": 8},
    "comment": {"comment": b"c" * 65535}, "zip64 comment": {"zip64": True, "comment": b"c" * 65535}, "piped": {"stream": Pipe, "method": 8}}
files = {}
for (a, first), (b, last) in itertools.product(kinds.items(), repeat=2):
    files[f"{a}, then {b}"] = archive([("x.npy", [1]), ("first.npy", [2, 2])], **first) + archive([("x.npy", [3]), ("z.npy", [4])], **last)
noise = np.random.default_rng(1).random(20000)
for level in (0, 1, 9): files[f"level {level}"] = archive([("a.npy", [*noise, *[0] * 20000])], 8, level)
names = ["\\ufeffid", "id", "", " ", "é", "e\\u0301", "../x", "/x", "a\\\\b", "名😀", "\\u202e\\x9b", "__proto__", "id"]
files["names"] = archive([(name + ".npy", [n]) for n, name in enumerate(names)])
files["bare first"] = archive([("a", [1]), ("a.npy", [2])])
files["bare last"] = archive([("a.npy", [1]), ("a", [2])])
files["NUL"] = archive([("a.npy###", [1])]).replace(b"###", b"\\0yz")
files["code page"] = archive([("#" * 128, [1])]).replace(b"#" * 128, bytes(range(128, 256)))
info = zipfile.ZipInfo("_.npy")
info.extra = struct.pack("<HHBL", 0x7075, 11, 1, zlib.crc32(b"_.npy")) + "я.npy".encode()
files["Unicode field"] = archive([(info, [1])])
files["trailing bytes"] = archive([("a.npy", [1])]) + bytes(100)
files["empty"] = archive([])
def contents(file):
    loaded = np.load(io.BytesIO(file))
    return [[name, loaded[name].tolist()] for name in dict.fromkeys(loaded.files)]
print(json.dumps([[title, file.hex(), contents(file)] for title, file in files.items()]))`);
  expect(cases).toHaveLength(60);
  for (const [title, hex, expected] of cases) {
    const archive = readNpz(Buffer.from(hex, "hex"));
    expect(
      archive.names.map((name) => [name, archive.array(name, Array1D).toNested()]),
      title,
    ).toEqual(expected);
  }
});

test.each([false, true])("zipfile finds no fault in our archive, and NumPy reads it, with compress %s", (compress) => {
  const folder = temporaryFolder();
  const hash = (i) => Math.imul(i, i * 40503) >>> 0;
  const names = ["\ufeffid", "id", "", "名😀", "a/b", "a\\b", "\n"];
  const arrays = {
    ...Object.fromEntries(names.map((name, n) => [name, Array1D.from([n])])),
    noise: Array1D.generate([1_200_000], hash, { dtype: "uint32" }),
    runs: Array2D.generate([1100, 1000], (i, j) => (i * j) % 7, { dtype: "uint8", order: "fortran" }),
    zeros: Array1D.zeros([1 << 20]),
    flags: Array1D.wrap(Uint8Array.of(0, 255, 1), [3], { dtype: "bool" }),
    empty: Array2D.zeros([0, 3]),
  };
  writeFileSync(join(folder, "a.npz"), writeNpz(arrays, { compress }));
  const script = `
z, i = np.load("a.npz"), np.arange(1200000, dtype="u4")
print(json.dumps({
    "fault": z.zip.testzip(), "methods": list({it.compress_type for it in z.zip.infolist()}), "names": z.files,
    "small": [z[name].item() for name in z.files[:${names.length}]], "flags": z["flags"].view("u1").tolist(),
    "equal": [np.array_equal(z[name], a) for name, a in dict(
        noise=i * i * np.uint32(40503), runs=np.outer(range(1100), range(1000)) % 7, zeros=np.zeros(1 << 20), empty=np.zeros((0, 3))).items()]}))`;
  expect(python(script, folder)).toEqual({
    fault: null,
    methods: [compress ? 8 : 0],
    names: Object.keys(arrays),
    small: names.map((_, n) => n),
    flags: [0, 1, 1],
    equal: [true, true, true, true],
  });
});
