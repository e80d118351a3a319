// What a bundle holds of rankwise/math, and what the plug-in makes of nested calls.
import { build } from "esbuild";
import rankwise from "rankwise/esbuild";
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

async function bundled(project, plugins = []) {
  const options = { absWorkingDir: project.folder, entryPoints: ["src/main.ts"], outfile: "out.mjs", plugins };
  const { warnings } = await build({ ...options, bundle: true, format: "esm", logLevel: "silent" });
  expect(warnings).toEqual([]);
  const { status, output } = project.node("out.mjs");
  expect(status, output).toBe(0);
  return { text: project.read("out.mjs"), result: JSON.parse(output) };
}

test("a bundle holds only the operations that are used, and of the classes only the generated ones", async () => {
  const project = createProject({
    "rankwise.config.json": { out: "src/arrays", ranks: [2], dtypes: ["float64"] },
    "src/main.ts": `import { greater, stack, sum } from "rankwise/math";
      import { Array2D, indices, range, rest } from "./arrays/index.js";
      const a = Array2D.from([[1, 2], [3, 4]]).reindex(1), mask = greater(a, 2), deep = stack([a, a]);
      mask.set(1, 1, true);
      let error, seen = 0;
      try { deep.get(0, 1, 3); } catch (it) { error = it.message; }
      deep.forEach((value, n, i, j) => (seen += value * (n + i + j)));
      console.log(JSON.stringify([
        sum(a), mask, mask instanceof Array2D, mask[2][1], deep[indices[1][range][2]].toNested(), deep.slice(rest, 1).bases,
        deep.map((value, n) => value * n).sub(1).transpose().clone(), String(mask), error, seen, sum(deep, { axis: 0 }).get === a.get,
      ]));`,
  });
  project.rankwise("generate");
  const { text, result } = await bundled(project);
  expect([...text.matchAll(/^var (\w+?)\d* = \{\n {2}(?:name|float64):/gm)].map(([, name]) => name).sort()).toEqual([
    "greater",
    "loops",
    "nanSum",
    "sum",
  ]);
  expect(text).not.toMatch(/class Int8Rank|Int8Rank\d = class|Float64Rank3/);
  // Without a bundler, the package's classes serve.
  await build({
    absWorkingDir: project.folder,
    entryPoints: ["src/main.ts"],
    outfile: "whole.mjs",
    bundle: true,
    format: "esm",
    packages: "external",
  });
  const whole = JSON.parse(project.node("whole.mjs").output);
  expect(result.slice(0, -1)).toEqual(whole.slice(0, -1));
});

test("the plug-in fuses nested calls, unless an argument in between could change an array", async () => {
  const project = createProject({
    "src/main.ts": `import { Array2D } from "rankwise";
      import * as m from "rankwise/math";
      import { add, multiply as times, sum } from "rankwise/math";
      const a = Array2D.generate([60, 50], (i, j) => i / (j + 1)), b = a.transpose().clone();
      const spoil = () => a.fill(1);
      /** @noCompile */
      const apart = () => add(times(a, 2), a);
      console.log(JSON.stringify([
        add(times(a, -2), b.transpose()), m.sum(m.square(m.subtract(a, m.mean(a, { axis: 0 })))), apart(),
        sum(add((times(a, 2)), spoil())), m.flip(add(a, 1)),
      ]));`,
  });
  const expected = (await bundled(project)).result;
  const { text, result } = await bundled(project, [rankwise()]);
  expect(result).toEqual(expected);
  expect(text.match(/^function \S+chain\d\(/gm)).toHaveLength(3);
  const calls = text.slice(text.indexOf("var spoil")).matchAll(/(fuse|defer)\(\s*([a-z]+)/gi);
  expect([...calls].map(([, how, name]) => `${how} ${name}`).join()).toBe(
    "fuse add,defer multiply,fuse sum,defer square,defer subtract,defer mean,fuse sum,defer add,fuse flip,defer add",
  );
});
