// Compiles the package into a clean dist/.
import { chmodSync, rmSync } from "node:fs";
import { node, root } from "./run.js";

rmSync(new URL("dist", root), { recursive: true, force: true });
node("node_modules/typescript/bin/tsc");
chmodSync(new URL("dist/generator/cli.js", root), 0o755);
