// Compiled code is the code that the bundler would have run.
import { symlinkSync } from "node:fs";
import { build } from "esbuild";
import rankwise from "rankwise/esbuild";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { createProject } from "../support/project.ts";
import { BUILDERS, gain, GRID, step, SWEEP, sweep } from "./sweep.ts";

// Under Vitest, the plug-in inlines no helper of another file.
beforeEach(() => (vi.stubEnv("VITEST", ""), () => void vi.unstubAllEnvs()));

const SERVER = `console.log("SECRET");\n${gain(2)}`;
const PATHS = { compilerOptions: { paths: { "@/*": ["./src/*"] } } };

/** What differs between the two tools. */
const TOOLS = {
  esbuild: {
    alias: (project, from, to) => ({ alias: { [from]: project.path(to) } }),
    extensions: (resolveExtensions) => ({ resolveExtensions }),
    rewriting: (project, path, change) => ({
      plugins: [
        {
          name: "other",
          setup: (it) =>
            it.onLoad({ filter: new RegExp(path) }, () => ({ contents: change(project.read(path)), loader: "ts" })),
        },
      ],
    }),
  },
  vite: {
    alias: (project, from, to) => ({ resolve: { alias: { [from]: project.path(to) } } }),
    extensions: (extensions) => ({ resolve: { extensions } }),
    rewriting: (_, path, change) => ({
      plugins: [{ name: "other", transform: (code, id) => (id.endsWith(path) ? change(code) : null) }],
    }),
  },
};

