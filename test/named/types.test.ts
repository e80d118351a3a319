import { readFileSync } from "node:fs";
import { generate } from "rankwise/generator";
import { beforeAll, expect, test } from "vitest";
import { createEditor } from "../support/editor.ts";
import { createProject, STRICTEST, TYPE_CHECKERS } from "../support/project.ts";
import { CONFIG } from "./config.ts";

let project;
let editor;

beforeAll(async () => {
  const files = { "src/named.test-d.ts": readFileSync(new URL("named.test-d.ts", import.meta.url), "utf8") };
  project = createProject(files, { kept: true });
  await generate(CONFIG, { root: project.folder });
  const prelude = `import { Chunk, Hostile, Image, range } from "./src/arrays/index.js";
    const image = Image.zeros({ y: 480, x: 640 });
    const red = image.select({ channel: "r" });`;
  editor = createEditor(project.folder, prelude);
  return project.remove;
});

test.each(TYPE_CHECKERS)("%s finds every claim true, and the classes compile", async (checker) => {
  const lenient = { noUncheckedIndexedAccess: false, noUnusedLocals: false };
  expect(await project.checkTypes(["src/named.test-d.ts"], checker, { ...STRICTEST, ...lenient })).toBe("");
});

test("the classes compile under the strictest flags", () => {
  expect(project.compile({ ...STRICTEST, stripInternal: true }, undefined, ["src/arrays"])).toBe("");
});

test("axis names and labels complete", () => {
  expect(editor.completions("image.select({ | })")).toEqual(["channel", "x", "y"]);
  expect(editor.completions("image.select({ x: 1, | })")).toEqual(["channel", "y"]);
  expect(editor.completions("red.select({ | })")).toEqual(["x", "y"]);
  expect(editor.completions('image.select({ channel: "|" })')).toEqual(["a", "b", "g", "r"]);
  expect(editor.completions('red.along("|")')).toEqual(["x", "y"]);
  expect(editor.completions('red.transpose("|")')).toEqual(["x", "y"]);
  expect(editor.completions("Image.zeros({ | })")).toEqual(["x", "y"]);
  expect(editor.completions("Image.channel.|")).toEqual(["a", "b", "g", "r"]);
  const plain = editor.completions("red.reindex(0).clone().reshape([1, 1]).|");
  expect(editor.completions("image.|").filter((name) => !plain.includes(name))).toEqual([
    "along",
    "axes",
    "select",
    "sizes",
  ]);
});

test("hovers name the axes, and give the description", () => {
  expect(editor.hover("image.g|et(1, 2, 3)").type).toMatch(
    /\(y: Index<"y">, x: Index<"x">, channel: Index<"channel">\): number/,
  );
  expect(editor.hover("red.transpose().s|et(1, 2, 3)").type).toMatch(
    /\(i: Index<"x">, j: Index<"y">, value: number\): void/,
  );
  expect(editor.hover("|red").type).toContain('NamedView2D<["y", "x"], number');
  expect(editor.hover("|Image").text).toContain("A picture, row by row.");
  expect(editor.hover("|Hostile")).toMatchObject({ text: expect.stringContaining("throw 2"), tags: [] });
});

test("mistakes read as sentences", () => {
  expect(editor.errors("Chunk.zeros().get(17, 0);")).toContain("x is -1 to 16");
  expect(editor.errors('for (const x of image.along("x")) image.get(x, 0, 0);')).toContain(
    "this is the axis y, but the index is on x",
  );
  expect(editor.errors("red.select({ y: 0, channel: 0 });")).toContain("this view has no axis channel");
});
