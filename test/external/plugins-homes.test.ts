// A loop with a helper of another file reaches SIMD under each tool, from the packed package.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { gain, GRID, MEASURE, step, SWEEP, sweep } from "../plugin/sweep.ts";
import { installedProject } from "../support/installed.ts";

const LINE = "rankwise: compiled 1 loop, left 0 over arrays as written";
const [BUN, DENO] = [process.env.BUN ?? "bun", process.env.DENO ?? "deno"];

function using(packages) {
  const project = {};
  beforeAll(() => void Object.assign(project, installedProject(SWEEP, { packages, kept: true })));
  afterAll(() => project.remove());
  return project;
}

function expectBuilt(project, { status, output }, printed = "16 simd", line = LINE) {
  expect(output.match(/^rankwise: .*/gm), output).toEqual([line]);
  expect(status, output).toBe(0);
  expect(project.node("out/main.js").output.trim()).toBe(printed);
}

describe.each([
  [
    "rspack",
    "@rspack/core@2",
    '{ loader: "builtin:swc-loader", options: { jsc: { target: "es2022", parser: { syntax: "typescript" } } } }',
  ],
  ["webpack", "webpack", '"esbuild-loader"'],
])("%s", (tool, dependency, stripper) => {
  const project = using([dependency, "esbuild-loader@4"]);
  function build({ rules = "", alias = "", others = "" } = {}) {
    project.write(
      "build.cjs",
      `const rankwise = require("rankwise/${tool}");
      const tool = require("${dependency.replace(/@\d+$/, "")}");
      tool.${tool}({
        mode: "production", entry: "./src/main.js", output: { path: __dirname + "/out" }, resolve: { alias: { ${alias} } },
        module: { rules: [{ test: /\\.ts$/, use: [${stripper}] }, ${rules}] }, plugins: [rankwise(), ${others}],
      }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); });`,
    );
    return project.tool("../build.cjs");
  }

  test("compiles, from a config in CommonJS", () => expectBuilt(project, build()));

  test("follows an alias", () => {
    project.write("src/stub.ts", gain(3));
    expectBuilt(project, build({ alias: '"./gain.ts": __dirname + "/src/stub.ts"' }), "24 simd");
  });

  test("runs the module that a plug-in puts in the place of a helper", () => {
    project.write("src/stub.ts", gain(3));
    expect(build({ others: 'new tool.NormalModuleReplacementPlugin(/src.gain\\.ts$/, "./stub.ts")' }).status).toBe(0);
    expect(project.node("out/main.js").output).toMatch(/^24 /);
  });

  test("calls a helper that another loader rewrites", () => {
    project.write("triple.cjs", 'module.exports = (code) => code.replace("* 2", "* 3");');
    const line =
      "rankwise: compiled 1 loop (1 only to JavaScript), left 0 over arrays as written; the option explain says why";
    expectBuilt(project, build({ rules: '{ test: /gain/, loader: "./triple.cjs" }' }), "24 javascript", line);
  });
});

describe("Rolldown and tsdown", () => {
  const project = using(["rolldown@1", "tsdown@0.21"]);
  const config = (rest) =>
    `import rankwise from "rankwise/rolldown";\nexport default { plugins: [rankwise()], ${rest} };`;

  test("Rolldown compiles", () => {
    project.write("rolldown.config.js", config('input: "src/main.js", output: { dir: "out" }'));
    expectBuilt(project, project.tool("rolldown/bin/cli.mjs", "-c"));
  });

  test("tsdown builds a library whose loops stay compiled in an app without the plug-in", () => {
    project.write("tsdown.config.js", config('entry: "src/step.ts", outDir: "lib", fixedExtension: false'));
    const built = project.tool("tsdown/dist/run.mjs");
    project.write("out/main.js", `${MEASURE}import { step } from "../lib/step.js";\nconsole.log(measure(step));`);
    expectBuilt(project, built);
    expect(project.read("lib/step.js")).toContain('from "rankwise/internal"');
  });
});

