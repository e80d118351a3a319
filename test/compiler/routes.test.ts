// Code that tempts a compiler to differ from its source, by both routes: in place, and through `generate`.
import { Array2D, lastBackend } from "rankwise";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { compile, crossCheck, dense } from "../kernels/harness.ts";
import { IS_FULL } from "../support/mode.ts";
import { EACH, testTable } from "./table.ts";

const terms = (count, make, between) => Array.from({ length: count }, (_, n) => make(n)).join(between);
const LONG_EXPRESSION = `${EACH} out.set(i, j, ${terms(1200, (n) => `a.get(i, j) * ${n}`, " + ")});`;
const LONG_BODY = `${EACH} { let v = a.get(i, j);\n${terms(500, (n) => `v = v * 0.5 + ${n};`, "\n")}\nout.set(i, j, v); }`;
const FIND = `function find(g: Grid, i: number, wanted: number) {
  for (let j = 0; j < g.shape[1]; j++) if (g.get(i, j) === wanted) return j; }`;
const BITS = "const TINY = 5e-324, ZERO = -0, TABLE = [-0, 0.1 + 0.2, 1e21, -Infinity, NaN, 2 ** 53 + 2] as const;";

describe("in place", () => {
  testTable(
    {
      webassembly: {
        "an object `as const` that is changed later": `const settings = { gravity: 10 } as const, TABLE = [1, 2] as const;
          function fall(g: Grid) { const [h, w] = g.shape;
            ${EACH} g.set(i, j, g.get(i, j) * settings.gravity + TABLE[1]); }
          ---
          fall(a); Object.assign(settings, { gravity: 2 }); Object.assign(TABLE, [3, 4]); fall(out);`,
        "a periodic stencil": `${EACH} out.set(i, j, a.get((i + h - 1) % h, j));`,
        "a method that calls a function with a loop": `function twice(g: Grid) { const [h, w] = g.shape;
            ${EACH} g.set(i, j, 2 * g.get(i, j)); }
          twice.factor = 2;
          export { twice as delete };
          class Image { brighten(g: Grid) { twice(g); return twice.factor; } }
          ---
          return new Image().brighten(a);`,
      },
      compiled: {
        "constants and tables keep their bits": `${BITS}
          ---
          ${EACH} { out.set(i, j, TABLE[j % 6]); a.set(i, j, j & 1 ? TINY : ZERO); }`,
        "an imported constant has the running module's value": `import * as platform from "./platform.js";
          import { SCALE } from "./platform.js";
          ---
          ${EACH} out.set(i, j, SCALE + platform.SCALE);`,
        "a helper that may return nothing": `${FIND}
          ---
          const found: unknown[] = [];
          for (let i = 0; i < h; i++) { const at = find(a, i, 7); found.push(at); out.set(i, 0, at ?? -1); }
          return [found, find(a, 0, 37), find(a, 0, -1)];`,
      },
      either: { "an expression of 1,200 terms": LONG_EXPRESSION, "a loop of 500 statements": LONG_BODY },
      untouched: {
        "a function with no loop": `const sample = (g: Grid, x: number) => g.get(0, Math.floor(x)) * (x % 1);
          ---
          return sample(a, 2.5);`,
      },
    },
    { "platform.ts": "export const SCALE = 1 as number as 2;" },
  );
});

describe("through generate", () => {
  const kernel = (name, body) => `export function ${name}(out: Grid, a: Grid) { const [h, w] = a.shape;\n${body} }`;
  const HEAD = `import type { View2D } from "rankwise"; type Grid = View2D<number, Float64Array>;`;
  const grids = [dense("float64", [60, 70]), dense("float64", [60, 70])];
  let modules;
  beforeAll(async () => {
    const code = `${HEAD} import { SCALE } from "#platform";
      export const settings = { gravity: 10 } as const;
      ${BITS}
      export ${FIND}
      ${kernel("fall", `${EACH} out.set(i, j, a.get(i, j) * settings.gravity);`)}
      ${kernel("bits", `${EACH} { out.set(i, j, TABLE[j % 6]); a.set(i, j, j & 1 ? TINY : ZERO); }`)}
      ${kernel("scale", `${EACH} out.set(i, j, SCALE);`)}
      ${kernel("blur", `${EACH} out.set(i, j, a.get((i + h - 1) % h, j) * blur.radius);`)}
      blur.radius = 1;
      ${kernel("search", "for (let i = 0; i < h; i++) out.set(i, 0, find(a, i, 7) ?? -1);")}
      ${kernel("remove", `${EACH} out.set(i, j, 0);`).replace("export ", "")}
      export { remove as delete, remove as "two words" };
      export const sample = (g: Grid, x: number) => g.get(0, Math.floor(x)) * (x % 1);`;
    const platforms = { node: "./src/node.ts", default: "./src/other.ts" };
    modules = await compile(
      code,
      {},
      {
        "package.json": { type: "module", imports: { "#platform": platforms } },
        "src/node.ts": "export const SCALE = 1;",
        "src/other.ts": "export const SCALE = 2;",
      },
    );
  });
  afterAll(() => modules.project.remove());

  test.each(["fall", "bits", "scale", "blur", "search", "delete", "two words"])(
    "%s runs compiled, as its source does",
    (name) => {
      expect(crossCheck(modules, name, grids).forbidden).toBe("javascript");
    },
  );

  test("an object `as const` is read at the time of the call", () => {
    const [out, a] = [Array2D.zeros([2, 2]), Array2D.filled([2, 2], 1)];
    Object.assign(modules.compiled.settings, { gravity: 2 });
    onTestFinished(() => void Object.assign(modules.compiled.settings, { gravity: 10 }));
    modules.compiled.fall(out, a);
    expect([out.get(1, 1), lastBackend()]).toEqual([2, "javascript"]);
  });

  test("a function keeps its properties", () => expect(modules.compiled.blur.radius).toBe(1));

  test("a function may return an index or nothing", () => {
    const a = Array2D.from([[5, 6, 7]]);
    expect([7, 8].map((wanted) => modules.compiled.find(a, 0, wanted))).toEqual([2, undefined]);
  });

  test("a function with no loop is the source's own", () => {
    expect(modules.project.read("src/arrays/kernels/test.ts")).not.toContain("sample");
    expect(modules.compiled.sample(Array2D.from([[5, 6, 7]]), 1.5)).toBe(3);
  });

  test.runIf(IS_FULL)("very long code is compiled, or left with a reason", async () => {
    const long = await compile(`${HEAD}\n${kernel("sum", LONG_EXPRESSION)}\n${kernel("steps", LONG_BODY)}`);
    onTestFinished(long.project.remove);
    expect(JSON.stringify(long.reports)).not.toContain("compiler failed");
    for (const name of ["sum", "steps"])
      expect(crossCheck(long, name, [dense("float64", [3, 9]), dense("float64", [3, 9])]).outcome).toBe(
        "returns undefined",
      );
  });

  test("a method that calls a compiled function is named, with the plug-in as the way out", async () => {
    const { project } = await compile(`${HEAD}\n${kernel("clear", `${EACH} out.set(i, j, 0);`)}
      export class Image { wipe(g: Grid) { clear(g, g); } }`);
    onTestFinished(project.remove);
    project.write("rankwise.config.json", {
      out: "src/arrays",
      ranks: [1],
      dtypes: ["float64"],
      kernels: ["src/*.kernel.ts"],
    });
    expect(project.rankwise("generate").output).toMatch(/wipe.*plug-in/);
  });
});
