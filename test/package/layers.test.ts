// The lint of imports, on a tree that breaks each of its rules.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import config from "../../.dependency-cruiser.js";
import { createProject, root } from "../support/project.ts";

/** A file, what it imports, and the rule that refuses it, if one does. */
const IMPORTS = [
  ["src/runtime/a.ts", "../../generated/index.js", "layer-runtime"],
  ["src/runtime/b.ts", "node:fs", "layer-runtime"],
  ["src/runtime/c.ts", "ndarray", "layer-runtime"],
  ["generated/a.ts", "../src/math/index.js", "layer-generated"],
  ["generated/b.ts", "rankwise/math", "layer-generated"],
  ["generated/c.ts", "rankwise/internal"],
  ["src/dynamic/a.ts", "../math/index.js", "layer-dynamic"],
  ["src/npy/a.ts", "../../generator/index.js", "layer-entries"],
  ["src/npy/b.ts", "../math/inner.js", "entry-insides"],
  ["src/npy/c.ts", "../math/index.js"],
  ["src/math/a.ts", "./inner.js"],
  ["compiler/a.ts", "../generator/index.js", "layer-compiler"],
  ["compiler/b.ts", "node:path", "compiler-portable"],
  ["compiler/c.ts", "../src/runtime/index.js"],
  ["native/a.ts", "../compiler/index.js", "layer-native"],
  ["generator/a.ts", "../generated/index.js", "layer-generator"],
  ["generator/b.ts", "../compiler/index.js"],
  ["plugin/a.ts", "../generator/index.js", "layer-plugin"],
  ["plugin/b.ts", "../compiler/index.js"],
  ["cli/a.ts", "../tools/index.js", "layer-cli"],
  ["cli/b.ts", "../src/math/inner.js", "entry-insides"],
  ["cli/c.ts", "../src/math/index.js"],
  ["compiler/loop.ts", "./loop.js", "no-cycles"],
  ["src/runtime/loop.ts", "./loop.js", "no-runtime-cycles"],
];

test("each rule of the layers refuses what it should, and nothing else", () => {
  const { write, node } = createProject();
  for (const folder of ["src/runtime", "src/math", "generated", "compiler", "generator", "tools"])
    write(`${folder}/index.ts`, "export {};");
  write("src/math/inner.ts", "export {};");
  for (const [file, target] of IMPORTS) write(file, `import "${target}";`);

  const { status, output } = node(
    join(root, "node_modules/dependency-cruiser/bin/dependency-cruise.mjs"),
    ...["--config", join(root, ".dependency-cruiser.js"), ...IMPORTS.map(([file]) => file)],
  );
  const found = [...stripVTControlCharacters(output).matchAll(/error (\S+): (\S+)/g)];
  const refused = IMPORTS.filter(([, , rule]) => rule);
  expect(found.map(([, rule, file]) => `${file} ${rule}`).sort()).toEqual(
    refused.map(([file, , rule]) => `${file} ${rule}`).sort(),
  );
  expect(status).not.toBe(0);
  expect(new Set(refused.map(([, , rule]) => rule))).toEqual(new Set(config.forbidden.map(({ name }) => name)));
});
