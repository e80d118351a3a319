// The process of one build of a project: bundler.js FOLDER [plugin]
// Loading the plug-in counts as part of the build. The memory is that of Node, where plug-ins run, and not of esbuild.
import { readFileSync, statSync } from "node:fs";
import { build } from "esbuild";

/** On Linux, `maxRSS` starts at the size of the parent process, which would hide a smaller peak. */
function peakKibibytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

const [folder, withPlugin] = process.argv.slice(2);
process.chdir(folder);

const start = performance.now();
const plugins = withPlugin ? [(await import("rankwise/esbuild")).default({})] : [];
const outfile = `out/${withPlugin ?? "plain"}.js`;
await build({
  absWorkingDir: folder,
  entryPoints: ["src/index.ts"],
  outfile,
  plugins,
  bundle: true,
  sourcemap: true,
  format: "esm",
  target: "es2022",
  packages: "external",
  logLevel: "error",
});
process.send({
  seconds: (performance.now() - start) / 1000,
  megabytes: (peakKibibytes() * 1024) / 1e6,
  bytes: statSync(outfile).size,
});
