// Runs programs from the root of the checkout, and exits if one fails.
import { spawnSync } from "node:child_process";

export const root = new URL("../", import.meta.url);

export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: "inherit", ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

export function node(...args) {
  run(process.execPath, args);
}
