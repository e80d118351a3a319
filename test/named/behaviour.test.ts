import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { Array2D, Array3D, indices, range, sharedMemory } from "rankwise";
import { generate } from "rankwise/generator";
import { readNpy, writeNpy } from "rankwise/npy";
import { beforeAll, expect, test } from "vitest";
import { arrayClass, expectError, holds, listOf, valueOf } from "../support/arrays.ts";
import { createProject } from "../support/project.ts";
import { CONFIG, HOSTILE } from "./config.ts";

let project;
let classes;
const picture = () => classes.Image.generate({ y: 2, x: 3 }, (y, x, channel) => 100 * y + 10 * x + channel);

beforeAll(async () => {
  project = createProject({}, { kept: true });
  await generate(CONFIG, { root: project.folder });
  classes = await import(pathToFileURL(project.path("src/arrays/index.ts")));
  return project.remove;
});

test.each(["Image", "Chunk", "Mixed", "Solid", "Signal", "B", "T", "Hostile"])(
  "the folded accessors of %s agree with the general ones",
  (name) => {
    const { axes, dtype, order = "c" } = CONFIG.arrays[name];
    const open = axes.filter((axis) => axis.extent === undefined && !axis.labels);
    const sizes = open.length > 0 ? [Object.fromEntries(open.map((axis, n) => [axis.name, 2 + n]))] : [];
    let next = 0;
    const named = classes[name].generate(...sizes, () => valueOf(dtype, next++));
    const plain = arrayClass(axes.length).wrap(named.data, named.extents, { dtype, order });
    expect([named.strides, named.bases, named instanceof classes[name]]).toEqual([
      plain.strides,
      axes.map(({ base = 0 }) => base),
      true,
    ]);
    for (const [index, value] of plain.entries()) {
      if (named.get(...index) !== value || named.getUnchecked(...index) !== value)
        expect.fail(`wrong element at ${index}`);
    }
    holds(
      [listOf(fc.nat(), axes.length), fc.nat(axes.length - 1), fc.constantFrom("set", "setUnchecked")],
      (picks, axis, method) => {
        const index = picks.map((pick, n) => named.bases[n] + (pick % named.shape[n]));
        const value = valueOf(dtype, next++);
        named[method](...index, value);
        expect(plain.get(...index)).toBe(value);
        for (const bad of [
          named.bases[axis] - 1,
          named.bases[axis] + named.shape[axis],
          index[axis] + 0.5,
          index[axis] + 2 ** 32,
          NaN,
          undefined,
        ]) {
          const message = `index ${bad} on axis ${axes[axis].name} is`;
          expectError(() => named.get(...index.with(axis, bad)), "INDEX_OUT_OF_BOUNDS", message);
          expectError(() => named.set(...index.with(axis, bad), value), "INDEX_OUT_OF_BOUNDS", message);
        }
      },
      40,
    );
  },
);

test("select takes indices, labels and ranges, and shares the elements", () => {
  const image = picture();
  const green = image.select({ channel: "g", x: range(1, 3) });
  expect([green.axes, green.sizes, green.toNested()]).toEqual([
    ["y", "x"],
    { y: 2, x: 2 },
    [
      [11, 21],
      [111, 121],
    ],
  ]);
  green.set(1, 0, 7);
  expect([image.select({ y: 1, x: 1, channel: "g" }), image.select({}).shape]).toEqual([7, [2, 3, 4]]);
  expect(image.transpose().sub(2).select({ x: 1 }).toNested()).toEqual([12, 112]);
  expect(image.sub(1).flip("x").clone().select({ channel: "a" }).toNested()).toEqual([123, 113, 103]);
});

test("an axis that select leaves out keeps its base, and a range starts at 0", () => {
  const chunk = classes.Chunk.generate((x, y) => 1000 + 10 * x + y);
  expect([...chunk.select({ y: 5 }).along("x")].slice(0, 2)).toEqual([-1, 0]);
  expect([chunk.select({ y: 5 }).get(-1), chunk.select({ y: 5, x: range() }).get(0)]).toEqual([995, 995]);
});

