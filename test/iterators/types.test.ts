import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEditor } from "../support/editor.ts";
import { COMPILERS, createProject, STRICTEST, TYPE_CHECKERS } from "../support/project.ts";

test.each(TYPE_CHECKERS)("on %s, the types of cursors are exact, and mistakes are refused", async (checker) => {
  const file = "src/iterators.test-d.ts";
  const project = createProject({ [file]: readFileSync(new URL("iterators.test-d.ts", import.meta.url), "utf8") });
  expect(await project.checkTypes([file], checker, STRICTEST)).toBe("");
});

const LIBRARY = `import type { ReadonlyView2D, View2D } from "rankwise";
  import * as it from "rankwise/iterators";
  import { Array2D, Plate } from "./arrays/index.js";

  export const backward = <T>(table: View2D<T>) => it.reverse(table);
  export const truthy = <T>(table: ReadonlyView2D<T>) => it.filter(it.elements(table), Boolean);
  export const member = <T, K extends keyof T>(items: T[], key: K) => it.projection(items, key);
  export const evens = <T>(items: it.WritableRandomAccessSource<T>) =>
    it.adapt(items, { length: (n) => Math.ceil(n / 2), position: (n) => 2 * n });
  export const sink = <T>(items: T[]) => it.functionOutput((item: T) => items.push(item));
  export const { copy, sortRange, projection, adapt } = it;

  const table = Array2D.from([[3, 1], [1, 2], [2, 0]], { dtype: "float32" });
  export const row = it.cursor(table);
  it.sortRange(table);
  const plate = Plate.zeros({ y: 3 });
  export const line = it.cursor(plate);
  it.elements(plate).value = 7;
  it.sortRange(plate);
  line.advance(line.remaining - 1);
  const axes: readonly [string] = line.value.axes;
  console.log(JSON.stringify([table.toNested(), axes, it.elements(line.value).value]));`;

test.each(COMPILERS)("on %s, a library over generated arrays builds its declarations and runs", (compiler) => {
  const arrays = {
    Plate: {
      dtype: "float32",
      axes: [
        { name: "y", base: -1 },
        { name: "x", extent: 64 },
      ],
    },
  };
  const config = JSON.stringify({ out: "src/arrays", ranks: [3], dtypes: ["float32"], arrays });
  const project = createProject({ "src/library.ts": LIBRARY, "rankwise.config.json": config });
  expect(project.rankwise("generate").status).toBe(0);
  expect(project.compile({ ...STRICTEST, skipLibCheck: true }, compiler)).toBe("");
  expect(project.read("build/library.d.ts")).toContain(
    "evens: <T>(items: it.WritableRandomAccessSource<T>) => it.Cursor<T>;",
  );
  expect(project.node("build/library.js").output).toBe('[[[1,2],[2,0],[3,1]],["x"],7]\n');
});

test("hovers are short, keys complete, and a cursor offers only what it can do", () => {
  const editor = createEditor(
    createProject().folder,
    `import { Array2D } from "rankwise";
    import { adapt, copy, cursor, elements, filter, projection, reverse, sortRange } from "rankwise/iterators";
    const m = Array2D.zeros([2, 2]);`,
  );
  const typeOf = (code) => editor.hover(`const |c = ${code};`).type;
  expect(typeOf("reverse(cursor(m))")).toBe("const c: Cursor<View1D<number, Float64Array<ArrayBuffer>>>");
  expect(typeOf("filter(elements(m), Boolean)")).toBe("const c: BidirectionalCursor<number>");
  expect(typeOf("adapt(m, { read: (base) => base.value.size })")).toBe("const c: ReadonlyCursor<number>");
  expect(editor.completions('projection([{ x: 1, y: 2 }], "|")')).toEqual(["x", "y"]);
  expect(editor.completions("adapt(m, { | })")).toEqual(["keep", "length", "position", "read", "write"]);
  const [all, stepwise] = ["cursor(m).|", "filter(m, Boolean).|"].map(editor.completions);
  expect(all.filter((name) => !stepwise.includes(name))).toEqual(["advance", "distanceTo", "remaining"]);
  expect(editor.errors("elements(m.asReadonly()).value = 1;")).toBe(
    "Cannot assign to 'value' because it is a read-only property.",
  );
  expect(editor.errors("sortRange(m.asReadonly());")).toContain("the items must be writable");
  expect(editor.errors("copy(m, m.asReadonly());")).toContain("the target must be writable");
});
