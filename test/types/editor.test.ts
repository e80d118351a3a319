import { expect, test } from "vitest";
import { createEditor } from "../support/editor.ts";
import { root } from "../support/project.ts";

const editor = createEditor(
  root,
  `import { Array3D, indices, newAxis, range, rest } from "rankwise";\nimport { add, astype, sum } from "rankwise/math";\nimport { loadNpy } from "rankwise/npy/node";\nconst a = Array3D.zeros([3, 4, 2]);`,
);

const words = (text) => text.trim().split(/\s+/);
const READING = words(`
  rank dtype shape strides bases size extents storage offset origin get at getUnchecked contains sub slice transpose flip
  asReadonly reindex clone equals compare values entries forEach map toNested toString toJSON`);
const WRITING = [...READING, ...words("set setAt setUnchecked fill assign")];
const OWNING = [...WRITING, ...words("data order reshape resize")];
const FACTORIES = words("rank zeros filled generate from wrap");
const RANGE = words("bounds size start finish stride after through shift");

// "Symbol" stands for the members under well-known symbols, such as Symbol.iterator.
const members = (code) => editor.completions(code).filter((name) => name !== "Symbol");

test("completions list the public members and no internals", () => {
  expect(members("a.|")).toEqual(OWNING.toSorted());
  expect(members("a[indices[range][2][range]].|")).toEqual(WRITING.toSorted());
  expect(members("a.asReadonly().slice(0, 0, range()).|")).toEqual(READING.toSorted());
  expect(members("Array3D.|")).toEqual(FACTORIES.toSorted());
  // A range is typed as a symbol, which brings three members of its own.
  expect(members("range(0, 2).|")).toEqual([...RANGE, "description", "toString", "valueOf"].sort());
});

test("hovers name the exact type", () => {
  const plane = "const plane: View2D<number, Float64Array<ArrayBuffer>>";
  expect(editor.hover("const pl|ane = a[indices[range][2][range]];").type).toBe(plane);
  expect(editor.hover("const pl|ane = a.slice(range(), 2, range());").type).toBe(plane);
  expect(editor.hover("const pl|ane = a[indices(rest, 0)];").type).toBe(plane);
  expect(editor.hover("const pl|ane = a.slice(newAxis, 0, rest, 0);").type).toBe(plane);
  expect(editor.hover("|a").type).toBe("const a: Array3D<number, Float64Array<ArrayBuffer>>");
});

test("the hover of every member explains it, with an example", () => {
  const places = [...OWNING.map((name) => `a.|${name}`), ...FACTORIES.map((name) => `Array3D.|${name}`)];
  for (const code of [...places, ...RANGE.map((name) => `range().|${name}`)]) {
    expect(editor.hover(code), code).toMatchObject({
      text: expect.stringMatching(/\w/),
      tags: expect.arrayContaining(["example"]),
    });
  }
});

test("mistakes read as sentences", () => {
  expect(editor.errors("a.slice(range(), 2);")).toContain("slice takes one selector for each axis: 3 here, not 2");
  expect(editor.errors("a.slice(0, 1, 2, 3);")).toContain("slice takes one selector for each axis: 3 here, not 4");
  expect(editor.errors("a.flip(3);")).toContain("an array of rank 3 has no axis 3");
  expect(editor.errors("a.transpose(0, 1, 1);")).toContain("each of the 3 axes once");
});

test.each([
  ["a.slice(rest, rest);", "rest may stand only once"],
  ["a.slice(rest, 0, 0, 0, 0);", "slice takes one selector for each axis: 3 here, not 4"],
  [`a.slice(${"newAxis, ".repeat(6)}rest);`, "the slice would have rank 9, which is not generated"],
  ["a[indices[newAxis]![rest]!];", "a slice that raises the rank needs the call"],
  ['async () => sum(await loadNpy("a.npy", Array3D));', "give the function that loads the array a dtype"],
  ['async () => add(await loadNpy("a.npy", Array3D), 1);', "give the function that loads the array a dtype"],
  ['add(a, astype(a, "int64"));', "an array of bigints cannot stand here: convert it with astype"],
])("%s gets one sentence", (code, sentence) => {
  expect(editor.errors(code).split("\n")).toEqual([expect.stringContaining(sentence)]);
});
