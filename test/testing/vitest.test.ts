import { expect, test } from "vitest";
import { COMPILERS, createProject, STRICTEST } from "../support/project.ts";
import { expectNoInternals, linkVitest, spec } from "./runners.ts";

function vitestProject(name) {
  const project = createProject({
    "rankwise.config.json": { out: "src/arrays", ranks: [2], dtypes: ["float64"] },
    "src/a.test.ts": `import { expect, test } from "vitest";\n${spec(name)}`,
  });
  expect(project.rankwise("generate").status).toBe(0);
  return { ...project, vitest: linkVitest(project) };
}

test("the matchers and the tester work in Vitest", () => {
  expect(vitestProject("matchers").vitest()).toMatchObject({ status: 0 });
});

test("with no setup, Vitest's toEqual compares by content, and shows no internals", () => {
  expect(vitestProject("plain").vitest()).toMatchObject({ status: 0 });
  expectNoInternals(vitestProject("failing").vitest().output);
});

test.each(COMPILERS)("on %s, Vitest's expect has the matchers' types", (compiler) => {
  expect(vitestProject("matchers").compile({ ...STRICTEST, skipLibCheck: true, noEmit: true }, compiler)).toBe("");
});

test.each(COMPILERS)("on %s, the declarations compile in a project with neither runner", (compiler) => {
  const { compile } = createProject({ "src/a.ts": 'export * from "rankwise/testing";' });
  expect(compile({ ...STRICTEST, skipLibCheck: false }, compiler)).toBe("");
});
