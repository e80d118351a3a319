// Compiles the package into a clean dist/.
import { chmodSync, rmSync } from "node:fs";
import { node, root } from "./run.js";

rmSync(new URL("dist", root), { recursive: true, force: true });
// The native compiler writes the same files as TypeScript 6, in a fraction of the time.
node("node_modules/typescript-7/bin/tsc");

chmodSync(new URL("dist/cli/main.js", root), 0o755);
