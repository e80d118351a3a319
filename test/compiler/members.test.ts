// Generated code outlives the release that wrote it, so the members of arrays that it reads are a contract.
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { build, count, DTYPES, NUMBER_DTYPES, RANKS, upTo } from "../support/arrays.ts";
import { createSuite, moduleOf } from "./harness.ts";
import { EACH } from "./table.ts";

const FIELDS = ["rank", "dtype", "size", "shape", "storage", "offset", "holdsNumbers", "builtIn", "axes", "family"];
const AXIS_FIELDS = ["base", "stride"];
// prettier-ignore
const METHODS = ["get", "set", "getUnchecked", "setUnchecked", "contains", "sub", "slice", "transpose", "flip", "forEach", "map", "fill", "assign", "values", "entries", "at", "setAt"];

const isListed = (name) => [...FIELDS, ...METHODS].includes(name) || AXIS_FIELDS.includes(/^(\D+)\d$/.exec(name)?.[1]);
const namesIn = (code, pattern) => [...new Set(Array.from(code.matchAll(pattern), (it) => it[1]))];

test("released kernels read only listed members", () => {
  const code = readFileSync(new URL("../compatibility/v1/src/arrays/kernels/scale.ts", import.meta.url), "utf8");
  const names = namesIn(code, /\ba_1\??\.(\w+)/g);
  expect(names).toContain("stride1");
  expect(names.filter((name) => !isListed(name))).toEqual([]);
});

test("regions read only listed members", () => {
  const suite = createSuite({
    all: moduleOf(`const open = lie<View2D<number>>(a);
      ${EACH} if (a.contains(i, j)) out.set(i, j, open.get(i, j) + a[i][j] + a.flip(0).transpose().sub(j).get(i) + a.slice(i, range(0, w)).size);
      a.forEach((v, i, j) => out.setUnchecked(i, j, v));`),
  });
  onTestFinished(suite.remove);
  const names = namesIn(suite.compile("all").code, /\b(?:a|out|open|array)\$\d+\.(\w+)/g);
  expect(names).toContain("stride1");
  expect(names.filter((name) => !isListed(name))).toEqual([]);
});

test.each(RANKS)("the listed members describe arrays and views of rank %i, of every dtype", (rank) => {
  const [shape, bases] = [
    upTo(rank).map((axis) => (axis < 2 ? 3 - axis : 1 + (axis % 2))),
    upTo(rank).map((axis) => axis - 1),
  ];
  for (const dtype of DTYPES) {
    const array = build({ dtype, shape, bases, order: "fortran" });
    for (const it of [array, array.flip(0), array.transpose()]) {
      expect([it.rank, it.dtype, it.size, it.holdsNumbers]).toEqual([
        rank,
        dtype,
        count(shape),
        NUMBER_DTYPES.includes(dtype),
      ]);
      expect(upTo(rank).map((axis) => it[`base${axis}`])).toEqual(it.bases);
      expect(upTo(rank).map((axis) => it[`stride${axis}`])).toEqual(it.strides);
      const stored = [...it.entries()].map(
        ([index]) =>
          it.storage[index.reduce((at, i, axis) => at + (i - it[`base${axis}`]) * it[`stride${axis}`], it.offset)],
      );
      expect(dtype === "bool" ? stored.map(Boolean) : stored).toEqual([...it.values()]);
      for (const method of METHODS) expect(it.builtIn[method], method).toBe(it[method]);
    }
  }
});
