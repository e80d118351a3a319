// What einops and NumPy cannot answer: views, bases, names, ranks above 8, dtypes, precision and the order of products.
import { Array1D, Array2D, Array3D, Array4D, Array8D, range, sharedMemory } from "rankwise";
import {
  arange,
  broadcastTo,
  einsum,
  matmul,
  max,
  mean,
  rearrange,
  reduce,
  repeatAxes,
  sum,
  toShape,
} from "rankwise/math";
import { describe, expect, test } from "vitest";
import { count, DTYPES, expectError, upTo, valueOf } from "../support/arrays.ts";
import { createProject } from "../support/project.ts";
import { createRandom } from "../support/random.ts";

const counting = (...shape) => toShape(arange(count(shape)), shape);
const based = () => Array3D.generate([range(1, 3), range(-2, 2), range(5, 8)], (i, j, k) => 100 * i + 10 * j + k);

describe("rearrange", () => {
  test.each([
    ["b h w -> w b h", true],
    ["b (h 1) (w p) -> p () b h w", true],
    ["b h w -> (b h) w", true],
    ["b h w -> w (b h)", true],
    ["b h w -> b (w h)", false],
    ["b h w -> h (b w)", false],
  ])("%s shares its operand's storage: %s", (pattern, isView) => {
    const a = counting(2, 3, 4);
    expect(rearrange(a, pattern, { b: 2, w: pattern.includes("p") ? 2 : undefined }).storage === a.storage).toBe(
      isView,
    );
  });

  test("a write goes through a view of a strided, reversed operand", () => {
    const a = Array2D.zeros([2, 8]);
    rearrange(a.slice(range(), range().stride(-2)), "h (w p) -> p h w", { p: 2 }).set(1, 1, 0, 7);
    expect(a.toNested()).toEqual([Array(8).fill(0), [0, 0, 0, 0, 0, 7, 0, 0]]);
  });

  test("a copy is in the operand's kind of memory, as its type says", () => {
    const a = Array2D.zeros([2, 3], { allocator: sharedMemory });
    expect(rearrange(a, "h w -> (w h)").storage.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  test("a list gives a new array in C order, with the dtype of its stack", () => {
    const list = [Array1D.from([1, 2], { dtype: "uint8" }), Array1D.from([0.5, 4], { dtype: "float32" })];
    expect(rearrange(list, "n w -> (n w)").data).toEqual(Float32Array.of(1, 2, 0.5, 4));
    expect(rearrange(list, "n w -> w n").data).toEqual(Float32Array.of(1, 0.5, 2, 4));
    expect(rearrange([list[0]], "1 w -> w").storage).not.toBe(list[0].storage);
  });
});

test.each(DTYPES)("elements of dtype %s are moved and repeated as they are", (dtype) => {
  const a = Array2D.generate([2, 2], (i, j) => valueOf(dtype, 2 * i + j), { dtype });
  const at = (...places) => places.map((n) => valueOf(dtype, n));
  const [moved, repeated] = [rearrange(a, "h w -> (w h)"), repeatAxes(a, "h w -> (h 2 w)")];
  expect([moved.dtype, moved.toNested()]).toEqual([dtype, at(0, 2, 1, 3)]);
  expect([repeated.dtype, repeated.toNested()]).toEqual([dtype, at(0, 1, 0, 1, 2, 3, 2, 3)]);
});

test("repeatAxes, reduce and einsum give new arrays in C order, even where nothing changes", () => {
  const a = counting(2, 3);
  for (const result of [repeatAxes(a, "h w -> h w"), reduce(a, "h w -> h w", "max"), einsum("ij", a)]) {
    expect([result.order, result.data]).toEqual(["c", a.storage]);
    expect(result.storage).not.toBe(a.storage);
  }
});

test("an axis that stays whole keeps its base, and any other starts at 0", () => {
  const a = based();
  expect(rearrange(a, "i j k -> k i j").get(7, 2, -1)).toBe(a.get(2, -1, 7));
  expect(rearrange(a, "i (j p) k -> k p (i j) 1", { p: 2 }).bases).toEqual([5, 0, 0, 0]);
  expect(rearrange([a, a], "n ... -> ... n").bases).toEqual([1, -2, 5, 0]);
  expect(repeatAxes(a, "i j k -> 2 i (j 2) k").bases).toEqual([0, 1, 0, 5]);
  expect(reduce(a, "i j k -> k 1 i", "sum").bases).toEqual([5, 0, 1]);
  expect(einsum("ijk,ljk->kil", a, a.reindex(9)).bases).toEqual([5, 1, 9]);
  expect(einsum("i,i->i", arange(1).reindex(3), arange(2).reindex(4)).bases).toEqual([4]);
  expect(einsum("ii->i", counting(2, 2).reindex(1)).bases).toEqual([0]);
});

test("a pattern may have more axes than any class has", () => {
  const bits = upTo(10).map((n) => `b${n}`);
  const extents = Object.fromEntries(bits.map((bit) => [bit, 2]));
  const [whole, odd] = [`(${bits.join(" ")})`, bits.filter((_, n) => n % 2)];
  const reversed = (n) => parseInt([...n.toString(2).padStart(10, "0")].reverse().join(""), 2);
  const a = arange(1024);
  expect(rearrange(a, `${whole} -> (${bits.toReversed().join(" ")})`, extents).toNested()).toEqual(
    upTo(1024).map(reversed),
  );
  expect(reduce(a, `${whole} -> (${odd.join(" ")})`, "min", extents).toNested()).toEqual(
    upTo(32).map((n) => parseInt(n.toString(2), 4)),
  );
  const deep = Array8D.filled(Array(8).fill(2), 1);
  expect(reduce([deep, deep], "n ... -> n", "sum").toNested()).toEqual([256, 256]);
  expect(einsum("abcdefgh,hijklmno,abcdefgi->j", deep, deep, deep).toNested()).toEqual([2 ** 14, 2 ** 14]);
  expectError(() => rearrange(deep, "... -> ... 1"), "RANK_MISMATCH", "the result would have rank 9");
});

test("generated and named arrays give results of their own classes, also above rank 8", () => {
  const project = createProject({
    "rankwise.config.json": {
      out: "src/arrays",
      ranks: [2, 9],
      dtypes: ["float32"],
      arrays: { Image: { axes: [{ name: "y" }, { name: "x" }], dtype: "float32" } },
    },
    "src/main.ts": `
      import { einsum, rearrange, reduce, repeatAxes } from "rankwise/math";
      import { Array2D, Array9D, Image } from "./arrays/index.js";
      const image = Image.filled({ y: 2, x: 4 }, 1);
      const deep = repeatAxes(image, "h w -> h w 1 1 1 1 1 1 3");
      const rank: 9 = deep.rank;
      const own = Array9D.filled([1, 1, 1, 1, 1, 1, 1, 2, 3], 2, { dtype: "float32" });
      const planes = [
        rearrange(image, "h w -> w h"), rearrange(deep, "h ... -> h (...)"), reduce(own, "... h w -> h w", "max"),
        einsum("ij,kj", image, image), einsum("abcdefgij,kj->ik", own, own.sub(0).sub(0).sub(0).sub(0).sub(0).sub(0).sub(0)),
      ];
      const { get } = Array2D.zeros([1, 1], { dtype: "float32" });
      console.log(JSON.stringify([rank, ...planes.map((it) => [it.shape, it.get(0, 0), it.get === get, "axes" in it])]));`,
  });
  expect(project.rankwise("generate")).toMatchObject({ status: 0 });
  expect(project.compile({ skipLibCheck: true }, "typescript-7")).toBe("");
  const planes = [
    [[4, 2], 1],
    [[2, 12], 1],
    [[2, 3], 2],
    [[2, 2], 4],
    [[2, 2], 12],
  ];
  expect(JSON.parse(project.node("build/main.js").output)).toEqual([9, ...planes.map((it) => [...it, true, false])]);
});

test("empty axes", () => {
  const a = Array2D.zeros([0, 4]);
  expect(rearrange(a, "(h p) w -> h (w p)", { p: 2 }).shape).toEqual([0, 8]);
  expect(repeatAxes(arange(2), "w -> w n", { n: 0 }).shape).toEqual([2, 0]);
  expect(reduce(a, "h (w 2) -> w", "prod").toNested()).toEqual([1, 1]);
  expect(reduce(a, "h w -> h", "max").shape).toEqual([0]);
  expect(einsum("i,jk->i", Array1D.from([Infinity]), a).toNested()).toEqual([0]);
  expect(einsum("i", Array1D.zeros([0], { dtype: "int64" })).dtype).toBe("int64");
  expect(einsum("i->", Array1D.zeros([0], { dtype: "int64" }))).toBe(0n);
  expectError(() => reduce(a, "h w -> w", "max"), "INVALID_SHAPE", "but axis h has extent 0");
  expectError(() => rearrange(a, "(h p) w -> h p w", { p: 0 }), "SHAPE_MISMATCH", "cannot be divided by 0");
});

describe("einsum", () => {
  test("integers do not wrap, whichever way a pair is multiplied", () => {
    const a = Array2D.filled([2, 2], 200, { dtype: "uint8" });
    const firsts = ["ij,ij->ij", "ij,ij->i", "ij,jk"].map((pattern) => einsum(pattern, a, a).data[0]);
    expect(firsts).toEqual([40000, 80000, 80000]);
  });

  test("float32 is rounded only at the end", () => {
    const single = (rows) => Array2D.from(rows, { dtype: "float32" });
    const [a, ones, signs] = [
      single([
        [2 ** 24, 1],
        [0, 0],
      ]),
      single([
        [1, 1],
        [1, 0],
      ]),
      single([
        [1, 1, 1],
        [-1, -1, -1],
      ]),
    ];
    expect(einsum("ij,jk,kl", a, ones, signs).data).toEqual(Float32Array.of(1, 1, 1, 0, 0, 0));
    expect(einsum("ij,ij", a, ones)).toBe(2 ** 24 + 1);
  });

  test("long rows, and matrices, agree with sum and matmul", () => {
    const a = counting(3, 300);
    expect(einsum("ij,ij->i", a, Array2D.filled([3, 300], 1)).equals(sum(a, { axis: 1 }))).toBe(true);
    expect(einsum("ij,kj", a, a).equals(matmul(a, a.transpose()))).toBe(true);
  });

  test("plain arrays are read by index, whatever their order", () => {
    const a = Array2D.from(
      [
        [1, 2],
        [3, 4],
      ],
      { dtype: "generic", order: "fortran" },
    );
    expect(einsum("ij,j", a.flip(0), Array1D.from([1, 10])).toNested()).toEqual([43, 21]);
    expect(reduce(a, "i j -> i", "sum").toNested()).toEqual([3, 7]);
  });

  test("the order of products avoids what no memory could hold", () => {
    const n = 2 ** 18;
    const [tall, long] = [Array2D.filled([n, 2], 1), Array1D.filled([n], 1)];
    expect(einsum("ij,kj,k->i", tall, tall, long).get(n - 1)).toBe(2 * n);
    expect(einsum("i,k,ij,kj->", long, long, tall, tall)).toBe(2 * n * n);
    expect(einsum("i,j->", long, long)).toBe(n * n);
  });

  test("refuses what it cannot multiply", () => {
    const [a, longs] = [counting(2, 3), Array1D.zeros([3], { dtype: "uint64" })];
    expectError(() => einsum("ij,jk", a, a), "SHAPE_MISMATCH", "axis j has extent 3 in operand 0, but 2 in operand 1");
    expectError(() => einsum("ii", a), "SHAPE_MISMATCH", "axis i has the extents 2 and 3 in operand 0");
    expectError(() => einsum("...,...", a, arange(2)), "SHAPE_MISMATCH", "axis ... has extent 3 in operand 0, but 2");
    expectError(() => einsum("ij,j", a, longs), "DTYPE_MISMATCH");
    expectError(() => einsum("i,", longs, -1n), "TOO_LARGE", "-1n is outside dtype uint64");
    expectError(() => einsum("i", Array1D.zeros([1], { dtype: "bool" })), "UNSUPPORTED_DTYPE", "einsum does not take");
    expectError(() => einsum("i", [1, 2]), "INVALID_ARGUMENT", "expected an array or a view");
    expectError(() => einsum(a, a), "INVALID_ARGUMENT", "expected a pattern as text");
  });
});

describe("operands that are worked a block at a time", () => {
  /** Small whole numbers, which add up exactly in any order, in a view whose axes do not join. */
  const scattered = (shape, dtype, seed) => {
    const random = createRandom(seed);
    const a = toShape(Array1D.zeros([count(shape)], { dtype }), shape);
    const element = dtype.endsWith("int64") ? BigInt : Number;
    for (let n = 0; n < a.size; n++) a.storage[n] = element(random.between(0, 9));
    return a.flip(a.rank - 1);
  };

  /** Goes through every index of every letter, and gives the result in C order. */
  function byDefinition(inputs, output, extents, operands) {
    const letters = Object.keys(extents);
    const totals = new Float64Array(count([...output].map((letter) => extents[letter])));
    const steps = letters.map((letter) => [
      output.includes(letter) ? count([...output.split(letter)[1]].map((it) => extents[it])) : 0,
      ...operands.map(({ strides }, n) => strides[inputs[n].indexOf(letter)] ?? 0),
    ]);
    const storages = operands.map(({ storage }) => Float64Array.from(storage, Number));
    const at = [0, ...operands.map(({ offset }) => offset)];
    const visit = (depth) => {
      if (depth === letters.length) {
        let term = 1;
        for (let n = 0; n < storages.length; n++) term *= storages[n][at[n + 1]];
        totals[at[0]] += term;
        return;
      }
      const [extent, step] = [extents[letters[depth]], steps[depth]];
      for (let i = 0; i < extent; i++) {
        visit(depth + 1);
        for (let n = 0; n < at.length; n++) at[n] += step[n];
      }
      for (let n = 0; n < at.length; n++) at[n] -= extent * step[n];
    };
    visit(0);
    return totals;
  }

  // The extents are odd, so the last block of an axis is short.
  test.each([
    ["zyx,zyx->z", { z: 67, y: 45, x: 51 }, "uint8"],
    ["zyx,zyx->x", { z: 67, y: 45, x: 51 }, "float32"],
    ["zyx,zyx->z", { z: 3, y: 301, x: 303 }, "int64"],
    ["zyx,zyx->yz", { z: 201, y: 203, x: 5 }, "float32"],
    ["zyx,xyz->", { z: 67, y: 45, x: 51 }, "float32"],
    ["zyx,zyx->xyz", { z: 67, y: 45, x: 51 }, "int16"],
    ["zyx,ky->xkz", { z: 201, y: 3, x: 203, k: 5 }, "float32"],
    ["ky,zyx->zkx", { z: 201, y: 3, x: 203, k: 5 }, "uint64"],
    ["iyx,kyx->ki", { i: 3, k: 5, y: 201, x: 203 }, "float64"],
    ["abj,jcd->dacb", { a: 21, b: 23, j: 3, c: 25, d: 19 }, "float64"],
    ["bhij,bhjk->bhik", { b: 51, h: 53, i: 5, j: 7, k: 3 }, "uint8"],
    ["zyx->xy", { z: 3, y: 301, x: 303 }, "float32"],
    ["zyx->z", { z: 3, y: 301, x: 303 }, "int64"],
    ["zyx,zy->z", { z: 201, y: 203, x: 5 }, "uint8"],
    ["zyx,zyx,zyx->y", { z: 67, y: 45, x: 51 }, "float32"],
    ["ij,jk,j->ki", { i: 3, j: 40001, k: 5 }, "int16"],
  ])("einsum of %s at %o in %s", (pattern, extents, dtype) => {
    const [inputs, output] = [pattern.split("->")[0].split(","), pattern.split("->")[1]];
    const shapeOf = (letters) => [...letters].map((letter) => extents[letter]);
    const operands = inputs.map((letters, n) => scattered(shapeOf(letters), dtype, n + 1));
    const expected = byDefinition(inputs, output, extents, operands);
    const result = einsum(pattern, ...operands);
    if (output === "") return expect(result).toBe(expected[0]);
    expect([result.shape, result.dtype]).toEqual([shapeOf(output), /64|float/.test(dtype) ? dtype : "float64"]);
    expect(expected.findIndex((value, n) => value !== Number(result.data[n]))).toBe(-1);
  });

  test("float32 is not rounded between blocks", () => {
    const [a, ones] = [0, 1].map((value) => Array3D.filled([2, 601, 603], value, { dtype: "float32" }).flip(2));
    a.set(1, 0, 0, 2 ** 24);
    a.set(1, 0, 1, 1);
    a.set(1, 300, 0, 1);
    a.set(1, 600, 602, -(2 ** 24));
    const results = [einsum("zyx,zyx->z", a, ones), einsum("zyx->z", a), einsum("zyx,zyx,zyx->z", ones, a, ones)];
    for (const result of results) expect(result.data).toEqual(Float32Array.of(0, 2));
  });

  test.each(["sum", "mean", "max"])("reduce by %s over few channels", (name) => {
    const a = scattered([302, 306, 3], "uint8", 1);
    const reduction = { sum, mean, max }[name];
    const pooled = reduction(toShape(a, [151, 2, 153, 2, 3]), { axis: [1, 3] });
    const result = reduce(a, "(h 2) (w 2) c -> c h w", name);
    expect([result.dtype, result.equals(pooled.transpose(2, 0, 1))]).toEqual([pooled.dtype, true]);
    const tall = scattered([40001, 2, 3], "uint8", 2).flip(0);
    expect(reduce(tall, "h w c -> c", name).data).toEqual(reduction(tall, { axis: [0, 1] }).data);
  });
});

test("extents that do not fit name their axis", () => {
  const a = counting(5, 2);
  const split = (extents) => () => rearrange(a, "(h p) w -> h p w", extents);
  expectError(split({ p: 2 }), "SHAPE_MISMATCH", "axis (h p) has extent 5, which cannot be divided by 2");
  expectError(split({ h: 2, p: 2 }), "SHAPE_MISMATCH", "axis (h p) has extent 5, which is not 4");
  expectError(split({ p: 1, w: 3 }), "SHAPE_MISMATCH", "axis w has extent 2, which is not 3");
  expectError(() => rearrange(a, "h 1 -> h"), "SHAPE_MISMATCH", "axis 1 has extent 2, which is not 1");
  for (const p of [-1, 2.5, "5", NaN, null]) expectError(split({ p }), "INVALID_SHAPE", "the extent of axis p must be");
  for (const extents of [5, null, [5], new Map([["p", 5]])]) expectError(split(extents), "INVALID_ARGUMENT", "by name");
});

test("other bad arguments", () => {
  const a = arange(2);
  expectError(() => rearrange([], "n -> n"), "INVALID_ARGUMENT", "a list of one array or more");
  expectError(() => rearrange([a, arange(3)], "n w -> w n"), "SHAPE_MISMATCH", "shape [3], of array 1, with [2]");
  expectError(() => rearrange([a, counting(1, 2)], "... -> ..."), "RANK_MISMATCH");
  expectError(() => rearrange([1, 2], "w -> w"), "INVALID_ARGUMENT", "expected an array or a view");
  expectError(() => rearrange(a, "w\u001b -> w"), "INVALID_ARGUMENT", "w\\u001b is neither");
  for (const name of ["product", "toString", undefined])
    expectError(() => reduce(a, "w ->", name), "INVALID_ARGUMENT", "one of sum, mean, min, max, prod, any, all");
  expectError(() => repeatAxes(a, "w -> (w n)", { n: 2 ** 40 }), "TOO_LARGE");
});

test("a mistake shows before a list is stacked or an operand converted", () => {
  // A copy of these would be refused as too large.
  const huge = broadcastTo(arange(1), [2 ** 20, 2 ** 20]);
  const plain = broadcastTo(Array1D.filled([1], "text", { dtype: "generic" }), [2, 2]);
  expectError(() => rearrange([huge, huge], "n (h p) w -> n h p w", { p: 3 }), "SHAPE_MISMATCH");
  expectError(() => reduce([huge, huge], "n h w -> n", "median"), "INVALID_ARGUMENT", "reduction");
  expectError(() => einsum("ij,jk", plain, huge), "SHAPE_MISMATCH");
});

test("an axis may be named as a member of every object is", () => {
  expect(rearrange(arange(6), "(constructor p) -> p constructor", { p: 2 }).shape).toEqual([2, 3]);
});

test("patterns stay right when there are more than are remembered", () => {
  const a = Array4D.zeros([1, 1, 1, 2]);
  const sizes = [...upTo(600), ...upTo(600)].map((n) => repeatAxes(a, `... -> ... ${n + 1}`).size);
  expect(sizes).toEqual([...upTo(600), ...upTo(600)].map((n) => 2 * n + 2));
});
