// The program of a worker, as a text.

import { buildSync } from "esbuild";
import { packageRoot } from "../../generator/package-files.js";
import { stringLiteral } from "../../generator/output/text.js";
import { writeProducts } from "./output.js";

export function writeWorker(): void {
  const { outputFiles } = buildSync({
    absWorkingDir: packageRoot,
    entryPoints: ["src/threads/worker.ts"],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  });
  const body = `export const WORKER: string = ${stringLiteral(outputFiles[0]!.text.trim())};`;
  writeProducts("src/threads", [{ path: "worker.ts", source: '"../worker.ts"', body }]);
}
