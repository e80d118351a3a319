// The recipes of docs/testing.md, with the real Jest in a CommonJS project.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedProject } from "../support/installed.ts";
import { COMPILERS, root, STRICTEST } from "../support/project.ts";
import { expectNoInternals, spec } from "../testing/runners.ts";

const page = readFileSync(join(root, "docs/testing.md"), "utf8");
const [babel, tsJest] = Array.from(
  page.matchAll(/^```sh\nnpm install -D (.*)\n```\s+```js\n([^]*?)^```/gm),
  (match) => ({
    packages: match[1].split(" "),
    config: match[2],
  }),
);

const SPECS = ["matchers", "plain"];
const IMPORT = 'import { expect, test } from "@jest/globals";\n';

function jestProject({ packages, config }) {
  const project = installedProject(
    {
      "package.json": {},
      "jest.config.js": config,
      "rankwise.config.json": { out: "src/arrays", ranks: [2], dtypes: ["float64"] },
      ...Object.fromEntries(SPECS.map((name) => [`src/${name}.test.ts`, IMPORT + spec(name)])),
    },
    { packages },
  );
  expect(project.rankwise("generate").status).toBe(0);
  return {
    ...project,
    jest: (...args) => project.node("node_modules/jest/bin/jest.js", "--runInBand", "--no-cache", ...args),
  };
}

const PASSED = { status: 0, output: expect.stringContaining(`${SPECS.length} passed, ${SPECS.length} total`) };

test("with Babel, Jest imports the package and generated code, the matchers work, and toEqual shows no internals", () => {
  const { write, jest } = jestProject(babel);
  expect(jest()).toMatchObject(PASSED);
  write("src/failing.test.js", spec("failing"));
  expectNoInternals(jest("failing").output);
}, 600_000);

test("with ts-jest they do too, and both sets of Jest's types have the matchers", () => {
  const { write, jest, compile } = jestProject(tsJest);
  write("tsconfig.json", { compilerOptions: { strict: true, target: "es2022", module: "commonjs", types: ["jest"] } });
  expect(jest()).toMatchObject(PASSED);

  // @types/jest does not declare this method of Jest's.
  write("src/globals.ts", spec("matchers").replace("expect.addEqualityTesters", "void "));
  const options = { ...STRICTEST, module: "preserve", skipLibCheck: true, noEmit: true };
  for (const compiler of COMPILERS) {
    expect(compile({ ...options, types: ["jest"] }, compiler, ["src/globals.ts"])).toBe("");
    expect(compile(options, compiler, ["src/matchers.test.ts"])).toBe("");
  }
}, 600_000);
