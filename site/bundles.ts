// Bundles the scripts of the simulation and the playground into scripts/. Pages load them only when they show them.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import rankwise from "rankwise/esbuild";
import { ENTRIES, out, read, root } from "./paths.js";

const outdir = join(out, "scripts");
const COMMON: BuildOptions = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "error",
};

function filesIn(folder: string, wanted: RegExp, place = `node_modules/rankwise/${folder}`): [string, string][] {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((it) =>
    it.replaceAll("\\", "/"),
  );
  return names.filter((it) => wanted.test(it)).map((it) => [`/${place}/${it}`, read(`${folder}/${it}`)]);
}

/** What an install would give the generator and the editor. */
const installedFiles = (): Record<string, string> =>
  Object.fromEntries([
    ...["package.json", "schema.json"].map((it): [string, string] => [`/node_modules/rankwise/${it}`, read(it)]),
    ...filesIn("templates", /\.hbs$/),
    ...["dist/src", "dist/generated"].flatMap((it) => filesIn(it, /\.d\.ts$/)),
    ...["zarrita", "@zarrita/storage"].flatMap((it) =>
      filesIn(`node_modules/${it}`, /^(package\.json|dist\/.*\.d\.ts)$/, `node_modules/${it}`),
    ),
    ...filesIn("site/playground/start", /\.d\.ts$/, "src"),
  ]);

const asWritten: Plugin = {
  name: "as-written",
  setup(bundler) {
    bundler.onResolve({ filter: /^as-written$/ }, () => ({ path: "react", namespace: "as-written" }));
    bundler.onLoad({ filter: /^/, namespace: "as-written" }, () => ({
      contents: read("site/simulation/react.ts"),
      loader: "ts",
    }));
  },
};

/** The generator and the playground get stand-ins for what they ask of Node. TypeScript, which needs none, gets none. */
const standIns: Plugin = {
  name: "stand-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:.*|ts-morph|tinyglobby|fs|path)$/ }, ({ path, importer, kind }) => {
      const [own, name] = [join(root, "site/playground/builder/host.ts"), importer.replaceAll("\\", "/")];
      if (name.includes("/node_modules/"))
        return kind === "require-call" && !name.includes("ts-morph") ? { external: true } : undefined;
      if (path === "node:path") return bundler.resolve("pathe", { resolveDir: root, kind });
      return importer === own ? undefined : { path: own };
    });
  },
};

export async function bundleScripts(): Promise<void> {
  const start = Object.fromEntries(
    filesIn("site/playground/start", /(?<!\.d)\.(ts|json)$/).map(([path, text]) => [path.split("/").at(-1)!, text]),
  );
  const paths = Object.fromEntries([...ENTRIES].map(([name, path]) => [name, [`rankwise/${path}`]]));
  await Promise.all([
    build({ ...COMMON, entryPoints: { simulation: "site/simulation/main.ts" }, format: "esm" }),
    build({
      ...COMMON,
      entryPoints: { "simulation.worker": "site/simulation/worker.ts" },
      plugins: [asWritten, rankwise({ include: /simulation[\\/](react|worker)\.ts$/ })],
    }),
    build({
      ...COMMON,
      entryPoints: { playground: "site/playground/main.ts" },
      define: { START: JSON.stringify(start), PATHS: JSON.stringify(paths) },
      format: "esm",
      loader: { ".ttf": "file" },
    }),
    build({
      ...COMMON,
      entryPoints: {
        "editor.worker": "monaco-editor/editor/editor.worker.js",
        "json.worker": "monaco-editor/languages/features/json/json.worker.js",
        "typescript.worker": "monaco-editor/languages/features/typescript/ts.worker.js",
      },
    }),
    // Classes keep their names, which the console shows.
    build({
      ...COMMON,
      entryPoints: { runner: "site/playground/runner/main.ts" },
      minify: false,
      minifyWhitespace: true,
      external: ["node:*"],
    }),
    build({
      ...COMMON,
      entryPoints: { "builder.worker": "site/playground/builder/worker.ts" },
      format: "esm",
      plugins: [standIns],
    }),
  ]);
  writeFileSync(join(outdir, "installed.json"), JSON.stringify(installedFiles()));
}
