// Compiles the package into a clean dist/.
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { node, root } from "./run.js";

rmSync(new URL("dist", root), { recursive: true, force: true });
// The native compiler writes the same files as TypeScript 6, in a fraction of the time.
node("node_modules/typescript-7/bin/tsc");

// Users' scripts find the command as cli.js beside the entry "rankwise/generator".
writeFileSync(new URL("dist/generator/cli.js", root), '#!/usr/bin/env node\nimport "../cli/main.js";\n');
for (const command of ["dist/cli/main.js", "dist/generator/cli.js"]) chmodSync(new URL(command, root), 0o755);