test("names survive views and copies, in printing too", () => {
  const image = picture();
  expect(image.slice(range(), 1, range()).axes).toEqual(["y", "channel"]);
  expect(image[indices[0][range][range]].axes).toEqual(["x", "channel"]);
  expect([...image].map((row) => row.axes[0])).toEqual(["x", "x"]);
  expect(image.transpose("channel", 0, "x").sizes).toEqual({ channel: 4, y: 2, x: 3 });
  expect(String(image)).toMatch(/^Image\(y, x, channel\) uint8 \[2, 3, 4\]/);
  expect(String(image[0])).toMatch(/^NamedView2D\(x, channel\) uint8/);
  for (const copy of [
    image.clone({ order: "fortran" }),
    image.reindex(0),
    image.flip(0).flip("y"),
    image.reshape([2, 3, 4]),
  ]) {
    expect([copy instanceof classes.Image, copy.equals(image), copy.get(1, 2, 3)]).toEqual([false, true, 123]);
  }
  expect(image.clone({ allocator: sharedMemory })).toBeInstanceOf(classes.Image);
});

test("errors name the axis", () => {
  const { Image, Chunk } = classes;
  const image = picture();
  const cases = [
    [() => image.transpose().get(0, 9, 0), "INDEX_OUT_OF_BOUNDS", "index 9 on axis x is outside [0, 3)"],
    [() => image.select({ x: range(0, 4) }), "RANGE_OUT_OF_BOUNDS", "on axis x"],
    [
      () => image.select({ channel: "k" }),
      "INDEX_OUT_OF_BOUNDS",
      'label "k" on axis channel is not one of ["r", "g", "b", "a"]',
    ],
    [() => image.flip(2).select({ channel: "r" }), "INDEX_OUT_OF_BOUNDS", "no labels"],
    [() => image.select({ channel: range(1, 3) }).select({ channel: "g" }), "INDEX_OUT_OF_BOUNDS", "no labels"],
    [() => image[0].select({ y: 0 }), "INVALID_AXIS", 'axis "y" is not one of x, channel'],
    [() => image.select({ x: null }), "INVALID_ARGUMENT", "null"],
    [() => image.along("z"), "INVALID_AXIS", '"z"'],
    [() => image.transpose("y", "y", "x"), "INVALID_AXIS", "once"],
    [() => Image.zeros({ y: 1 }), "INVALID_SHAPE", "on axis x, got undefined"],
    [() => Image.zeros([1, 1, 4]), "INVALID_ARGUMENT", "by axis name"],
    [() => Image.zeros({ y: 1, x: 1, z: 1 }), "INVALID_AXIS", '"z"'],
    [() => Image.zeros({ y: 1, x: 1, channel: 3 }), "SHAPE_MISMATCH", "Image has extent 4 on axis channel, got 3"],
    [() => Image.from([[[1, 2, 3]]]), "SHAPE_MISMATCH", "on axis channel, got 3"],
    [() => Chunk.from(Array2D.zeros([256, 18])), "SHAPE_MISMATCH", "on axis x, got 256"],
    [() => Chunk.wrap(new Uint16Array(5)), "SHAPE_MISMATCH", "got 5"],
    [() => Chunk.wrap(new Int16Array(18 * 256)), "DTYPE_MISMATCH", "int16"],
    [
      () => readNpy(writeNpy(Array3D.zeros([1, 1, 3], { dtype: "uint8" })), Image),
      "SHAPE_MISMATCH",
      "on axis channel, got 3",
    ],
    [() => readNpy(writeNpy(Array3D.zeros([1, 1, 4])), Image), "DTYPE_MISMATCH", "holds float64"],
  ];
  for (const [action, code, message] of cases) expectError(action, code, message);
});

