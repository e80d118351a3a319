// The compiler's own tests once more, as native code: under sanitizers, and as users build it.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, root } from "../support/project.ts";

const fileOf = (name) => execFileSync("gcc", [`-print-file-name=${name}`], { encoding: "utf8" }).trim();

function run(variables, count, files, ...flags) {
  // The engine uses faults for its own checks, and frees nothing at its end.
  const sanitizers = { ASAN_OPTIONS: "detect_leaks=0:handle_segv=0:allow_user_segv_handler=1" };
  const env = { ...process.env, ...sanitizers, KERNEL_COUNT: String(count), NO_COLOR: "1", ...variables };
  const args = [
    "node_modules/vitest/vitest.mjs",
    "run",
    "--maxWorkers=1",
    ...flags,
    ...files.map((it) => (it.includes("/") ? `test/${it}` : `test/compiler/${it}`)),
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect(status, stdout.slice(-3000) + stderr.slice(-6000)).toBe(0);
}

const LIMIT_MS = 1_200_000;

test(
  "random programs and nests run clean under AddressSanitizer and UBSan",
  () => {
    const LD_PRELOAD = `${fileOf("libasan.so")} ${fileOf("libstdc++.so")}`;
    run({ KERNEL_NATIVE: "sanitize", CC: "gcc", LD_PRELOAD }, 24, ["random", "nests", "reordering"]);
  },
  LIMIT_MS,
);

test(
  "gcc keeps the bits of every operator and conversion",
  () => run({ KERNEL_NATIVE: "1", CC: "gcc" }, 0, ["operators"]),
  LIMIT_MS,
);

test(
  "chains of math give the values of separate calls",
  () => run({ KERNEL_NATIVE: "1", CC: "gcc" }, 0, ["math/chains"], "-t", "^(add|exp|where|std|argmax|the loop) "),
  LIMIT_MS,
);

test(
  "the library gives the same results after build-native",
  () => {
    const { folder } = createProject({});
    const variables = { RANKWISE_NATIVE_CACHE: join(folder, "cache") };
    const env = { ...process.env, ...variables };
    execFileSync(process.execPath, [join(root, "dist/cli/main.js"), "build-native"], { cwd: folder, env });
    run(variables, 0, ["math/engine", "math/numpy", "math/overflow", "science/linalg", "science/fft", "science/image"]);
  },
  LIMIT_MS,
);

test(
  "clang, which takes the portable forms, keeps the bits too",
  () => {
    const some = "operators on (float|uint8)|^(uint8|int16|float32) to";
    run({ KERNEL_NATIVE: "1", CC: "clang" }, 0, ["operators"], "-t", some);
  },
  LIMIT_MS,
);
