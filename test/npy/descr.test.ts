import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { Array1D, range } from "rankwise";
import { inspectNpy, readNpy, readNpz } from "rankwise/npy";
import { loadNpy, loadNpySlice } from "rankwise/npy/node";
import { expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";
import { npyFile } from "../support/npy.ts";
import { temporaryFolder } from "../support/project.ts";

const fileOf = (descr, hex = "00".repeat(8)) =>
  npyFile(`{'descr': ${descr}, 'fortran_order': False, 'shape': (1,)}`, Buffer.from(hex, "hex"));

test.each([
  ["'<d'", "000000000000f83f", "float64", 1.5],
  ["'>d'", "3ff8000000000000", "float64", 1.5],
  ["'double'", "000000000000f83f", "float64", 1.5],
  ["'>f08'", "3ff8000000000000", "float64", 1.5],
  ["'>\\x0c'", "3ff8000000000000", "float64", 1.5],
  ["'>e'", "3e00", "float32", 1.5],
  ["'|f'", "0000c03f", "float32", 1.5],
  ["'?'", "02", "bool", true],
  ["'b'", "ff", "int8", -1],
  ["'b1'", "ff", "bool", true],
  ["'B'", "ff", "uint8", 255],
  ["'>l'", "fffffffffffffffe", "int64", -2n],
  ["'>\\n'", "0000000000000102", "uint64", 258n],
  ["'()>h'", "0102", "int16", 258],
  ["'>(1,)u2'", "0102", "uint16", 258],
  ["('>i2')", "0102", "int16", 258],
  ["(('>i2', ()), (1, 1))", "0102", "int16", 258],
])("descr %s over the bytes %s is %s", (descr, hex, dtype, value) => {
  expect(readNpy(fileOf(descr, hex), Array1D, dtype).toNested()).toEqual([value]);
});

test.each([
  ["'<D'", "complex numbers"],
  ["'g'", "extended-precision floats"],
  ["'datetime64[s]'", "dates"],
  ["'object'", "pickled objects"],
  ["'f4,f4'", "records"],
  ["[('a', '<f8')]", "records"],
  ["[('a', '<f4'), ('b', '<f4')]", "records"],
  ["('<f4', (2,))", "records"],
  ["'2f4'", "an unknown type"],
  ["'f3'", "an unknown type"],
])("descr %s is refused as %s", (descr, kind) => {
  expectError(() => inspectNpy(fileOf(descr)), "UNSUPPORTED_DTYPE", `the file holds ${kind} (`);
});

test("every reader calls a float16 file float16, and says how to read it", async () => {
  const [bytes, path] = [fileOf("'<f2'"), join(temporaryFolder(), "a.npy")];
  const message = 'the file holds float16, which is read as "float32"';
  writeFileSync(path, bytes);
  expectError(() => readNpy(bytes, Array1D, "float64"), "DTYPE_MISMATCH", message);
  expectError(() => readNpz(zipSync({ "a.npy": bytes })).array("a", Array1D, "float64"), "DTYPE_MISMATCH", message);
  await expect(loadNpy(path, Array1D, "float64")).rejects.toThrow(message);
  await expect(loadNpySlice(path, [range()], "float64")).rejects.toThrow(message);
});
