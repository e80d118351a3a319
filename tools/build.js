// Compiles the package into a clean dist/.
import { chmodSync, cpSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { globSync } from "tinyglobby";
import "./products.js";
import { node, root } from "./run.js";

rmSync(new URL("dist", root), { recursive: true, force: true });
// The native compiler writes the same files as TypeScript 6, in a fraction of the time.
node("node_modules/typescript-7/bin/tsc");
for (const path of globSync("src/*/generated/*.c", { cwd: root }))
  cpSync(new URL(path, root), new URL(`dist/native/library/${basename(path)}`, root));
chmodSync(new URL("dist/cli/main.js", root), 0o755);
