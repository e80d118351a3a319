// Native code from a user's side: building it, finding it, and doing without it.
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, buildSync } from "esbuild";
import { Array1D, Array2D, lastBackend, sharedMemory } from "rankwise";
import rankwise from "rankwise/esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bareProject, cli, createProject } from "../support/project.ts";
import { HAS_CC, kernelProject, KERNELS, mainOf, nodeWith } from "./kernels.ts";

const bundle = (project, entry, outfile, options = {}) =>
  buildSync({ absWorkingDir: project.folder, entryPoints: [entry], outfile, bundle: true, format: "esm", ...options });

describe.skipIf(!HAS_CC)("a generated project", () => {
  const project = kernelProject(
    { native: true },
    { "src/main.ts": mainOf("./arrays/kernels/work.ts") },
    { kept: true },
  );
  let explained, unbuilt, built, compiled, source;
  afterAll(project.remove);
  beforeAll(async () => {
    explained = project.rankwise("generate", "--explain").output;
    bundle(project, "src/main.ts", "out/main.mjs");
    unbuilt = nodeWith({ RANKWISE_EXPLAIN: "1" }, project, "out/main.mjs").output;
    built = project.rankwise("build-native", "--no-math");
    const load = (entry, name) => {
      bundle(project, entry, `build/dist/${name}.js`, { external: ["rankwise"] });
      return import(pathToFileURL(project.path(`build/dist/${name}.js`)));
    };
    [compiled, source] = [
      await load("src/arrays/kernels/work.ts", "compiled"),
      await load("src/work.kernel.ts", "source"),
    ];
  });

  /** The bundle and the cache alone, in another folder. */
  function deployed() {
    const copy = bareProject();
    for (const path of ["out", ".rankwise"]) cpSync(project.path(path), copy.path(path), { recursive: true });
    const machine = copy.path(`.rankwise/${readdirSync(copy.path(".rankwise")).find((it) => /^v\d/.test(it))}`);
    const binaries = readdirSync(machine).flatMap((it) => (it.endsWith(".so") ? [join(machine, it)] : []));
    return { ...copy, machine, binaries, regions: binaries.filter((it) => !it.endsWith("host.so")) };
  }

  test("runs WebAssembly until it is built, and says why", () => {
    expect(unbuilt).toMatch(/^true simd\nrankwise: native code \w+ does not run, since .*build-native/);
    expect(explained).toContain("native code runs in place of WebAssembly");
    expect(explained).toContain("no native code, since the C library's exp is not the engine's");
    expect(built).toEqual({ status: 0, output: ".rankwise: 5 compiled, 0 up to date.\n" });
    expect(project.rankwise("build-native", "--no-math").output).toBe(".rankwise: 0 compiled, 5 up to date.\n");
    expect(project.read(".rankwise/.gitignore")).toBe("*\n");
    expect(project.rankwise("generate", "--check").status).toBe(0);
  });

  test("runs native code as a bundle of either format, wherever that and the cache are moved", () => {
    bundle(project, "src/main.ts", "out/main.cjs", { format: "cjs", minify: true });
    const copy = deployed();
    for (const file of ["main.mjs", "main.cjs"])
      expect(nodeWith({}, bareProject(), copy.path(`out/${file}`)).output).toBe("true native");
  });

  test("takes no code from the working directory", () => {
    const copy = deployed();
    rmSync(copy.path(".rankwise"), { recursive: true });
    expect(nodeWith({}, project, copy.path("out/main.mjs")).output).toBe("true simd");
    const named = { RANKWISE_NATIVE_CACHE: project.path(".rankwise") };
    expect(nodeWith(named, copy, "out/main.mjs").output).toBe("true native");
  });

  const DAMAGE = {
    "cut short": ({ regions }) => regions.forEach((it) => truncateSync(it, 5000)),
    "without a whole addon": ({ machine }) => truncateSync(join(machine, "host.so"), 5000),
    "without seals": ({ binaries }) => binaries.forEach((it) => writeFileSync(it.replace(/so$/, "json"), "null")),
    "open to all users": ({ binaries }) => binaries.forEach((it) => chmodSync(it, 0o777)),
    "in a folder that all may write": ({ path }) => chmodSync(path(".rankwise"), 0o777),
    "whose machine's folder a group may write": ({ machine }) => chmodSync(machine, 0o775),
    "below a folder that all may write": ({ folder }) => chmodSync(folder, 0o777),
    "with seals that all may write": ({ binaries }) =>
      binaries.forEach((it) => chmodSync(it.replace(/so$/, "json"), 0o666)),
    "of another machine": ({ machine }) => renameSync(machine, `${machine}0`),
    "with binaries under each other's names": ({ regions }) => {
      for (const kind of ["so", "json"]) {
        const paths = regions.map((it) => it.replace(/so$/, kind));
        paths.map((it) => readFileSync(it)).forEach((bytes, n) => writeFileSync(paths.at(n - 1), bytes));
      }
    },
  };
  test.each(Object.keys(DAMAGE))("a cache %s gives WebAssembly", (name) => {
    const copy = deployed();
    DAMAGE[name](copy);
    expect(nodeWith({}, copy, "out/main.mjs")).toEqual({ status: 0, output: "true simd" });
  });

  test("build-native mends a cache from its own sources", () => {
    const copy = deployed();
    DAMAGE["cut short"](copy);
    expect(nodeWith({}, copy, cli, "build-native", "--no-math").output).toBe(".rankwise: 5 compiled, 0 up to date.");
    expect(nodeWith({}, copy, "out/main.mjs").output).toBe("true native");
  });

  test("build-native closes the project's cache to others, and refuses a named one that is open", () => {
    const copy = deployed();
    for (const folder of [copy.path(".rankwise"), copy.machine]) chmodSync(folder, 0o777);
    const named = { RANKWISE_NATIVE_CACHE: copy.path(".rankwise"), RANKWISE_EXPLAIN: "1" };
    expect(nodeWith(named, copy, "out/main.mjs").output).toMatch(/^true simd\n.*other users may write/);
    expect(nodeWith(named, copy, cli, "build-native", "--no-math")).toMatchObject({
      status: 2,
      output: expect.stringContaining("chmod go-w"),
    });
    expect(nodeWith({}, copy, cli, "build-native", "--no-math").status).toBe(0);
    expect(nodeWith({}, copy, "out/main.mjs").output).toBe("true native");
  });

  test("CC may be a launcher and a compiler with flags, but none that changes results", () => {
    const copy = deployed();
    writeFileSync(copy.path("my launcher"), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
    const buildWith = (CC) => nodeWith({ CC }, copy, cli, "build-native", "--no-math").output;
    expect(buildWith(`"${copy.path("my launcher")}" cc -pipe`)).toBe(".rankwise: 5 compiled, 0 up to date.");
    expect(nodeWith({}, copy, "out/main.mjs").output).toBe("true native");
    expect(buildWith("cc -ffast-math")).toContain("CC has -ffast-math, which could change results");
  });

  test("without a compiler, build-native says so, and leaves what is built", () => {
    const copy = deployed();
    expect(nodeWith({ CC: "", PATH: "" }, copy, cli, "build-native", "--no-math")).toMatchObject({
      status: 2,
      output: expect.stringContaining("there is no C compiler"),
    });
    expect(nodeWith({ CC: "cc; touch hacked" }, copy, cli, "build-native", "--no-math").output).toContain(
      "no program that runs",
    );
    expect(existsSync(copy.path("hacked"))).toBe(false);
    expect(nodeWith({ PATH: "" }, copy, "out/main.mjs").output).toBe("true native");
  });

  /** What a call leaves behind, compiled and as written, and what ran the former. */
  function both(name, make) {
    const [actual, expected] = [compiled, source].map((module) => {
      const args = make();
      let error, backend;
      try {
        module[name](...args);
      } catch (thrown) {
        error = thrown.message;
      }
      if (module === compiled) backend = lastBackend();
      return { backend, seen: { error, out: args[0].storage.length && Array.from(args[0].storage) } };
    });
    expect(actual.seen).toEqual(expected.seen);
    return [actual.backend, actual.seen.error];
  }
  const SIDE = 150;
  const BYTES = 8 * SIDE ** 2;
  const gridOn = (buffer) => Array2D.wrap(new Float64Array(buffer).fill(2), [SIDE, SIDE]);
  const resizable = () => new ArrayBuffer(BYTES, { maxByteLength: BYTES });

  test.each([0, 1])("it leaves alone argument %i, if its buffer has shrunk or gone", (n) => {
    const after = (change) => () => {
      const args = [gridOn(resizable()), gridOn(resizable())];
      change(args[n].storage.buffer);
      return args;
    };
    expect(
      both(
        "smooth",
        after(() => {}),
      )[0],
    ).toBe("native");
    expect(
      both(
        "smooth",
        after((it) => it.resize(BYTES - 8)),
      )[0],
    ).not.toBe("native");
    expect(
      both(
        "smooth",
        after((it) => structuredClone(it, { transfer: [it] })),
      )[0],
    ).not.toBe("native");
  });

  test("it does not believe a length that the storage lacks", () => {
    const [out, a] = [gridOn(resizable()), gridOn(resizable())];
    a.storage.buffer.resize(64);
    Object.defineProperty(a.storage, "length", { value: SIDE ** 2 });
    // The error is that of the copy for WebAssembly, which comes next.
    expect(() => compiled.smooth(out, a)).toThrow(RangeError);
    expect(out.data.every((it) => it === 2)).toBe(true);
  });

  test("it writes shared memory in place, and takes indices from a copy of it", () => {
    const shared = () => gridOn(sharedMemory.allocate(BYTES).buffer);
    expect(both("smooth", () => [shared(), shared()])[0]).toBe("native");
    const picking = (options) => () => [
      Array1D.zeros([9000]),
      Array1D.generate([50], (i) => i),
      Array1D.generate([9000], (i) => i % 50, { dtype: "int32", ...options }),
    ];
    expect(both("pick", picking({}))[0]).toBe("native");
    expect(both("pick", picking({ allocator: sharedMemory }))[0]).not.toBe("native");
    const walking = (bad) => () => [
      Array1D.filled([900], 1, { allocator: sharedMemory }),
      Array1D.generate([900], (i) => (i === bad ? 900 : (i * 7) % 900), { dtype: "int32", allocator: sharedMemory }),
    ];
    expect(both("walk", walking())).toEqual(["native", undefined]);
    expect(both("walk", walking(800))).toEqual(["javascript", "index 900 on axis 0 is outside [0, 900)"]);
  });

  test("a bad index throws the source's error, after the same writes", () => {
    const at = Array1D.generate([9000], (i) => (i === 7000 ? 50 : i % 50), { dtype: "int32" });
    expect(both("pick", () => [Array1D.filled([9000], 1), Array1D.generate([50], (i) => i), at])).toEqual([
      "javascript",
      "index 50 on axis 0 is outside [0, 50)",
    ]);
  });
});

test.skipIf(!HAS_CC)("names reach C only as safe identifiers, and go when native is turned off", () => {
  const file = "src/-o $(x) 'a'.kernel.ts";
  const project = kernelProject(
    { native: true },
    {
      "src/work.kernel.ts": "export {};",
      [file]: `import type { View1D } from "rankwise";
      export function run(call: View1D<number, Float64Array>, int: number, rows: { x: number; y: number }[], o: { "é$_1": number }) {
        goto: for (let é$ = 0; é$ < call.size; é$++) {
          let rw_at_float64 = int, __LINE__ = o.é$_1, text = "*/ #error \\n";
          if (int > 5) text = "";
          if (é$ > 9e9) break goto;
          while (rw_at_float64 < é$) { rw_at_float64 += __LINE__; __LINE__ *= 2; }
          call.set(é$, rw_at_float64);
          if (int < 0) return text;
          for (const { x, y } of rows) call.set(é$, call.get(é$) * x + y);
        }
      }`,
    },
  );
  expect(project.rankwise("generate").status).toBe(0);
  const [text] = Object.values(project.snapshot("src/arrays/native"));
  expect(text.slice(text.indexOf(".h") + 3)).not.toMatch(/[^ -~\n]|[$#"'\\]|\/\*|\*\//);
  expect(project.rankwise("build-native", "--no-math").output).toBe(".rankwise: 1 compiled, 0 up to date.\n");

  project.write("rankwise.config.json", { ...JSON.parse(project.read("rankwise.config.json")), native: false });
  project.rankwise("generate");
  expect(existsSync(project.path("src/arrays/native"))).toBe(false);
});

test("build-native says when there is nothing to build", () => {
  expect(createProject().rankwise("build-native", "--no-math")).toMatchObject({
    status: 2,
    output: expect.stringContaining('"native": true'),
  });
});

describe("the plug-in", () => {
  const SMOOTH = KERNELS.slice(0, KERNELS.indexOf("export function pick"));
  const app = () => createProject({ "work.ts": SMOOTH, "main.ts": mainOf("./work.ts") });

  test.skipIf(!HAS_CC)("builds native code with the bundle", async () => {
    const project = app();
    const options = { entryPoints: ["main.ts"], outfile: "out/main.js", bundle: true, format: "esm" };
    const { warnings } = await build({
      ...options,
      absWorkingDir: project.folder,
      plugins: [rankwise({ native: true })],
    });
    expect(warnings).toEqual([]);
    expect(nodeWith({}, project, "out/main.js").output).toBe("true native");
  });

  test("as a loader, warns of a missing compiler, and uses one that comes later", () => {
    const project = app();
    const env = { RANKWISE_NATIVE: "1", RANKWISE_CACHE: project.path("cache") };
    const run = (more) => nodeWith({ ...env, ...more }, project, "--import", "rankwise/register", "main.ts").output;
    expect(run({ CC: "no-such-cc" })).toMatch(/^true simd\n.*WebAssembly runs in place of native code, since /);
    if (HAS_CC) expect(run({})).toBe("true native");
  });
});
