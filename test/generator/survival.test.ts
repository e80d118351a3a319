// Runs that are killed, meet a full disk, or have another run beside them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { generate } from "rankwise/generator";
import { expect, onTestFinished, test } from "vitest";
import { headerOf } from "../../dist/generator/output/header.js";
import { writeOutput } from "../../dist/generator/output/write.js";
import { nodeAfter } from "../npy/child.ts";
import { cli, createProject, root } from "../support/project.ts";

const IS_POSIX = process.platform !== "win32";
const small = { out: "out", ranks: [1], dtypes: ["uint8"] };

const outputOf = (paths, text) =>
  Object.fromEntries(paths.map((path) => [path, `${headerOf(path, "a test")}\n${text}`]));
const OLD = outputOf(["index.ts", "kernels/gone.ts"], "old");
const NEW = outputOf(["classes/added.ts", "index.ts"], "new");
const write = (project, files) => writeOutput(project.path("out"), new Map(Object.entries(files)));
const listingOf = (project) =>
  readdirSync(project.path("out"), { recursive: true })
    .map((it) => it.replaceAll("\\", "/"))
    .sort();

/** Writes NEW, and waits for a byte of input before the step that its argument counts. */
const STEPPER = `import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  import { writeOutput } from ${JSON.stringify(pathToFileURL(join(root, "dist/generator/output/write.js")))};
  let [left, depth] = [Number(process.argv[2]), 0];
  for (const name of ["mkdirSync", "writeFileSync", "copyFileSync", "renameSync", "rmSync", "rmdirSync"]) {
    const real = fs[name];
    fs[name] = (...args) => {
      const isStep = depth === 0 && (name !== "rmSync" || fs.existsSync(args[0]));
      if (isStep && left-- === 0) fs.writeSync(1, "waiting"), fs.readSync(0, Buffer.alloc(1));
      depth++;
      try { return real(...args); } finally { depth--; }
    };
  }
  syncBuiltinESMExports();
  writeOutput(process.argv[3], new Map(${JSON.stringify(Object.entries(NEW))}));`;

/** For each step from OLD to NEW, calls `visit` while a run in another process waits before it. */
async function atEachStep(visit) {
  const project = createProject({ "stepper.js": STEPPER });
  for (let step = 0; ; step++) {
    rmSync(project.path("out"), { recursive: true, force: true });
    write(project, OLD);
    const child = spawn(process.execPath, [project.path("stepper.js"), step, project.path("out")], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    const ended = once(child, "close");
    const [first] = await Promise.race([once(child.stdout, "data"), ended]);
    if (!Buffer.isBuffer(first)) return expect([first, step > 10]).toEqual([0, true]);
    await visit(project, child, ended, `step ${step}`);
  }
}

test.runIf(IS_POSIX).each([
  ["the same", NEW, ["classes", "classes/added.ts", "index.ts"]],
  ["the earlier", OLD, ["index.ts", "kernels", "kernels/gone.ts"]],
])("killed at any step, each file is whole, and a run with %s config leaves nothing over", (_, next, listing) =>
  atEachStep(async (project, child, ended, step) => {
    child.kill("SIGKILL");
    await ended;
    const left = project.snapshot("out");
    for (const path of Object.keys({ ...OLD, ...NEW })) expect([OLD[path], NEW[path]], step).toContain(left[path]);
    write(project, next);
    expect([project.snapshot("out"), listingOf(project)], step).toEqual([next, listing]);
  }),
);

test.runIf(IS_POSIX)("a second run may come between any two steps of the first, and both succeed", () =>
  atEachStep(async (project, child, ended, step) => {
    write(project, NEW);
    expect(project.snapshot("out"), step).toMatchObject(NEW);
    child.stdin.end("x");
    expect([await ended, project.snapshot("out")], step).toEqual([[0, null], NEW]);
    expect(listingOf(project), step).toEqual(["classes", "classes/added.ts", "index.ts"]);
  }),
);

test("temporary files go if they are cut short or stale, and the user's stay", () => {
  const kept = { "mine.ts.4194305-0123abcd.old": "mine", [`index.ts.${process.ppid}-0123abcd.new`]: NEW["index.ts"] };
  const stale = `index.ts.${process.ppid}-4567abcd.new`;
  const gone = {
    "index.ts.4194305-0123abcd.old": OLD["index.ts"],
    "a/b.ts.4194305-0123abcd.new": "// Gen",
    "c.ts.4194305-0123abcd.new": "",
    [stale]: "",
  };
  const project = createProject();
  for (const [path, text] of Object.entries({ ...kept, ...gone })) project.write(`out/${path}`, text);
  utimesSync(project.path(`out/${stale}`), 1000, 1000);
  write(project, NEW);
  expect([project.snapshot("out"), existsSync(project.path("out/a"))]).toEqual([{ ...NEW, ...kept }, false]);
});

test("two commands at once both succeed", async () => {
  const project = createProject({ "rankwise.config.json": { ...small, ranks: [2] } });
  const run = () => once(spawn(process.execPath, [cli, "generate"], { cwd: project.folder, stdio: "ignore" }), "close");
  expect(await Promise.all([run(), run()])).toEqual([
    [0, null],
    [0, null],
  ]);
  await generate({ ...small, ranks: [2], out: "alone" }, { root: project.folder });
  expect(project.snapshot("out")).toEqual(project.snapshot("alone"));
});

test.runIf(IS_POSIX)("on a full disk, init leaves no file and generate leaves the old output", async () => {
  const project = createProject();
  const whenFull = (...args) => nodeAfter("ulimit -f 0", [cli, ...args], project.folder);
  expect(whenFull("init")).toEqual({
    status: 2,
    output: expect.stringContaining("cannot write rankwise.config.json: EFBIG"),
  });
  expect(existsSync(project.path("rankwise.config.json"))).toBe(false);
  expect(project.rankwise("init", "--out", "out", "--ranks", "2").status).toBe(0);
  await generate(small, { root: project.folder });
  const before = project.snapshot("out");
  expect(whenFull("generate")).toEqual({ status: 2, output: expect.stringContaining("left as it was: EFBIG") });
  expect(project.snapshot("out")).toEqual(before);
});