describe.each(Object.keys(TOOLS))("%s", (tool) => {
  const [run, { alias, extensions, rewriting }] = [BUILDERS[tool], TOOLS[tool]];
  const importing = (from) => step(`import { gain } from "${from}";`);

  test("an alias keeps a module out of the bundle, also once the cache has the other", async () => {
    const project = createProject({
      ...SWEEP,
      "tsconfig.json": PATHS,
      "src/gain.ts": SERVER,
      "src/stub.ts": gain(3),
      "src/step.ts": importing("@/gain"),
    });
    expect(await run(project, alias(project, "@/gain", "src/gain.ts"))).toBe("SECRET\n16 simd");
    expect(await run(project, alias(project, "@/gain", "src/stub.ts"))).toBe("24 simd");
    expect(project.read("out/main.js")).not.toContain("SECRET");
  });

  test("an alias that TypeScript does not know leads to a helper", async () => {
    const project = createProject({ ...SWEEP, "src/step.ts": importing("helpers") });
    expect(await run(project, alias(project, "helpers", "src/gain.ts"))).toBe("16 simd");
  });

  test.each([
    [
      "a helper's own import",
      'import { gain as inner } from "@/inner";\nexport const gain = (value: number) => inner(value);',
    ],
    ["a re-export", 'export * from "@/inner";'],
  ])("an alias holds on %s, though the other file is in the bundle too", async (_, text) => {
    const files = {
      "src/gain.ts": text,
      "src/inner.ts": gain(2),
      "src/stub.ts": gain(3),
      "src/step.ts": step('import "./inner.ts";\nimport { gain } from "./gain.ts";'),
    };
    const project = createProject({ ...SWEEP, "tsconfig.json": PATHS, ...files });
    expect(await run(project, alias(project, "@/inner", "src/stub.ts"))).toBe("24 simd");
  });

  test("a workspace package gives its file for browsers", async () => {
    const exports = { browser: "./stub.ts", default: "./server.ts" };
    const files = {
      "lib/package.json": { name: "lib", type: "module", exports },
      "lib/server.ts": SERVER,
      "lib/stub.ts": gain(3),
    };
    const project = createProject({ ...SWEEP, ...files, "src/step.ts": importing("lib") });
    symlinkSync(project.path("lib"), project.path("node_modules/lib"), "junction");
    expect(await run(project)).toBe("24 simd");
    expect(project.read("out/main.js")).not.toContain("SECRET");
  });

  test("the order of extensions picks the helper", async () => {
    const project = createProject({ ...SWEEP, "src/gain.web.ts": gain(3), "src/step.ts": importing("./gain") });
    expect(await run(project, extensions([".web.ts", ".ts", ".js"]))).toBe("24 simd");
  });

  test("a class that is imported only as a type stays out of the bundle", async () => {
    const project = createProject({
      ...SWEEP,
      "src/filter.ts": 'console.log("SECRET");\nexport class Filter { gain(value: number) { return value * 2; } }',
      "src/step.ts": step(
        'import type { Filter } from "./filter.ts";\nconst filter: Filter = { gain: (value) => value * 3 };',
        sweep("filter.gain(v)"),
      ),
    });
    expect(await run(project)).toBe("24 javascript");
  });

  test("a class that another file constructs is inlined", async () => {
    const project = createProject({
      ...SWEEP,
      "src/filter.ts": "export class Filter { gain(value: number) { return value * 2; } }",
      "src/step.ts": step('import type { Filter } from "./filter.ts";', sweep("filter.gain(v)")).replace(
        "): void",
        ", filter: Filter): void",
      ),
      "src/main.js": SWEEP["src/main.js"].replace(
        "console.log(measure(step))",
        'import { Filter } from "./filter.ts";\nconsole.log(measure((out, a) => step(out, a, new Filter())))',
      ),
    });
    expect(await run(project)).toBe("16 simd");
  });

  test.each([
    ["if (import.meta.env.LOUD) console.warn(v);", "8 simd"],
    ['if (process.env.MODE !== "quiet" && v < 0) { console.warn(v); }', "8 simd"],
    ["__CHECKED__ && console.assert(v > 0);", "8 simd"],
    ["if (!__CHECKED__ && v < 0) console.warn(v);", "8 javascript"],
  ])("a defined flag decides %s", async (before, expected) => {
    const project = createProject({
      ...SWEEP,
      "src/step.ts": step("declare const __CHECKED__: boolean;", sweep("v * Number(import.meta.env.GAIN)", before)),
    });
    const define = {
      __CHECKED__: "false",
      "process.env.MODE": '"quiet"',
      "import.meta.env.LOUD": "false",
      "import.meta.env.GAIN": '"1"',
    };
    const plugins = tool === "vite" ? [{ name: "other", transform: (code) => `${code}\n` }] : [];
    expect(await run(project, { define, plugins })).toBe(expected);
  });

  test("define holds in a loop, and in its helper", async () => {
    const head =
      "declare const __GAIN__: number, SETTINGS: { tone: { bias: number } };\nconst lift = (v: number) => v + SETTINGS.tone.bias;";
    const term = 'process.env.MODE === "loud" && !import.meta.env.QUIET ? lift(v * __GAIN__) : 0';
    const project = createProject({ ...SWEEP, "src/step.ts": step(head, sweep(term)) });
    const define = {
      __GAIN__: "5",
      "SETTINGS.tone.bias": "1",
      "process.env.MODE": '"loud"',
      "import.meta.env.QUIET": "false",
    };
    expect(await run(project, { define })).toBe("41 simd");
  });

  test("a helper that another plug-in rewrites is called", async () => {
    const project = createProject(SWEEP);
    expect(await run(project)).toBe("16 simd");
    expect(
      await run(
        project,
        rewriting(project, "src/gain.ts", (code) => code.replace("* 2", "* 3")),
      ),
    ).toBe("24 javascript");
    expect(
      await run(
        project,
        rewriting(project, "src/gain.ts", (code) => `${code}\nconsole.log("more");`),
      ),
    ).toBe("more\n16 simd");
  });

  test("a loop that another plug-in rewrites runs as rewritten", async () => {
    const project = createProject({ ...SWEEP, "src/step.ts": step("const RATE = 7;", sweep("v * RATE")) });
    expect(
      await run(
        project,
        rewriting(project, "src/step.ts", (code) => code.replace("RATE = 7", "RATE = 3")),
      ),
    ).toMatch(/^24 /);
  });

  test("a pragma above a file with a loop stays in force", async () => {
    const project = createProject({
      ...SWEEP,
      "src/view.tsx": `/** @jsxRuntime automatic */\n/** @jsxImportSource tags */\n${step()}console.log(<b />);`,
      "src/main.js": SWEEP["src/main.js"].replace("step.ts", "view.tsx"),
    });
    project.write("node_modules/tags/jsx-runtime.js", 'export const jsx = () => "tags";');
    project.write("node_modules/tags/package.json", {
      name: "tags",
      type: "module",
      exports: { "./*": "./jsx-runtime.js" },
    });
    const production = tool === "vite" ? { oxc: { jsx: { development: false } } } : {};
    expect(await run(project, production)).toBe("tags\n16 simd");
  });

  test("an edit of a re-export, or of an imported type, is taken in", async () => {
    const text = step('import { gain } from "./index.ts";\nimport type { Grid } from "./types.ts";').replaceAll(
      GRID,
      "Grid",
    );
    const types = (storage) => `export type Grid = import("rankwise").Array2D<number, ${storage}>;`;
    const project = createProject({
      ...SWEEP,
      "src/step.ts": text,
      "src/other.ts": gain(3),
      "src/index.ts": 'export * from "./gain.ts";',
      "src/types.ts": types("Int8Array"),
    });
    expect(await run(project)).toMatch(/^16 (source|javascript)$/);
    project.write("src/types.ts", types("Float32Array"));
    expect(await run(project)).toBe("16 simd");
    project.write("src/index.ts", 'export * from "./other.ts";');
    expect(await run(project)).toBe("24 simd");
  });

  test("the paths of a referenced tsconfig lead to a type", async () => {
    const project = createProject({
      ...SWEEP,
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
      "tsconfig.node.json": { include: ["vite.config.ts"] },
      "tsconfig.app.json": { ...PATHS, include: ["src"] },
      "src/types.ts": `export type Grid = import("rankwise").${GRID};`,
      "src/step.ts":
        'import type { Grid } from "@/types";\nexport function step(out: Grid, a: Grid) { for (let y = 0; y < 200; y++) for (let x = 0; x < 200; x++) out[y][x] = Math.sqrt(a[y][x] * 8) * a[y][x]; }',
    });
    expect(await run(project)).toBe("8 simd");
  });
});

