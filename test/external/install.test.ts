// The package as users get it: packed or cloned, and installed outside the checkout.
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { installedProject, tarball } from "../support/installed.ts";
import { runIn } from "../support/npm.ts";
import { root, temporaryFolder } from "../support/project.ts";

const MAIN = `import { Array2D } from "rankwise";
  import { readNpy, writeNpy } from "rankwise/npy";
  import { Array2D as Generated, range } from "./arrays/index.js";
  console.log(readNpy(writeNpy(Array2D.from([[1, 2], [3, 4]])), Generated, "float64").slice(range(), 1).toNested().join());`;

function expectToWork(source) {
  const { run } = installedProject({ "src/main.ts": MAIN }, { source, packages: ["typescript"] });
  run("npx", "--no", "rankwise", "init");
  run("npx", "--no", "rankwise", "generate");
  run("npx", "--no", "--", "tsc", "--strict", "--module", "nodenext", "src/main.ts");
  expect(run("node", "src/main.js")).toBe("2,4\n");
}

test("from npm pack, the import and the command work, and publint and are-the-types-wrong pass", () => {
  runIn(root, "npx", "--no", "--", "publint", "run", tarball(), "--strict");
  runIn(root, "npx", "--no", "--", "attw", tarball(), "--profile", "esm-only");
  expectToWork(tarball());
}, 600_000);

test("from a git URL, the package builds itself, and the import and the command work", () => {
  const checkout = temporaryFolder();
  cpSync(root, checkout, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git", ".cache", "build"].includes(basename(path)),
  });
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  runIn(checkout, "git", "init");
  runIn(checkout, "git", "add", ".");
  runIn(checkout, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Test");
  expectToWork(`git+${pathToFileURL(checkout)}`);
}, 600_000);
