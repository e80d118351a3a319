// Generates the benchmark's own project, as a user would, and loads it.
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { pathOf, scratch } from "./paths.js";
import { runCommand } from "./routes.js";

runCommand("generate", pathOf("project/rankwise.config.json"));

let loads = 0;

/** Compiles a TypeScript module to a new file, and gives its URL. */
export function bundle(file) {
  const outfile = `${scratch}loaded${loads++}.js`;
  buildSync({ entryPoints: [pathOf(file)], outfile, bundle: true, format: "esm", external: ["rankwise"] });
  return pathToFileURL(outfile).href;
}

/** Imports a new copy of a TypeScript module. */
export const load = (file) => import(bundle(file));

export const generated = await load("../.cache/bench/project/index.ts");