test("esbuild's drop and dropLabels hold in a loop, and only where they are set", async () => {
  const before = 'if (x + y === 0) console.log("logged", (bias += 1));\nDEV: bias = Math.max(bias, 100);';
  const project = createProject({ ...SWEEP, "src/step.ts": step("", `let bias = 0;${sweep("v + bias", before)}`) });
  project.write("src/main.js", SWEEP["src/main.js"].replace("console.log", "globalThis.console.log"));
  expect(await BUILDERS.esbuild(project, { drop: ["console"], dropLabels: ["DEV"] })).toBe("8 simd");
  expect(await BUILDERS.esbuild(project)).toBe("logged 1\n108 javascript");
});

test("a helper across React's boundary is called, and one on the same side is inlined", async () => {
  const project = createProject({ ...SWEEP, "src/gain.ts": `"use client";\n${gain(2)}` });
  expect(await BUILDERS.esbuild(project)).toBe("16 javascript");
  project.write("src/step.ts", `"use client";\n${step()}`);
  expect(await BUILDERS.esbuild(project)).toBe("16 simd");
});

test.each([
  ["is enforced post", (transform) => ({ enforce: "post", transform })],
  ["has the order post", (handler) => ({ transform: { order: "post", handler } })],
])("under Vite, a helper that is rewritten by a plug-in that %s is called", async (_, hooksOf) => {
  const plugins = [
    { name: "late", ...hooksOf((code, id) => (id.endsWith("gain.ts") ? code.replace("* 2", "* 3") : null)) },
  ];
  expect(await BUILDERS.vite(createProject(SWEEP), { plugins })).toBe("24 javascript");
});

