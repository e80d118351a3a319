import { spawn } from "node:child_process";
import fs, { existsSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { generate } from "rankwise/generator";
import { expect, onTestFinished, test, vi } from "vitest";
import { cli, createProject } from "../support/project.ts";

const small = { out: "out", ranks: [2], dtypes: ["float32", "uint8"] };

async function generated(files = {}) {
  const project = createProject({ "rankwise.config.json": small, ...files });
  const again = (changes = {}, check = false) => generate({ ...small, ...changes }, { root: project.folder, check });
  await again();
  return { ...project, again };
}

test("the output is the same from flags and from a config, in any order and folder", async () => {
  const other = createProject();
  other.rankwise("generate", "--out", "deep/er", "--ranks", "2,1", "--dtypes", "uint8", "--dtypes", "float32");
  expect(other.snapshot("deep/er")).toEqual((await generated()).snapshot("out"));
});

test("--check lists missing, changed and left-over files, and writes nothing", async () => {
  const project = await generated();
  project.write("out/array1d.ts", `${project.read("out/array1d.ts")}// edited\n`);
  fs.rmSync(project.path("out/classes/loops.ts"));
  const before = project.snapshot("out");
  const { status, output } = project.rankwise("generate", "--check", "--ranks", "1");
  expect([status, project.snapshot("out")]).toEqual([1, before]);
  expect(output).toMatch(/missing +out.classes.loops.ts[^]*differs +out.array1d.ts[^]*left over out.array2d.ts/);
});

test("output that git turned into CRLF passes --check, and unchanged files keep their times", async () => {
  const project = await generated();
  for (const [path, text] of Object.entries(project.snapshot("out")))
    project.write(`out/${path}`, text.replaceAll("\n", "\r\n"));
  expect(project.rankwise("generate", "--check").status).toBe(0);
  utimesSync(project.path("out/classes/rank1.ts"), 1000, 1000);
  expect(await project.again({ ranks: [3] })).toMatchObject({
    added: ["classes/rank3.ts", "array3d.ts"],
    changed: ["any-rank.ts", "array1d.ts", "array2d.ts", "index.ts"],
  });
  expect(statSync(project.path("out/classes/rank1.ts")).mtimeMs).toBe(1_000_000);
});

test("what leaves the config goes, but the user's files, copies and other outputs stay", async () => {
  const project = await generated({ "out/mine.ts": "export {};", "out/classes/notes.txt": "mine" });
  project.write("out/my-copy.ts", project.read("out/array2d.ts"));
  await project.again({ out: "out/inner", ranks: [3] });
  expect((await project.again({ ranks: [1] })).removed).toEqual(["array2d.ts", "classes/rank2.ts"]);
  const kept = ["mine.ts", "classes/notes.txt", "my-copy.ts", "inner/array3d.ts"];
  expect([...kept, "array2d.ts"].filter((path) => existsSync(project.path(`out/${path}`)))).toEqual(kept);
});

test("a user's file, folder or link in the way stops the run before anything is written", async () => {
  const project = await generated({ "out/array3d.ts": "mine", "out/array4d.ts/mine": "", "target.ts": "mine" });
  symlinkSync(project.path("target.ts"), project.path("out/array5d.ts"));
  const before = project.snapshot("out");
  await expect(project.again({ ranks: [5] })).rejects.toThrow(/will not overwrite[^]*array3d[^]*array4d[^]*array5d/);
  await expect(project.again({ out: "target.ts" })).rejects.toThrow("a file stands where a folder must be");
  expect([project.snapshot("out"), project.read("target.ts")]).toEqual([before, "mine"]);
});

test.each([
  ["writeFileSync", 3],
  ["copyFileSync", 2],
  ["renameSync", 2],
  ["renameSync", 8],
])("a failure of %s, call %i, leaves the old output whole", async (method, failing) => {
  const project = await generated();
  const before = project.snapshot("out");
  const real = fs[method];
  let calls = 0;
  fs[method] = (...args) => {
    if (++calls === failing) throw new Error("no space left");
    return real(...args);
  };
  syncBuiltinESMExports();
  try {
    await expect(project.again({ ranks: [3], dtypes: ["int8"] })).rejects.toThrow("left as it was: no space left");
  } finally {
    fs[method] = real;
    syncBuiltinESMExports();
  }
  expect(project.snapshot("out")).toEqual(before);
});

test("--watch follows the config, and outlives a mistake in it", async () => {
  const project = createProject({ "rankwise.config.json": small });
  const child = spawn(process.execPath, [cli, "generate", "--watch"], { cwd: project.folder });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const prints = (text) => vi.waitFor(() => expect(output).toContain(text), { timeout: 60_000 });
  await prints("7 written");
  project.write("rankwise.config.json", "{ nonsense");
  await prints("rankwise.config.json:1:3");
  project.write("rankwise.config.json", { ...small, ranks: [1] });
  await prints("2 removed");
  expect(existsSync(project.path("out/array2d.ts"))).toBe(false);
});