describe("Bun and Deno", () => {
  const project = using([]);

  test("Bun.build compiles, and calls a helper that a later plug-in rewrites", () => {
    const build = (others) => {
      project.write(
        "build.js",
        `import rankwise from "rankwise/bun";\nawait Bun.build({ entrypoints: ["src/main.js"], outdir: "out", plugins: [rankwise(), ${others}] });`,
      );
      return project.spawn(BUN, "build.js");
    };
    expectBuilt(project, build(""));
    build(
      `{ name: "other", setup(it) { it.onLoad({ filter: /gain/ }, () => ({ contents: ${JSON.stringify(gain(3))}, loader: "ts" })); } }`,
    );
    expect(project.node("out/main.js").output.trim()).toBe("24 javascript");
  });

  test("bun --preload compiles, and still loads CommonJS and JSX", () => {
    project.write("src/old/package.json", {});
    project.write("src/old/index.js", 'module.exports = { word: require("./word.js") };');
    project.write("src/old/word.js", 'module.exports = "old";');
    project.write("src/both.js", 'import old from "./old/index.js";\nimport "./main.js";\nconsole.log(old.word);');
    expect(project.spawn(BUN, "--preload", "rankwise/register", "src/both.js")).toEqual({
      status: 0,
      output: "16 simd\nold\n",
    });
  });

  test("Deno says why it cannot compile, and runs the program", () => {
    project.write("src/deno.js", 'import "rankwise/register";\nimport "./main.js";');
    const { output } = project.spawn(DENO, "run", "--allow-read", "--allow-env", "src/deno.js");
    expect(output).toMatch(/^16 source\nrankwise: the loops run as written, since Deno has no hook/);
  });
});

describe("Vite", () => {
  const project = using([
    "vite",
    "vitest",
    "@vitest/coverage-v8@4.1",
    "vue",
    "@vitejs/plugin-vue@6",
    "svelte@5",
    "@sveltejs/vite-plugin-svelte@7",
    "c8@10",
  ]);
  const HEAD = 'import { gain } from "./gain.ts";\nimport { measure } from "./measure.js";';
  const script = `${step(HEAD).replace("export ", "")}const result = measure(step);`;
  const COMPONENTS = {
    vue: {
      plugin: 'import other from "@vitejs/plugin-vue";',
      text: `<template><p>{{ result }}</p></template>\n<script lang="ts">\nexport const label = "</" + "p>";\n</script>\n<script setup lang="ts">\n${script}\n</script>`,
      render:
        'import { createSSRApp } from "vue";\nimport { renderToString } from "vue/server-renderer";\nconst html = await renderToString(createSSRApp(View));',
    },
    svelte: {
      plugin: 'import { svelte as other } from "@sveltejs/vite-plugin-svelte";',
      text: `<script lang="ts">\n${script}\n</script>\n<p>{result}</p>`,
      render: 'import { render } from "svelte/server";\nconst html = render(View).body;',
    },
  };

  test.each(
    Object.keys(COMPONENTS).flatMap((kind) => [
      [kind, "rankwise(), other()"],
      [kind, "other(), rankwise()"],
    ]),
  )("a %s component is compiled for the server, with plugins: [%s]", (kind, plugins) => {
    const { plugin, text, render } = COMPONENTS[kind];
    project.write(`src/View.${kind}`, text);
    project.write(
      "src/server/main.js",
      `import View from "../View.${kind}";\n${render}\nconsole.log(/<p>(.*)<.p>/.exec(html)[1]);`,
    );
    project.write(
      "vite.config.js",
      `import rankwise from "rankwise/vite";\n${plugin}\nexport default { plugins: [${plugins}] };`,
    );
    expectBuilt(project, project.tool("vite/bin/vite.js", "build", "--ssr", "src/server/main.js", "--outDir", "out"));
    project.write(
      "dev.js",
      'const server = await (await import("vite")).createServer({ logLevel: "error", server: { middlewareMode: true, ws: false } });\nawait server.ssrLoadModule("/src/server/main.js");\nawait server.close();',
    );
    expect(project.tool("../dev.js").output.trim()).toBe("16 simd");
  });

  test("under coverage, Vitest and Node give the source's figures", () => {
    project.write("vite.config.js", 'import rankwise from "rankwise/vite";\nexport default { plugins: [rankwise()] };');
    project.write(
      "src/own.ts",
      `import type { Array2D } from "rankwise";\nexport function step(out: ${GRID}, a: ${GRID}): void {${sweep("v")}\n}`,
    );
    project.write(
      "src/run.js",
      'import { measure } from "./measure.js";\nimport { step } from "./own.ts";\nexport const result = measure(step);',
    );
    project.write(
      "src/own.test.js",
      'import { expect, test } from "vitest";\nimport { result } from "./run.js";\ntest("it runs", () => expect(result).toBe("8 source"));',
    );
    const covered = () =>
      JSON.parse(project.read("coverage/coverage-summary.json"))[project.path("src/own.ts")].statements.pct;
    expect(project.tool("vitest/vitest.mjs", "run", "--coverage", "--coverage.reporter=json-summary")).toMatchObject({
      status: 0,
    });
    expect(covered()).toBe(100);
    expect(
      project.tool("c8/bin/c8.js", "-r", "json-summary", "node", "--import", "rankwise/register", "src/run.js"),
    ).toMatchObject({ status: 0 });
    expect(covered()).toBe(100);
  });
});