test("a comparison of a defined name, which a later plug-in folds, leaves the loop compiled", async () => {
  const project = createProject({
    ...SWEEP,
    "src/step.ts": step("", sweep('import.meta.env.MODE === "production" ? v : 0')),
  });
  const plugins = [
    { name: "folding", transform: (code) => code.replace('import.meta.env.MODE === "production" ? v : 0', "v") },
  ];
  expect(await BUILDERS.vite(project, { plugins })).toBe("8 simd");
});

test.each([
  ['import.meta.env.MODE === "production" ? v * 2 : 0', "v * 3"],
  ["import.meta.env.PROD && v * 2", "true && v * 3"],
])("a later plug-in that folds %s, and changes what is left, has its effect", async (term, folded) => {
  const project = createProject({ ...SWEEP, "src/step.ts": step("", sweep(term)) });
  const plugins = [{ name: "folding", transform: (code) => code.replace(term, folded) }];
  expect(await BUILDERS.vite(project, { plugins })).toBe("24 source");
});

test("under Vite, a label that the bundler drops is left to it", async () => {
  const project = createProject({
    ...SWEEP,
    "src/step.ts": step("", `let bias = 0;${sweep("v + bias", "DEV: bias = 100;")}`),
  });
  const output = { entryFileNames: "main.js" };
  const rolldownOptions = { input: project.path("src/main.js"), output, transform: { dropLabels: ["DEV"] } };
  expect(await BUILDERS.vite(project, { build: { outDir: "out", modulePreload: false, rolldownOptions } })).toBe(
    "8 source",
  );
});

test("a plug-in before ours that takes an inlined helper fails the build, and one that takes a loop is named", async () => {
  const project = createProject(SWEEP);
  const after = (path) => {
    const { plugins } = TOOLS.esbuild.rewriting(project, path, (code) => code);
    return build({
      absWorkingDir: project.folder,
      entryPoints: ["src/main.js"],
      bundle: true,
      write: false,
      logLevel: "silent",
      plugins: [...plugins, rankwise()],
    });
  };
  await expect(after("src/gain.ts")).rejects.toThrow(
    /gain\.ts: a plug-in before rankwise loads this file.*list rankwise first/,
  );
  expect((await after("src/step.ts")).warnings).toMatchObject([
    { text: expect.stringMatching(/step\.ts: .* its loops run as written/) },
  ]);
});

test("under Vite, a replacement that hits only the compiled copy of a loop fails the build", async () => {
  const project = createProject({ ...SWEEP, "src/step.ts": step("", sweep("v * 7.5")) });
  const config = TOOLS.vite.rewriting(project, "src/step.ts", (code) => code.replace("7.5", "3.5"));
  await expect(BUILDERS.vite(project, config)).rejects.toThrow("a later plug-in rewrites the loops of this file");
});

test("under Vite, two files that inline each other's helpers do not wait for each other", async () => {
  const project = createProject({
    ...SWEEP,
    "src/gain.ts": `${step('import { half } from "./step.ts";', sweep("half(v)"))}${gain(2)}`,
    "src/step.ts": `${step()}export function half(value: number) { return value / 2; }`,
  });
  expect(await BUILDERS.vite(project)).toMatch(/^16 /);
});

test.each([
  ["its own file", "src/filter.ts"],
  ["a file that sets things up", "src/setup.ts"],
])("a method that %s wraps on its prototype runs wrapped", async (_, path) => {
  const files = {
    "src/filter.ts": "export class Filter { gain(value: number) { return value * 2; } }",
    "src/setup.ts": 'import { Filter } from "./filter.ts";',
  };
  files[path] +=
    "\nconst { gain } = Filter.prototype;\nFilter.prototype.gain = function (value) { return gain(value) + 1; };";
  const head = 'import "./setup.ts";\nimport { Filter } from "./filter.ts";\nconst filter = new Filter();';
  const project = createProject({ ...SWEEP, ...files, "src/step.ts": step(head, sweep("filter.gain(v)")) });
  expect(await BUILDERS.esbuild(project, { minify: true })).toMatch(/^17 /);
});
