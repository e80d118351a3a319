import { Array1D, Array2D, Array3D, range, View2D } from "rankwise";
import { inspectNpy, readNpy, readNpyScalar, writeNpy } from "rankwise/npy";
import { expect, test } from "vitest";
import { anySpec, arrayClass, build, expectError, holds, upTo } from "../support/arrays.ts";
import { fixture, npyFile } from "../support/npy.ts";

// tools/npy-fixtures.py writes the fixtures with NumPy.
const expected = Object.entries(JSON.parse(fixture("expected.json")));

function parse(word, dtype) {
  if (dtype === "bool") return word === "true";
  return dtype.endsWith("int64") ? BigInt(word) : Number(word);
}

test.each(expected)("%s gives NumPy's values, at any offset in a larger buffer", (name, { dtype, shape, values }) => {
  const file = fixture(`${name}.npy`);
  for (const offset of [0, 3, 8]) {
    const bytes = Buffer.alloc(file.length + 20).subarray(offset, offset + file.length);
    file.copy(bytes);
    const read =
      shape.length > 0 ? [...readNpy(bytes, arrayClass(shape.length), dtype).values()] : [readNpyScalar(bytes)];
    expect(read).toEqual(
      values
        .split(" ")
        .filter(Boolean)
        .map((word) => parse(word, dtype)),
    );
    expect(inspectNpy(bytes)).toEqual({ dtype, shape, order: name.endsWith("fortran") ? "fortran" : "c" });
    expect(bytes.equals(file)).toBe(true);
  }
});

test.each(expected.filter(([name]) => !/big|f2|version|scalar/.test(name)))(
  "%s is written back as NumPy wrote it",
  (name, { shape }) => {
    const file = fixture(`${name}.npy`);
    const content = (bytes) => Buffer.from(bytes).subarray(10).toString("latin1").replace(/ +\n/, "\n");
    expect(content(writeNpy(readNpy(file, arrayClass(shape.length))))).toBe(content(file));
  },
);

test("any view comes back with its elements", () => {
  holds([anySpec.filter(({ dtype }) => dtype !== "generic")], (spec) => {
    for (const view of [build(spec), build(spec).transpose().flip(0)]) {
      expect(readNpy(writeNpy(view), arrayClass(view.rank), spec.dtype).equals(view)).toBe(true);
    }
  });
});

test("aligned, native bytes are not copied", () => {
  const bytes = writeNpy(Array2D.zeros([2, 2], { order: "fortran" }));
  expect(readNpy(bytes, Array2D).data.buffer).toBe(bytes.buffer);
  expect(readNpy(bytes.buffer, Array2D).data.buffer).toBe(bytes.buffer);
});

test("every float16 widens to its exact value", () => {
  const halves = Uint16Array.from(upTo(65536));
  const read = readNpy(
    npyFile("{'descr':'<f2','fortran_order':False,'shape':(65536,)}", new Uint8Array(halves.buffer)),
    Array1D,
  );
  const exact = (bits) => {
    const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
    const size =
      exponent === 31
        ? fraction
          ? NaN
          : Infinity
        : (Math.min(exponent, 1) + fraction) * 2 ** (Math.max(exponent, 1) - 15);
    return bits >> 15 ? -size : size;
  };
  expect(upTo(65536).filter((bits) => !Object.is(read.get(bits), exact(bits)))).toEqual([]);
});

test.each([
  `{"shape": (2,), "fortran_order": False, "descr": "|u1"}`,
  `{u'fortran_order':False,u'descr':u'=u1',u'shape':(2L,),}\n`,
  `{'descr': '<u1', 'fortran_order': False, 'shape': (2,), }${" ".repeat(300)}\n`,
])("the header may be written in any way that Python reads: %#", (header) => {
  expect([...readNpy(npyFile(header, Uint8Array.of(7, 8)), Array1D, "uint8")]).toEqual([7, 8]);
});

test.each([
  ["complex", 'complex numbers ("<c8")'],
  ["dates", 'dates ("<M8[D]")'],
  ["strings", 'strings ("<U3")'],
  ["pickle", "pickled objects"],
  ["records", 'records ("|V16")'],
])("%s get an error that names the type", (name, message) => {
  expectError(() => readNpy(fixture(`refused-${name}.npy`), Array1D), "UNSUPPORTED_DTYPE", message);
});

test("a wrong rank or dtype gets the file's real ones", () => {
  const bytes = fixture("version-2.npy");
  expectError(
    () => readNpy(bytes, Array2D),
    "RANK_MISMATCH",
    "holds int32 of rank 3, with shape [2, 3, 4]; expected rank 2",
  );
  expectError(() => readNpy(bytes, Array3D, "float64"), "DTYPE_MISMATCH", "holds int32 of rank 3");
  expectError(() => readNpyScalar(bytes), "RANK_MISMATCH", "expected rank 0");
  expectError(() => readNpy("a.npy", Array3D), "INVALID_ARGUMENT", '"a.npy"');
  expectError(() => readNpy(bytes, View2D), "INVALID_ARGUMENT", "a class such as Array3D");
  expectError(() => writeNpy(Array1D.wrap([1], [1]).slice(range())), "UNSUPPORTED_DTYPE", "generic");
});

test("a file that is cut short anywhere is refused", () => {
  const bytes = fixture("version-3.npy");
  for (const length of upTo(bytes.length))
    expectError(() => readNpy(bytes.subarray(0, length), Array3D), "INVALID_FILE", "cut short");
});

test.each([
  ["{'descr':'>f8','fortran_order':False,'shape':(100000,100000)}", "needs 80000000000 bytes, but there are 0"],
  ["{'descr':'<f8','fortran_order':False,'shape':(-1,2)}", "shape is [-1, 2]"],
  ["{'descr':'<f8','fortran_order':0,'shape':(0,2)}", "fortran_order is 0"],
  ["{'fortran_order':False,'shape':(0,2)}", "descr is undefined"],
  ["{'descr': __import__('os')}", "expected a value"],
  ["{'descr", "closing quote"],
  ["[".repeat(5000), "nests more than"],
])("a damaged header is refused: %#", (header, message) => {
  expectError(() => readNpy(npyFile(header), Array2D), "INVALID_FILE", message);
});
