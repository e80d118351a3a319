// Fails if a committed file differs from what the source gives. The checks run side by side.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { root } from "./run.js";

const CHECKS = [
  ["dist/cli/main.js", "generate"],
  ["--import", "tsx", "tools/bulk/main.ts"],
  ["--import", "tsx", "tools/schema.ts"],
  ["tools/api-report.js"],
];

const exits = await Promise.all(
  CHECKS.map((args) => once(spawn(process.execPath, [...args, "--check"], { cwd: root, stdio: "inherit" }), "exit")),
);
process.exitCode = exits.every(([status]) => status === 0) ? 0 : 1;
