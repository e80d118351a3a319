// Builds a module by each route that a user has: as written, through the plug-in, and through `rankwise generate`.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { build } from "esbuild";
import { pathOf } from "./paths.js";

/** Each route's name in the table. */
export const TITLES = { source: "as written", plugin: "plug-in", generate: "generate" };

/** Those of `routes` that the option `--only` leaves. */
export const chosen = (routes, { only }) => routes.filter((route) => only?.includes(route) ?? true);

/** Bundles a module with all that it imports but packages, and gives the bundle's path. */
export async function bundleTo(outfile, entry, plugins = []) {
  await build({
    absWorkingDir: pathOf("."),
    entryPoints: [entry],
    outfile,
    plugins,
    bundle: true,
    format: "esm",
    target: "es2022",
    packages: "external",
    logLevel: "warning",
  });
  return outfile;
}

/** Runs a command of `rankwise`, and gives what it printed. */
export function runCommand(command, config, ...flags) {
  const args = [pathOf("../dist/cli/main.js"), command, "--config", config, ...flags];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1 << 26 });
  if (status !== 0) throw new Error(`rankwise ${command} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** Generates a project with these kernel files in `folder`, and gives a function from a kernel file to its output. */
export function generateKernels(folder, files, settings, { explain }) {
  const config = join(folder, "rankwise.config.json");
  const kernels = files.map((file) => relative(folder, file).replaceAll(sep, "/"));
  writeFileSync(config, JSON.stringify({ out: "arrays", ...settings, kernels }));
  const report = runCommand("generate", config, ...(explain ? ["--explain"] : []));
  if (explain) console.error(report);
  return (file) => join(folder, "arrays/kernels", basename(file).replace(".kernel.", "."));
}

/**
 * Bundles `file` into `folder` by each of `routes`, and gives the bundles by their titles. Each route is a build of
 * its own, and the plug-in sees only `file` and its imports, never a twin or a driver. `outputOf` comes from
 * `generateKernels`.
 */
export async function bundleRoutes(folder, file, routes, outputOf, { explain }) {
  const builders = {
    source: (outfile) => bundleTo(outfile, file),
    async plugin(outfile) {
      const { default: rankwise } = await import("rankwise/esbuild");
      return bundleTo(outfile, file, [rankwise({ explain })]);
    },
    generate: (outfile) => bundleTo(outfile, outputOf(file)),
  };
  const bundles = {};
  for (const route of routes) bundles[TITLES[route]] = await builders[route](join(folder, `${route}.mjs`));
  return bundles;
}
