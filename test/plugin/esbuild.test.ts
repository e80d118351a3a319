import { build, context } from "esbuild";
import rankwise from "rankwise/esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import { createProject } from "../support/project.ts";
import { APP, expectReport, helper } from "./app.ts";

const optionsFor = (project, plugins, entry = "src/main.ts") => ({
  absWorkingDir: project.folder,
  entryPoints: [entry],
  outfile: "out/main.js",
  bundle: true,
  format: "esm",
  sourcemap: true,
  logLevel: "silent",
  plugins,
});

/** The output for one file, without what it imports. */
async function outputOf(project, entry, plugins, more = {}) {
  const options = { ...optionsFor(project, plugins, entry), bundle: false, sourcemap: false, write: false, ...more };
  return (await build(options)).outputFiles[0].text;
}

test("an app is compiled, with source maps, and a rebuild takes in an edited helper", async () => {
  const project = createProject(APP);
  const builder = await context(optionsFor(project, [rankwise()]));
  onTestFinished(() => builder.dispose());
  expect((await builder.rebuild()).warnings).toEqual([]);
  expectReport(project.node("--enable-source-maps", "out/main.js").output);
  project.write("src/helper.ts", helper(10));
  await builder.rebuild();
  expectReport(project.node("--enable-source-maps", "out/main.js").output, { total: "960 compiled" });
});

test.each([
  [{ include: "**/total.ts" }, true],
  [{ include: [/other/] }, false],
  [{ include: [] }, false],
  [{ exclude: "**/src/t*.ts" }, false],
  [{ include: /src/, exclude: [/total/] }, false],
])("with %o, compiling total.ts is %s", async (options, isCompiled) => {
  const output = await outputOf(createProject(APP), "src/total.ts", [rankwise(options)]);
  expect(output.includes("rankwise/internal")).toBe(isCompiled);
});

test("explain prints a line for each loop, and the user's loader for an extension holds", async () => {
  const project = createProject({ "a.js": `${APP["src/typed.js"]}export const b = <b />;` });
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const output = await outputOf(project, "a.js", [rankwise({ explain: true })], { loader: { ".js": "jsx" } });
  expect(output).toMatch(/rankwise\/internal[^]*createElement/);
  expect(printed.mock.calls.join()).toMatch(/a\.js:8: loop: .*\n.*a\.js:9: loop: /);
});

test("other loops come back untouched, and esbuild reports a syntax error itself", async () => {
  const project = createProject({
    ...APP,
    "src/list.ts": 'import "rankwise";\nexport const f = (a: number[]) => { for (let i = 0; i < 3; i++) a[i] = i; };',
    "src/broken.ts": `${APP["src/total.ts"]}const = ;`,
  });
  const plugin = rankwise();
  expect(await outputOf(project, "src/list.ts", [plugin])).toBe(await outputOf(project, "src/list.ts", []));
  await expect(outputOf(project, "src/broken.ts", [plugin])).rejects.toMatchObject({
    errors: [{ pluginName: "", location: { file: "src/broken.ts", line: 15 } }],
  });
});

test("later plug-ins still load their own modules, and the files that have no region", async () => {
  const project = createProject({ ...APP, "a.js": 'export * from "text"; export * from "./src/helper.ts";' });
  const other = {
    name: "other",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^text$/ }, () => ({ path: project.path("src/total.ts"), namespace: "text" }));
      onLoad({ filter: /./, namespace: "text" }, () => ({ contents: 'export const a = "in a namespace";' }));
      onLoad({ filter: /helper/ }, () => ({ contents: 'export const b = "on disk";' }));
    },
  };
  expect(await outputOf(project, "a.js", [rankwise(), other], { bundle: true })).toMatch(/in a namespace[^]*on disk/);
});

test("without a bundle, the output imports no file that the source does not", async () => {
  const project = createProject(APP);
  expect(await outputOf(project, "src/total.ts", [rankwise()])).not.toContain("helper.ts");
});
