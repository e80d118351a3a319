// The package as users get it: packed or cloned, and installed outside the checkout.
import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { root, temporaryFolder } from "../support/project.ts";

// The variables that `npm test` sets would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function copyOfCheckout() {
  const folder = temporaryFolder();
  cpSync(root, folder, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git", ".cache", "build"].includes(basename(path)),
  });
  return folder;
}

function expectToWork(source) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", "--prefer-offline", source);
  run(folder, "npx", "--no", "rankwise", "init");
  run(folder, "npx", "--no", "rankwise", "generate");
  const main = `import { Array2D } from "rankwise";
    import { readNpy, writeNpy } from "rankwise/npy";
    import { Array2D as Generated, range } from "./arrays/index.js";
    console.log(readNpy(writeNpy(Array2D.from([[1, 2], [3, 4]])), Generated, "float64").slice(range(), 1).toNested().join());`;
  writeFileSync(join(folder, "src/main.ts"), main);
  run(folder, "node", join(root, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "src/main.ts");
  expect(run(folder, "node", "src/main.js")).toBe("2,4\n");
}

test("from npm pack, the import and the command work, and publint and are-the-types-wrong pass", () => {
  const checkout = copyOfCheckout();
  symlinkSync(join(root, "node_modules"), join(checkout, "node_modules"), "junction");
  const tarball = join(checkout, run(checkout, "npm", "pack", "--silent").trim());
  run(root, "npx", "--no", "--", "publint", "run", tarball, "--strict");
  run(root, "npx", "--no", "--", "attw", tarball, "--profile", "esm-only");
  expectToWork(tarball);
}, 600_000);

test("from a git URL, the import and the command work", () => {
  const checkout = copyOfCheckout();
  run(checkout, "git", "init");
  run(checkout, "git", "add", ".");
  run(
    checkout,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-m",
    "Test",
  );
  expectToWork(`git+${pathToFileURL(checkout)}`);
}, 600_000);
