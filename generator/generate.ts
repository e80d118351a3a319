import type { Settings } from "./config.js";
import { filesOf } from "./files.js";
import { compareOutput, writeOutput, type Changes } from "./output.js";

/** Brings the output folder up to date, or with `check` only says what that would change. */
export function run(settings: Settings, check: boolean): Changes {
  const files = filesOf(settings);
  const changes = compareOutput(settings.out, files);
  if (!check) writeOutput(settings.out, files, changes);
  return changes;
}