test("from, wrap and readNpy give the declared layout", () => {
  const { Chunk, Image } = classes;
  const source = Array2D.generate([18, 256], (x, y) => x * 256 + y, { dtype: "uint16" });
  const fortran = writeNpy(source.clone({ order: "fortran" }));
  for (const chunk of [
    Chunk.from(source),
    Chunk.from(source.toNested()),
    readNpy(writeNpy(source), Chunk),
    readNpy(fortran, Chunk),
  ]) {
    expect([chunk instanceof Chunk, chunk.order, chunk.get(-1, 3), chunk.get(16, 0)]).toEqual([
      true,
      "fortran",
      3,
      17 * 256,
    ]);
  }
  expect(readNpy(fortran, Chunk).data.buffer).toBe(fortran.buffer);
  const image = picture();
  expect(Image.wrap(image.data, image.sizes).data).toBe(image.data);
});

test("labels stay text, whatever they hold", () => {
  const { Hostile } = classes;
  const array = Hostile.generate((kind) => kind + 1);
  expect(HOSTILE.map((label) => array.select({ kind: label }))).toEqual(HOSTILE.map((_, n) => n));
  expect(HOSTILE.map((label) => Hostile.kind[label])).toEqual(HOSTILE.map((_, n) => n - 1));
});

test("the output is stable, and an array's file goes with it", async () => {
  expect((await generate(CONFIG, { root: project.folder, check: true })).changed).toEqual([]);
  const arrays = { ...CONFIG.arrays };
  delete arrays.Chunk;
  expect((await generate({ ...CONFIG, arrays }, { root: project.folder, check: true })).removed).toEqual([
    "named/Chunk.ts",
  ]);
});

const axes = (...list) => ({ A: { dtype: "uint8", axes: list } });
const named = (...names) => Object.fromEntries(names.map((name) => [name, axes({ name: "x" }).A]));

test.each([
  [named("my-image"), "is not an identifier"],
  [named("../up"), "is not an identifier"],
  [named("class"), "reserved word"],
  [named("number"), "cannot name a type"],
  [named("Array3D"), "collides with an export"],
  [named("range"), "collides with an export"],
  [named("runtime"), "generated code uses"],
  [named("Image", "image"), 'repeats "Image"'],
  [axes({ name: "x" }, { name: "x" }), 'arrays.A.axes[1].name: the axis name "x" is repeated'],
  [axes({ name: "a b" }), "is not an identifier"],
  [axes({ name: "__proto__" }), "every object has"],
  [axes({ name: "zeros", labels: ["a"] }), "a member of the class"],
  [axes({ name: "x", labels: ["a", "a"] }), 'the label "a" is repeated'],
  [axes({ name: "x", labels: ["a"], extent: 2 }), "the extent is 2, but there are 1 labels"],
  [axes({ name: "x", size: 2 }), 'unknown key "size"'],
  [axes({ name: "x", extent: -1 }), "-1 is outside 0 to"],
  [axes(), "must not be empty"],
  [{ A: { ...named("A").A, order: "fortan" } }, 'Did you mean "fortran"?'],
  [{ A: { ...named("A").A, order: { ordering: [1], ascending: [true] } } }, "each of 0 to 0 once"],
])("a bad declaration is refused with its reason: %#", async (arrays, message) => {
  await expect(generate({ out: "refused", arrays }, { root: project.folder })).rejects.toThrow(message);
});

test("rest and fromEnd keep the names, and newAxis gives a plain view", () => {
  const { fromEnd, newAxis, rest } = classes;
  const last = picture().slice(rest, fromEnd(1));
  expect([last.axes, last.at([1, 2])]).toEqual([["y", "x"], 123]);
  expect(
    picture()
      .select({ x: fromEnd(1), y: range(fromEnd(1), 2) })
      .toNested(),
  ).toEqual([[120, 121, 122, 123]]);
  const raised = picture()[indices(0, newAxis, rest)];
  expect([raised.shape, raised.axes]).toEqual([[1, 3, 4], undefined]);
  expect(() => picture().select({ x: rest })).toThrow("an index, a label or a range");
});
