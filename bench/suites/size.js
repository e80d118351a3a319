// What rankwise adds to a bundle, and to the type checker's time.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { generate } from "rankwise/generator";
import { compare, limitRow } from "../harness.js";
import { pathOf, scratch } from "../paths.js";

/** The kilobytes of a program, bundled, minified and gzipped. */
export function bundleSize(contents) {
  const options = { stdin: { contents, resolveDir: scratch }, bundle: true, minify: true, format: "esm", write: false };
  return gzipSync(buildSync(options).outputFiles[0].contents, { level: 9 }).length / 1000;
}

/** A contender that type-checks a project of one file, with the settings of `tsc --init`. */
export function typeChecking(name, source) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    target: "esnext",
    types: [],
  };
  writeFileSync(`${scratch}${name}.ts`, source);
  writeFileSync(`${scratch}${name}.json`, JSON.stringify({ compilerOptions, files: [`${name}.ts`] }));
  const args = [pathOf("../node_modules/typescript/bin/tsc"), "-p", `${scratch}${name}.json`];
  return { run: () => execFileSync(process.execPath, args).length };
}

function rank8Slices() {
  const slices = Array.from({ length: 200 }, (_, n) => {
    const selectors = Array.from({ length: 8 }, (_, axis) => (((n + 1) >> axis) & 1 ? "range()" : "0"));
    const rank = selectors.filter((selector) => selector !== "0").length;
    return `export const rank${n}: ${rank} = a.slice(${selectors}).rank;`;
  });
  return `import { Array8D, range } from "rankwise";\nconst a = Array8D.zeros([1, 1, 1, 1, 1, 1, 1, 1]);\n${slices.join("\n")}`;
}

/** A file of `slices` slices and `patterns` distinct patterns on an array of rank 4, each with its rank checked. */
function slicesAndPatterns(slices, patterns) {
  const sliceOf = (n) => {
    const selectors = [0, 1, 2, 3].map((axis) => ((((n % 15) + 1) >> axis) & 1 ? `range(0, ${n})` : `${n}`));
    return [`a.slice(${selectors})`, selectors.filter((selector) => selector.startsWith("range")).length];
  };
  const patternOf = (n) => {
    const letter = String.fromCharCode(101 + Math.floor(n / 5));
    return [
      [`rearrange(a, "b${n} h w c -> b${n} c (h w)")`, 3],
      [`rearrange(a, "b${n} (h p) w c -> b${n} h p w c", { p: 2 })`, 5],
      [`reduce(a, "b${n} (h 2) (w 2) c -> b${n} h w", "mean")`, 3],
      [`repeatAxes(a, "b${n} ... -> b${n} k ...", { k: 3 })`, 5],
      [`einsum("abc${letter},abd${letter}->acd", a, a)`, 3],
    ][n % 5];
  };
  const calls = [
    ...Array.from({ length: slices }, (_, n) => sliceOf(n)),
    ...Array.from({ length: patterns }, (_, n) => patternOf(n)),
  ];
  return [
    'import { Array4D, range } from "rankwise";',
    patterns > 0 ? 'import { einsum, rearrange, reduce, repeatAxes } from "rankwise/math";' : "",
    "const a = Array4D.zeros([2, 2, 2, 2]);",
    ...calls.map(([call, rank], n) => `export const rank${n}: ${rank} = ${call}.rank;`),
  ].join("\n");
}

export default async function* () {
  await generate({ out: "one-dtype", ranks: [3], dtypes: ["float64"] }, { root: scratch });
  const program = (from) => `import { Array3D, indices, range } from "${from}";
    const a = Array3D.zeros([3, 4, 2]);
    a.set(1, 2, 0, 42);
    console.log(a[indices[range][2][range]].get(1, 0));`;
  yield [
    limitRow("Bundle with Array3D, gzipped", "from the package", bundleSize(program("rankwise")), "kB", 12),
    limitRow("", "generated for one dtype", bundleSize(program("./one-dtype/index.ts")), "kB", 8),
  ];
  const projects = {
    "empty project": typeChecking("empty", "export {};"),
    "200 rank-8 slices": typeChecking("slices", rank8Slices()),
  };
  yield compare("Type checking", projects, { "200 rank-8 slices": 2 });
  const mixes = {
    "250 slices": typeChecking("plain", slicesAndPatterns(250, 0)),
    "200 slices, 50 patterns": typeChecking("patterns", slicesAndPatterns(200, 50)),
  };
  yield compare("Type checking of patterns", mixes, { "200 slices, 50 patterns": 2 });
}
