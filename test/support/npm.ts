import { execFileSync } from "node:child_process";

// The variables that `npm run` sets would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

/** As in a user's shell, where no test runner has set anything, and no tool reports home. */
export const USER_ENV = {
  ...env,
  VITEST: undefined,
  NODE_ENV: undefined,
  TEST: undefined,
  NO_COLOR: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

/** Runs a program such as npm in a folder, as from a user's shell. Gives its output, or throws if it fails. */
export function runIn(cwd, program, ...args) {
  return execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}
