import { execFileSync, spawn } from "node:child_process";
import fs, {
  chmodSync,
  chownSync,
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { dirname, join, relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { Array1D } from "rankwise";
import { writeNpy, writeNpz } from "rankwise/npy";
import { loadNpy, loadNpySlice, saveNpy, saveNpz } from "rankwise/npy/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { temporaryFolder } from "../support/project.ts";
import { resultAfter } from "./child.ts";

const IS_ROOT = process.getuid?.() === 0;
const NOBODY = 65534;
const a = Array1D.from([1, 2, 3]);

/** A file that holds "old", alone in a folder that anyone may write. */
function oldFile(mode = 0o666, content = "old") {
  const path = join(temporaryFolder(), "a");
  writeFileSync(path, content);
  chmodSync(path, mode);
  chmodSync(dirname(path), 0o777);
  return path;
}

const stateOf = (path) => [readFileSync(path), readdirSync(dirname(path))];
const UNTOUCHED = [Buffer.from("old"), ["a"]];

describe.skipIf(process.platform === "win32").each([
  ["saveNpy", saveNpy, (view) => view, writeNpy],
  ["saveNpz", saveNpz, (view) => ({ view }), writeNpz],
])("%s", (name, saver, wrap, writer) => {
  const save = (path, view = a) => saver(path, wrap(view));
  const bytes = Buffer.from(writer(wrap(a)));
  const SAVED = [bytes, ["a"]];

  /** Saves in a process that is not root's, and gives the error or null. */
  const saveAsUser = (path, { limit = "true", array = "Array1D.from([1, 2, 3])" } = {}) =>
    resultAfter(
      limit,
      `import { Array1D } from "rankwise";
      import { ${name} } from "rankwise/npy/node";
      if (process.getuid() === 0) process.setgroups([]), process.setgid(${NOBODY}), process.setuid(${NOBODY});
      const saving = ${name}(${JSON.stringify(path)}, (${wrap})(${array}));
      console.log(JSON.stringify(await saving.then(() => null, (error) => ({ ...error, message: error.message }))));`,
    );

  test("writes through a chain of dangling links, and a link that climbs out of a linked folder", async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, "deep/er"), { recursive: true });
    symlinkSync("deep/er", join(folder, "short"));
    symlinkSync("../target", join(folder, "short/second"));
    symlinkSync("short/second", join(folder, "first"));
    await save(join(folder, "first"));
    expect(readFileSync(join(folder, "deep/target"))).toEqual(bytes);
    expect(["first", "short/second"].map((it) => lstatSync(join(folder, it)).isSymbolicLink())).toEqual([true, true]);
  });

  test("writes through a named pipe", async () => {
    const path = join(temporaryFolder(), "pipe");
    execFileSync("mkfifo", [path]);
    const reader = spawn("cat", [path]);
    onTestFinished(() => void reader.kill());
    const read = buffer(reader.stdout);
    await save(path);
    expect(lstatSync(path).isFIFO()).toBe(true);
    expect(await read).toEqual(bytes);
  });

  test.runIf(process.platform === "linux")("writes to the descriptor of a file that has no name", async () => {
    const path = oldFile();
    const descriptor = openSync(path, "r+");
    onTestFinished(() => closeSync(descriptor));
    rmSync(path);
    await save(`/dev/fd/${descriptor}`);
    expect([readFileSync(descriptor), readdirSync(dirname(path))]).toEqual([bytes, []]);
  });

  test("writes into a file that is mounted on its own", async () => {
    const path = oldFile();
    const spy = vi.spyOn(fs.promises, "rename").mockRejectedValue(Object.assign(new Error(), { code: "EBUSY" }));
    syncBuiltinESMExports();
    onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
    await save(path);
    expect([spy.mock.calls.length, stateOf(path)]).toEqual([1, SAVED]);
  });

  test("does not replace a read-only file", () => {
    const path = oldFile(0o444);
    const message = `EACCES: permission denied, open '${path}'`;
    expect(saveAsUser(path)).toMatchObject({ code: "EACCES", path, message });
    expect(stateOf(path)).toEqual(UNTOUCHED);
  });

  test("keeps the mode and owner", async () => {
    const path = oldFile(0o640);
    if (IS_ROOT) chownSync(path, NOBODY, NOBODY);
    const { mode, uid, gid } = statSync(path);
    await save(path);
    expect(statSync(path)).toMatchObject({ mode, uid, gid, size: bytes.length });
  });

  test.each(
    [0o777, 0o555].flatMap((mode) => [
      [mode, 3],
      [mode, 3000],
    ]),
  )("keeps the owner of a file that anyone may write, in a folder of mode %i, over %i bytes", (folderMode, length) => {
    const path = oldFile(0o666, "x".repeat(length));
    const { mode, uid, gid } = statSync(path);
    chmodSync(dirname(path), folderMode);
    const error = saveAsUser(path);
    chmodSync(dirname(path), 0o777);
    expect([error, stateOf(path)]).toEqual([null, SAVED]);
    expect(statSync(path)).toMatchObject({ mode, uid, gid });
  });

  test("leaves the old file when the disk is full", () => {
    const path = oldFile();
    const error = saveAsUser(path, { limit: "ulimit -f 8", array: "Array1D.zeros([10000])" });
    expect(error).toMatchObject({ code: "EFBIG", path });
    expect(stateOf(path)).toEqual(UNTOUCHED);
  });

  test("names the user's path in an error", async () => {
    const folder = temporaryFolder();
    symlinkSync("loop", join(folder, "loop"));
    for (const [file, code] of [
      ["missing/a", "ENOENT"],
      ["loop", "ELOOP"],
      [".", "EISDIR"],
    ]) {
      const path = join(folder, file);
      await expect(save(path)).rejects.toMatchObject({ code, path, message: expect.not.stringContaining(".tmp") });
    }
    await expect(save(3)).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  });

  test("leaves the old file when the array's buffer was transferred or shrunk", async () => {
    const path = oldFile();
    const [moved, shrunk] = [new ArrayBuffer(32), new ArrayBuffer(32, { maxByteLength: 32 })];
    const arrays = [moved, shrunk].map((it) => Array1D.wrap(new Float64Array(it), [4]));
    const views = [...arrays, ...arrays.map((it) => it.flip(0))];
    structuredClone(moved, { transfer: [moved] });
    shrunk.resize(24);
    for (const view of views) await expect(save(path, view)).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
    expect(stateOf(path)).toEqual(UNTOUCHED);
  });
});

