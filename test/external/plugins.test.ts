// The plug-ins, from the packed package, in the builds of the real tools.
import { describe, afterAll, beforeAll, expect, test } from "vitest";
import { KERNELS, mainOf } from "../backends/kernels.ts";
import { APP, expectReport, helper } from "../plugin/app.ts";
import { installedProject } from "../support/installed.ts";

/** A build that prints nothing but its line. */
const SUCCESS = { status: 0, output: expect.stringMatching(/^(rankwise: compiled \d+ loops.*\n)*$/) };

/** Installs a tool for the tests of one `describe`, and checks the plug-in's types with nothing else installed. */
function using(tool, configType, packages) {
  const project = {};
  beforeAll(() => void Object.assign(project, installedProject(APP, { packages: [tool, ...packages], kept: true })));
  afterAll(() => project.remove());
  test("its types fit the tool's, and need no other tool", () => {
    const own = `import rankwise, { type PluginOptions } from "rankwise/${tool}";
      const options: PluginOptions = { include: ["src/**", /x/], explain: true };
      // @ts-expect-error
      rankwise({ explain: 1 });
      // @ts-expect-error
      const wrong: number = rankwise();`;
    project.write("types/own.ts", own);
    project.write(
      "types/config.ts",
      `${own}\nconst config: import("${tool}").${configType} = { plugins: [rankwise(options)] };`,
    );
    const options = { noEmit: true, rootDir: ".", exactOptionalPropertyTypes: true };
    expect(project.compile(options, undefined, ["types/own.ts"])).toBe("");
    expect(project.compile({ ...options, skipLibCheck: true }, undefined, ["types/config.ts"])).toBe("");
    project.write("tsconfig.json", APP["tsconfig.json"]);
  });
  return project;
}

/** Runs a script that builds into out/, and then what it built. */
function buildAndRun(project, script) {
  project.write("tsconfig.json", APP["tsconfig.json"]);
  project.write("src/helper.ts", helper());
  project.write("build.js", script);
  expect(project.node("build.js")).toEqual(SUCCESS);
  return project.node("--enable-source-maps", "out/main.js").output;
}

/** For a watching script: edits the helper after the first build, and stops once the output has its new factor. */
const afterBuild = (stop) => `
  import { readFileSync, writeFileSync } from "node:fs";
  let isEdited = false;
  function built() {
    if (readFileSync("out/main.js", "utf8").includes("* 7001")) return ${stop};
    if (!isEdited) setTimeout(() => writeFileSync("src/helper.ts", ${JSON.stringify(helper(7001))}), 500);
    isEdited = true;
  }
  setTimeout(() => process.exit(1), 120_000).unref();`;
const EDITED = { total: "672096 compiled" };

/** Runs a script that builds work/main.ts with native code into work/main.mjs, and then what it built. */
function expectNative(project, script) {
  project.write("work/work.ts", KERNELS);
  project.write("work/main.ts", mainOf("./work.ts"));
  project.write("build.js", script);
  expect(project.node("build.js")).toEqual(SUCCESS);
  expect(project.node("work/main.mjs").output.trim()).toBe("true native");
}

describe("esbuild", () => {
  const project = using("esbuild", "BuildOptions", []);

  test("compiles, and in watch mode takes in an edited helper", () => {
    const script = `import { context } from "esbuild";
      import rankwise from "rankwise/esbuild";
      ${afterBuild("void setTimeout(() => watcher.dispose())")}
      const plugins = [rankwise(), { name: "after", setup: (build) => build.onEnd(built) }];
      const watcher = await context({ entryPoints: ["src/main.ts"], outdir: "out", bundle: true, format: "esm", sourcemap: true, plugins });
      await watcher.watch();`;
    expectReport(buildAndRun(project, script), EDITED);
  });
});

