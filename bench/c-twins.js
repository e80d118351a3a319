// Builds the C twins of the textbook loops, and runs each in a process of its own.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathOf } from "./paths.js";
import { cases } from "./yardstick/loops/cases.js";

export const EXACT_FLAGS = ["-O3", "-march=native", "-ffp-contract=off"];
export const FAST_MATH_FLAGS = ["-O3", "-march=native", "-ffast-math"];

export const POLLY_FLAGS = [...EXACT_FLAGS, "-mllvm", "-polly", "-mllvm", "-polly-vectorizer=stripmine"];

export const hasCompiler = () => spawnSync("cc", ["--version"]).status === 0;

/** Gives the clang that has it, if any. */
export function hasPolly(clang = process.env.CLANG ?? "clang") {
  return spawnSync(clang, [...POLLY_FLAGS, "-xc", "-S", "-o", "-", "-"], { input: "int x;" }).status === 0 && clang;
}

export const bytesOf = (data) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

/** Builds `program`, and gives its command. Sizes and scalars come from a file, so `cc` knows no more than rankwise does. */
export function buildTwin(program, name, flags, compiler = "cc") {
  const { sizes, args } = cases[name];
  const castOf = (arg) => (typeof arg === "number" ? "*(double *)" : arg.shape ? "" : "*(int *)");
  const casts = [...Object.keys(sizes).map(() => "*(int *)"), ...Object.values(args(sizes)).map(castOf)];
  const lines = [
    `#include ${JSON.stringify(pathOf(`yardstick/loops/c/${name}.c`))}`,
    "static __typeof__(kernel) *volatile opaque = kernel; // Keeps the kernel from being inlined.",
    `void call(void **args) { opaque(${casts.map((cast, n) => `${cast}args[${n}]`).join(", ")}); }\n`,
  ];
  writeFileSync(`${program}.c`, lines.join("\n"));
  execFileSync(compiler, [...flags, `${program}.c`, pathOf("yardstick/loops/c/harness.c"), "-lm", "-o", program]);
  return { command: [program] };
}

/** Gives what calls a twin once on `inputs`, which are typed arrays. That gives the time, and if asked, their contents afterwards. */
export function twinRunner({ command: [program, ...args], repeatsItself }, sizes, inputs) {
  const [inputFile, outputFile] = ["in", "out"].map((kind) => `${args[0] ?? program}.${kind}`);
  const extents = Object.values(sizes).map((size) => Int32Array.of(size));
  process.on("exit", () => [inputFile, outputFile].forEach((file) => rmSync(file, { force: true })));
  writeFileSync(inputFile, "");
  for (const data of [...extents, ...inputs]) {
    appendFileSync(inputFile, bytesOf(BigUint64Array.of(BigInt(data.byteLength))));
    appendFileSync(inputFile, bytesOf(data));
  }
  return (wantsOutputs) => {
    if (repeatsItself && !wantsOutputs) return { ms: Infinity };
    const ms = Number(execFileSync(program, [...args, inputFile, ...(wantsOutputs ? [outputFile] : [])]));
    if (!wantsOutputs) return { ms };
    const file = readFileSync(outputFile);
    let at = extents.length * Int32Array.BYTES_PER_ELEMENT;
    const outputs = inputs.map((input) => {
      const data = new input.constructor(input.length);
      at += file.copy(bytesOf(data), 0, at, at + data.byteLength);
      return data;
    });
    return { ms, outputs };
  };
}
