// Peers that may be missing on a machine. Each is left out, with a note, where it does not run.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathOf, scratch } from "./paths.js";

/** Contenders by workload, from a program's lines of name, milliseconds and checksum. */
export function contendersIn(output) {
  const lines = output
    .trim()
    .split("\n")
    .map((line) => line.split(" "));
  return Object.fromEntries(lines.map(([name, ms, sum]) => [name, { ms: Number(ms), result: () => Number(sum) }]));
}

/** Builds and runs a Boost program. Contraction is off, so that its floats round as JavaScript's do. */
export function runBoost(file, ...flags) {
  const program = `${scratch}boost`;
  const build = spawnSync("g++", ["-std=c++17", "-ffp-contract=off", ...flags, pathOf(file), "-o", program]);
  if (build.status === 0) return contendersIn(execFileSync(program, { encoding: "utf8" }));
  console.error("Boost is left out: it needs g++ and Boost's headers (libboost-dev).");
  return {};
}

/** Runs a NumPy script on one thread, with the Python that the variable PYTHON names, or else python3. */
export function runNumpy(file, ...args) {
  // Some machines hold OpenBLAS to an old processor, which would flatter us.
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const { status, stdout } = spawnSync(process.env.PYTHON ?? "python3", [pathOf(file), ...args], {
    env,
    encoding: "utf8",
  });
  if (status === 0) return contendersIn(stdout);
  console.error("NumPy is left out: set PYTHON to a Python that has it.");
  return {};
}

export const numpyTs = await import("numpy-ts").catch(() => console.error("numpy-ts is left out: it does not load."));

let copies = 0;

/** A new copy of a module, edited, so that the engine learns nothing about it from another contender. */
export function copyOf(file, edit = (text) => text) {
  const text = `${edit(readFileSync(pathOf(file), "utf8"))}\n// ${copies++}`;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}