describe("Rollup", () => {
  const project = using("rollup", "RollupOptions", [
    ...["@rollup/plugin-typescript@12", "@rollup/plugin-node-resolve@16", "rollup-plugin-esbuild@6"],
    ...["typescript", "tslib@2", "esbuild"],
  ]);

  test("builds native code, which its bundle finds", () => {
    const script = `import { rollup } from "rollup";
      import resolve from "@rollup/plugin-node-resolve";
      import esbuild from "rollup-plugin-esbuild";
      import rankwise from "rankwise/rollup";
      const bundle = await rollup({ input: "work/main.ts", plugins: [rankwise({ native: true }), esbuild(), resolve()] });
      await bundle.write({ file: "work/main.mjs" });`;
    expectNative(project, script);
  });

  test("lets a compiled file import a const enum beside @rollup/plugin-typescript", () => {
    const files = {
      "enums/tsconfig.json": JSON.stringify({ compilerOptions: { target: "es2022", module: "preserve" } }),
      "enums/cells.ts": "export const enum Cell { Empty, Wall }",
      "enums/main.ts": `import { Array1D, lastBackend } from "rankwise";
        import { Cell } from "./cells.js";
        const cells = Array1D.zeros([9]);
        for (let x = 0; x < 9; x++) cells.set(x, Cell.Wall);
        console.log(cells.get(8), lastBackend());`,
      "enums/build.mjs": `import { rollup } from "rollup";
        import resolve from "@rollup/plugin-node-resolve";
        import typescript from "@rollup/plugin-typescript";
        import rankwise from "rankwise/rollup";
        const plugins = [rankwise(), typescript({ tsconfig: "enums/tsconfig.json" }), resolve()];
        await (await rollup({ input: "enums/main.ts", plugins, logLevel: "silent" })).write({ file: "enums/out.mjs" });
        await import("./out.mjs");`,
    };
    for (const [path, text] of Object.entries(files)) project.write(path, text);
    expect(project.node("enums/build.mjs").output.trim()).toBe("1 javascript");
  });

  test.each(["@rollup/plugin-typescript", "rollup-plugin-esbuild"])(
    "compiles even when it is listed after %s, and in watch mode takes in an edited helper",
    (stripper) => {
      const script = `import { watch } from "rollup";
        import resolve from "@rollup/plugin-node-resolve";
        import typescript from "${stripper}";
        import rankwise from "rankwise/rollup";
        ${afterBuild("watcher.close().then(() => process.exit())")}
        const plugins = [typescript(), resolve(), rankwise()];
        const watcher = watch({ input: "src/main.ts", output: { dir: "out", sourcemap: true }, plugins });
        watcher.on("event", ({ code, error }) => {
          if (error) throw error;
          if (code === "END") built();
        });`;
      expectReport(buildAndRun(project, script), EDITED);
    },
  );
});

describe("webpack", () => {
  const project = using("webpack", "Configuration", ["ts-loader@9", "esbuild-loader@4", "typescript"]);

  test.each(["ts-loader", "esbuild-loader"])(
    "compiles before %s, and in watch mode takes in an edited helper",
    (loader) => {
      const script = `import webpack from "webpack";
        import rankwise from "rankwise/webpack";
        ${afterBuild("watcher.close(() => {})")}
        const watcher = webpack({
          mode: "development",
          devtool: "source-map",
          entry: "./src/main.ts",
          output: { path: process.cwd() + "/out" },
          resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"] } },
          module: { rules: [{ test: /\\.tsx?$/, loader: "${loader}" }] },
          plugins: [rankwise()],
        }).watch({}, (error, stats) => {
          if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
          built();
        });`;
      expectReport(buildAndRun(project, script), EDITED);
    },
  );

  test("builds native code, which its bundle finds", () => {
    const script = `import webpack from "webpack";
      import rankwise from "rankwise/webpack";
      webpack({
        mode: "production",
        target: "node",
        entry: "./work/main.ts",
        output: { path: process.cwd() + "/work", filename: "main.mjs", module: true },
        experiments: { outputModule: true },
        module: { rules: [{ test: /\\.ts$/, loader: "esbuild-loader" }] },
        plugins: [rankwise({ native: true })],
      }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); });`;
    expectNative(project, script);
  });

  test("leaves an excluded file as written, explains the others, and lets the loader report a syntax error", () => {
    project.write("src/helper.ts", helper());
    project.write("src/broken.ts", `${APP["src/total.ts"]}const = ;`);
    project.write(
      "build.js",
      `import webpack from "webpack";
      import rankwise from "rankwise/webpack";
      webpack({
        mode: "development",
        entry: ["./src/main.ts", "./src/broken.ts"],
        resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"] } },
        module: { rules: [{ test: /\\.tsx?$/, loader: "esbuild-loader" }] },
        plugins: [rankwise({ exclude: "src/*.js", explain: true })],
      }, (_, stats) => console.log(stats.compilation.errors.join()));`,
    );
    const { output } = project.node("build.js");
    expect(output).toMatch(/^src\/total\.ts:11: loop: /m);
    expect(output).not.toContain("typed.js");
    expect(output).toMatch(/esbuild-loader[^]*broken\.ts:15:/);
  });
});

describe("Vite", () => {
  const project = using("vite", "UserConfig", []);

  test("compiles in a minified build", () => {
    // Rolldown warns of a build that spends over 3 s in plug-ins, which depends on the machine's load.
    const script = `import { build } from "vite";
      import rankwise from "rankwise/vite";
      const checks = { bundlerTimings: false };
      const rollupOptions = { input: "src/main.ts", output: { entryFileNames: "main.js" }, checks };
      await build({ logLevel: "warn", plugins: [rankwise()], build: { outDir: "out", sourcemap: true, rollupOptions } });`;
    expectReport(buildAndRun(project, script));
  });
});