test.each([4, 600_000])("each file has the %i elements as they were at its call", async (length) => {
  const [folder, array] = [temporaryFolder(), Array1D.zeros([length])];
  const savings = [1, 2, 3].map((value) => saveNpy(join(folder, `${value}`), array.fill(value)));
  structuredClone(array.data, { transfer: [array.data.buffer] });
  await Promise.all(savings);
  for (const value of [1, 2, 3])
    expect((await loadNpy(join(folder, `${value}`), Array1D)).equals(Array1D.filled([length], value))).toBe(true);
});

test("saves and loads of one file happen in the order of their calls, by whatever path", async () => {
  const folder = temporaryFolder();
  const [path, link] = [join(folder, "a"), join(temporaryFolder(), "link")];
  symlinkSync(path, link);
  const [, first, , , last] = await Promise.all([
    saveNpy(path, Array1D.zeros([2_000_000])),
    loadNpy(link, Array1D),
    saveNpz(pathToFileURL(path), { large: Array1D.zeros([1_000_000]) }),
    saveNpy(link, a),
    loadNpy(relative(".", path), Array1D),
  ]);
  expect([first.size, last.toNested(), readdirSync(folder)]).toEqual([2_000_000, [1, 2, 3], ["a"]]);
});

test("a number that float16 cannot hold costs no file", async () => {
  const path = oldFile();
  await expect(saveNpy(path, Array1D.from([1e5]), { float16: true })).rejects.toMatchObject({ code: "DTYPE_MISMATCH" });
  expect(stateOf(path)).toEqual(UNTOUCHED);
});

test("a slice is loaded with the selectors of its call", async () => {
  const [path, selectors] = [oldFile(), [0]];
  await saveNpy(path, a);
  const loading = loadNpySlice(path, selectors);
  selectors[0] = 2;
  expect(await loading).toBe(1);
});
