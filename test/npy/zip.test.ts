import { unzipSync, zipSync } from "fflate";
import { Array1D } from "rankwise";
import { readNpy, readNpz, writeNpy, writeNpz } from "rankwise/npy";
import { expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";
import { fixture } from "../support/npy.ts";

const one = (value) => Array1D.from([value]);
const valuesOf = (bytes) => {
  const archive = readNpz(bytes);
  return archive.names.map((name) => [name, archive.array(name, Array1D).get(0)]);
};
const noise = (length) => Array1D.generate([length], (i) => Math.sin(i * i) * 2 ** 31, { dtype: "int32" });
const replaced = (bytes, from, to) => Buffer.from(Buffer.from(bytes).toString("latin1").replaceAll(from, to), "latin1");

test.each([false, true])("of two archives end to end the last is read, with compress %s", (compress) => {
  const [first, last] = [1, 2].map((value) => writeNpz({ a: one(value) }, { compress }));
  expect(valuesOf(Buffer.concat([first, last]))).toEqual([["a", 2]]);
  expect(valuesOf(Buffer.concat([fixture("zip64.npz"), last]))).toEqual([["a", 2]]);
  expect(readNpz(Buffer.concat([first, fixture("zip64.npz")])).scalar("dx")).toBe(0.25);
  expectError(() => readNpz(last.subarray(1)), "INVALID_FILE", "its start is missing");
});

test("names come back as they were written", () => {
  const names = ["\ufeffid", "id", "ID", "id ", "é", "e\u0301", "a\\b", "a/b", "a/", "😀", "\ufffd", "\n"];
  const bytes = writeNpz(Object.fromEntries(names.map((name, n) => [name, one(n)])));
  expect(valuesOf(bytes)).toEqual(names.map((name, n) => [name, n]));
  expectError(() => writeNpz({ "\ud800": one(1) }), "INVALID_ARGUMENT", "characters of text");
});

test("other programs' names are read as zipfile reads them", () => {
  const [first, second] = [writeNpy(one(1)), writeNpy(one(2))];
  expect(valuesOf(replaced(zipSync({ "caf#.npy": first }), "caf#", "caf\x82"))).toEqual([["café", 1]]);
  expect(valuesOf(zipSync({ "a.npy\0b": first }))).toEqual([["a", 1]]);
  expect(valuesOf(zipSync({ a: first, "a.npy": second }))).toEqual([["a", 1]]);
  // Version 1, the checksum of "a", and the name in UTF-8. It is out of date once the member is renamed.
  const extra = { 0x7075: Buffer.concat([Buffer.from("0143beb7e8", "hex"), Buffer.from("я.npy")]) };
  expect(valuesOf(zipSync({ a: [first, { extra }], b: [second, { extra }] }))).toEqual([
    ["я", 1],
    ["b", 2],
  ]);
});

test("a damaged name does not pass for another array's", () => {
  const bytes = Buffer.from(writeNpz({ u: one(1), v: one(2) }));
  bytes.write("u", bytes.lastIndexOf("v.npy"));
  expectError(() => valuesOf(bytes), "INVALID_FILE", '"u.npy" has another name in its own header');
});

test("inspect inflates only the header", () => {
  const bytes = writeNpz({ a: Array1D.generate([100_000], (i) => i) }, { compress: true });
  const archive = readNpz(bytes.fill(255, 2000, bytes.length - 100));
  expect(archive.inspect("a")).toEqual({ dtype: "float64", shape: [100_000], order: "c" });
  expectError(() => archive.array("a", Array1D), "INVALID_FILE", "does not inflate");
});

test.each([false, true])("a member of several pieces reads back here and in fflate, with compress %s", (compress) => {
  const a = noise(600_000).flip(0);
  const bytes = writeNpz({ a, empty: Array1D.zeros([0]) }, { compress });
  expect(readNpz(bytes).array("a", Array1D).equals(a)).toBe(true);
  expect(readNpy(unzipSync(bytes)["a.npy"], Array1D).equals(a)).toBe(true);
  expect(readNpz(writeNpz({}, { compress })).names).toEqual([]);
});

test("bytes that were transferred get one of our errors", () => {
  const bytes = writeNpz({ a: one(1) });
  const archive = readNpz(bytes);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  expectError(() => archive.array("a", Array1D), "INVALID_ARGUMENT", "transferred or shrunk");
  for (const input of [bytes, bytes.buffer]) {
    expectError(() => readNpz(input), "INVALID_FILE", "cut short");
    expectError(() => readNpy(input, Array1D), "INVALID_FILE", "cut short");
  }
});
