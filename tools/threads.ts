// Writes src/threads/generated/, which holds the program of a worker as a text. With --check, it only compares.

import { join } from "node:path";
import { buildSync } from "esbuild";
import { packageRoot } from "../generator/package-files.js";
import { assemble } from "../generator/output/assemble.js";
import { stringLiteral } from "../generator/output/text.js";
import { writeOrCheck } from "./output.js";

const { outputFiles } = buildSync({
  absWorkingDir: packageRoot,
  entryPoints: ["src/threads/worker.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
});
const body = `export const WORKER: string = ${stringLiteral(outputFiles[0]!.text.trim())};`;
const files = assemble([{ path: "worker.ts", source: '"../worker.ts"', body }], ".js");
writeOrCheck(join(packageRoot, "src/threads/generated"), files);
