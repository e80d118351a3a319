import { spawnSync } from "node:child_process";
import { root } from "../support/project.ts";

/** Runs Node after a shell command such as `ulimit -f 0`. */
export function nodeAfter(command, args, cwd = root) {
  const { status, stdout, stderr } = spawnSync(
    "sh",
    ["-c", `${command} && exec "$@"`, "sh", process.execPath, ...args],
    {
      cwd,
      encoding: "utf8",
      timeout: 120_000,
    },
  );
  return { status, output: stdout + stderr };
}

/** What a module prints, as JSON, when it runs after a shell command. */
export function resultAfter(command, script) {
  const { status, output } = nodeAfter(command, ["--input-type=module", "-e", script]);
  if (status !== 0) throw new Error(output);
  return JSON.parse(output);
}
