// Brings the build products in src/*/generated/ up to date. A folder is made again only if something that it follows from has changed.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { globSync } from "tinyglobby";
import { root } from "./run.js";

const [cwd, TOOL] = [fileURLToPath(root), "tools/library/main.ts"];

/** Some files, and all those of the repository that they import. */
function closureOf(entryPoints) {
  const options = { absWorkingDir: cwd, bundle: true, packages: "external", format: "esm", outdir: ".", write: false };
  return Object.keys(buildSync({ ...options, entryPoints, metafile: true }).metafile.inputs);
}

const sources = globSync(["src/*/kernels.ts", "src/math/kernels/*.ts", "src/threads/worker.ts"], { cwd });
const entryOf = (path) => path.split("/")[1];
const shared = ["package-lock.json", ...closureOf([TOOL])];

function keyOf(entry) {
  const hash = createHash("sha256");
  for (const path of [...shared, ...closureOf(sources.filter((it) => entryOf(it) === entry))].sort())
    hash.update(`${path}\0`).update(readFileSync(new URL(path, root)));
  return hash.digest("hex");
}

const stampOf = (entry) => new URL(`src/${entry}/generated/.key`, root);
const keys = new Map(sources.map(entryOf).map((entry) => [entry, keyOf(entry)]));
const stale = [...keys.keys()].filter(
  (it) => !existsSync(stampOf(it)) || readFileSync(stampOf(it), "utf8") !== keys.get(it),
);

async function make(entries) {
  if (entries.length === 0) return;
  const [status] = await once(
    spawn(process.execPath, ["--import", "tsx", TOOL, ...entries], { cwd, stdio: "inherit" }),
    "exit",
  );
  if (status !== 0) process.exit(status ?? 1);
  for (const entry of entries) writeFileSync(stampOf(entry), keys.get(entry));
}

// Math takes as long as all the others together.
await Promise.all([true, false].map((isMath) => make(stale.filter((it) => (it === "math") === isMath))));
