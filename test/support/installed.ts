// Projects that get the package through npm, for the tests in test/external/.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { runIn, USER_ENV } from "./npm.ts";
import { bareProject, root } from "./project.ts";

/** The path of this run's packed package. */
export const tarball = () => inject("tarball");

/** A name without a version gets the one in this repository's lock file, which npm's cache already holds. */
function pinned(name) {
  const locked = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")).packages[`node_modules/${name}`];
  if (!locked) return name;
  return locked.name ? `${name}@npm:${locked.name}@${locked.version}` : `${name}@${locked.version}`;
}

/**
 * As `createProject`, but npm installs rankwise from `source`, beside the other `packages`.
 * `run(program, ...args)` runs a program in the project, and throws if it fails.
 * `spawn` gives its status and output instead, and `tool` does so for a script of one of the packages.
 * @example
 * const project = installedProject({ "main.ts": code }, { packages: ["vite"] });
 * project.run("npx", "--no", "--", "vite", "build");
 */
export function installedProject(files = {}, { packages = [], source = tarball(), kept = false } = {}) {
  const project = bareProject(files, { kept });
  const run = (program, ...args) => runIn(project.folder, program, ...args);
  run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source, ...packages.map(pinned));
  const spawn = (program, ...args) => {
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: project.folder,
      env: USER_ENV,
      encoding: "utf8",
    });
    if (error) throw error;
    return { status, output: stdout + stderr };
  };
  return {
    ...project,
    run,
    spawn,
    tool: (script, ...args) => spawn(process.execPath, `node_modules/${script}`, ...args),
  };
}
