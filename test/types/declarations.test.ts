import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RANKS, upTo } from "../support/arrays.ts";
import { COMPILERS, createProject, root, TYPE_CHECKERS } from "../support/project.ts";

const folder = join(root, "test/types");
const written = readdirSync(folder).filter((name) => name.endsWith(".test-d.ts"));

/** For one rank: the type of every pattern of selectors, and the mistakes of count and rank. */
function rankAssertions(rank) {
  const list = (count, item) => Array(count).fill(item).join(", ");
  const typeOf = (kind, kept) => (kept === 0 ? "number" : `${kind}${kept}D<number, Float64Array<ArrayBuffer>>`);
  const patterns = upTo(2 ** rank).map((bits) => upTo(rank).map((axis) => ((bits >> axis) & 1 ? "range" : "0")));
  const exact = patterns.flatMap((selectors) => {
    const kept = selectors.filter((selector) => selector === "range").length;
    const forms = [`.slice(${selectors})`, `[indices[${selectors.join("][")}]]`, `[indices(${selectors})]`];
    return forms.flatMap((form) => [
      `expectType<${typeOf("View", kept)}>(a${form});`,
      `expectType<${typeOf("ReadonlyView", kept)}>(frozen${form});`,
    ]);
  });
  const wrong = [rank - 1, rank + 1].flatMap((count) => [
    `a.get(${list(count, 0)});`,
    `a.set(${list(count + 1, 0)});`,
    `a.slice(${list(count, "range()")});`,
    `a[indices${"[range]".repeat(count)}];`,
    `a[indices(${list(count, "range")})];`,
    `a.at([${list(count, 0)}]);`,
    `Array${rank}D.zeros(extents(${list(count, 1)}));`,
    `Array${rank}D.zeros([${list(count, 1)}]);`,
    `Array${rank}D.zeros(extents${"[1]".repeat(count)});`,
    `a.reshape([${list(count, 1)}]);`,
    `a.reindex([${list(count, 1)}]);`,
  ]);
  wrong.push(
    ...(rank < 8 ? [`a.assign(Array${rank + 1}D.zeros([${list(rank + 1, 1)}]));`] : []),
    `a.flip(${rank});`,
    `frozen${"[0]".repeat(rank)} = 1;`,
  );
  return `{
    const a = Array${rank}D.zeros(extents${"[2]".repeat(rank)});
    const frozen = a.asReadonly();
    expectType<${typeOf("View", rank - 1)}>(a[0]);
    expectType<readonly [${list(rank, "number")}]>(a.shape);
    a${"[0]".repeat(rank)} = 1;
    expectType<typeof a>(twice(a));
    expectType<typeof a>(twice(frozen));
    expectType<${typeOf("View", rank - 1)}>(a[indices[rest][0]]);
    ${exact.join("\n")}
    ${wrong.map((line) => `// @ts-expect-error\n${line}`).join("\n")}
  }`;
}

const HELPERS = `import { expectType } from "tsd";
import { Array2D } from "rankwise";
expectType<string[]>(Array2D.zeros([1, 1]).values().map(String).toArray());`;

function typeProject() {
  const names = RANKS.map((rank) => `Array${rank}D, type View${rank}D, type ReadonlyView${rank}D`);
  const ranks = `import { expectType } from "tsd";\nimport { ${names}, extents, indices, range, rest, type ReadonlyMultiArray } from "rankwise";\nconst twice = <A extends ReadonlyMultiArray>(a: A) => a.map((v) => 2 * v, { dtype: a.dtype });\n${RANKS.map(rankAssertions).join("\n")}`;
  const files = Object.fromEntries(written.map((name) => [`src/${name}`, readFileSync(join(folder, name), "utf8")]));
  const project = createProject({ ...files, "src/ranks.test-d.ts": ranks });
  return { project, testFiles: [...Object.keys(files), "src/ranks.test-d.ts"] };
}

test.each(TYPE_CHECKERS)(
  "on %s, the declarations compile, types are exact, and mistakes are refused",
  async (checker) => {
    const { project, testFiles } = typeProject();
    const options = { skipLibCheck: false, exactOptionalPropertyTypes: true };
    expect(await project.checkTypes(testFiles, checker, options)).toBe("");
  },
);

test.each(COMPILERS)(
  "on %s, all that is not a chain of brackets holds under the settings of tsc --init",
  async (checker) => {
    const { project } = typeProject();
    const options = {
      skipLibCheck: true,
      noUncheckedIndexedAccess: true,
      exactOptionalPropertyTypes: true,
      target: "esnext",
      lib: ["esnext", "dom"],
    };
    project.write("src/helpers.test-d.ts", HELPERS);
    expect(await project.checkTypes(["src/any-rank.test-d.ts", "src/helpers.test-d.ts"], checker, options)).toBe("");
  },
);

test("no public type has an `any`", () => {
  const declarations = readdirSync(join(root, "dist"), { recursive: true }).filter((path) => path.endsWith(".d.ts"));
  const code = (path) => readFileSync(join(root, "dist", path), "utf8").replace(/\/\*[^]*?\*\//g, "");
  expect(declarations.length).toBeGreaterThan(20);
  expect(declarations.filter((path) => /[:<|=(]\s*any\b(?! as|\s*[(<])/.test(code(path)))).toEqual([]);
});
