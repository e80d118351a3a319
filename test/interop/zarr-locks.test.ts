// Threads and processes that work on one stored array.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, rmdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import FileSystemStore from "@zarrita/storage/fs";
import { buildSync } from "esbuild";
import { Array1D, range } from "rankwise";
import { readZarr, writeZarr } from "rankwise/zarr";
import { expect, onTestFinished, test, vi } from "vitest";
import * as zarr from "zarrita";
import { upTo } from "../support/arrays.ts";
import { root, temporaryFolder } from "../support/project.ts";

const BYTES = { name: "bytes", configuration: { endian: "little" } };
const SHARDED = [
  {
    name: "sharding_indexed",
    configuration: { chunk_shape: [4], codecs: [BYTES], index_codecs: [BYTES, { name: "crc32c" }] },
  },
];

async function created(codecs) {
  const folder = temporaryFolder();
  const options = { shape: [48], chunkShape: [48], dtype: "int32", fillValue: 0, codecs };
  await zarr.create(new FileSystemStore(folder), options);
  return [folder, await zarr.open(new FileSystemStore(folder))];
}

/** A script that runs `body` with `write(index, value)` on the array in a folder. */
const scriptOf = (folder, body) => `(async () => {
  const [{ Array1D, range }, { writeZarr }, zarr, { default: Store }] = await Promise.all(
    ["rankwise", "rankwise/zarr", "zarrita", "@zarrita/storage/fs"].map((it) => import(it)));
  const stored = await zarr.open(new Store(${JSON.stringify(folder)}));
  const write = (n, value) => writeZarr(stored, [range(n, n + 1)], Array1D.from([value]));
  ${body}
})()`;
const inProcess = (script) => promisify(execFile)(process.execPath, ["-e", script], { cwd: root });
const inThread = (script) => once(new Worker(script, { eval: true, execArgv: [] }), "exit");

test.each([
  ["chunk", [BYTES]],
  ["shard", SHARDED],
])("threads and processes lose no write to one %s", async (_, codecs) => {
  const [folder, stored] = await created(codecs);
  await Promise.all(
    [inProcess, inProcess, inThread, inThread].map((run, first) =>
      run(scriptOf(folder, `for (let n = ${first}; n < 48; n += 4) await write(n, n + 1);`)),
    ),
  );
  expect((await readZarr(stored, [range()])).toNested()).toEqual(upTo(48).map((n) => n + 1));
  expect(readdirSync(folder).sort()).toEqual(["c", "zarr.json"]);
});

test("a part of a shard is read right when another process moves it after its index was fetched", async () => {
  const [folder, stored] = await created(SHARDED);
  await writeZarr(stored, [range(44, 48)], Array1D.from([5, 6, 7, 8]));
  await new Promise((resolve) => setTimeout(resolve, 100));
  let move;
  class Overtaken extends FileSystemStore {
    async getRange(key, part, options) {
      if (key === "/c/0" && "offset" in part) await (move ??= inProcess(scriptOf(folder, "await write(0, 1);")));
      return super.getRange(key, part, options);
    }
  }
  expect((await readZarr(await zarr.open(new Overtaken(folder)), [range(44, 48)])).toNested()).toEqual([5, 6, 7, 8]);
  expect(await readZarr(stored, [0])).toBe(1);
});

test("a call waits for a lock until it is aborted, and takes over that of a process that died", async () => {
  const [folder, stored] = await created([BYTES]);
  const lock = join(folder, ".rankwise-0.lock");
  const write = (value, options) => writeZarr(stored, [range(0, 1)], Array1D.from([value]), options);
  mkdirSync(lock);
  await expect(write(1, { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({ name: "TimeoutError" });
  await expect(readZarr(stored, [0], { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  rmdirSync(lock);
  expect(await readZarr(stored, [0])).toBe(0);
  mkdirSync(lock);
  utimesSync(lock, 0, 0);
  await write(2);
  expect(await readZarr(stored, [0])).toBe(2);
});

test("in another store, a chunk is changed under a Web Lock, or where a frame may have none, without", async () => {
  const [held, seen] = [new Set(), []];
  let request = async (name, _, action) => (held.add(name), await action(), held.delete(name));
  vi.stubGlobal("navigator", { locks: { request: (...given) => request(...given) } });
  onTestFinished(() => vi.unstubAllGlobals());
  const map = new Map();
  const store = { get: (key) => map.get(key), set: (key, bytes) => (seen.push(held.size), map.set(key, bytes)) };
  const stored = await zarr.create(store, { shape: [2], chunkShape: [2], dtype: "int32" });
  await writeZarr(stored, [range(0, 1)], Array1D.from([1]));
  request = () => Promise.reject(new DOMException("denied", "SecurityError"));
  await writeZarr(stored, [range(1, 2)], Array1D.from([2]));
  expect([seen, (await readZarr(stored, [range()])).toNested()]).toEqual([
    [0, 1, 0],
    [1, 2],
  ]);
});

test("the library of locks is in a bundle for Node, and in none for a browser", () => {
  const hasLibrary = (platform) => {
    const stdin = { contents: 'export * from "rankwise/zarr";', resolveDir: root };
    const { metafile } = buildSync({ stdin, platform, bundle: true, format: "esm", write: false, metafile: true });
    return Object.keys(metafile.inputs).some((it) => it.includes("proper-lockfile"));
  };
  expect(["node", "browser"].map(hasLibrary)).toEqual([true, false]);
});
