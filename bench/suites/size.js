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
}
