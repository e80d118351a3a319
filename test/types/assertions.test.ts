import { expect, test } from "vitest";
import { COMPILERS, createProject } from "../support/project.ts";

const PRELUDE = `import { expectAssignable, expectNotAssignable, expectType } from "tsd";
declare const [one, anything, nothing, list]: [1, any, never, number[]];`;

const TRUE = [
  "expectType<1>(one);",
  'expectType<[1, "a"]>([one, "a"]);',
  "expectAssignable<number>(one);",
  "expectNotAssignable<string>(one);",
];
const FALSE = [
  "expectType<number>(one);",
  "expectType<string>(one);",
  "expectType<number>(anything);",
  "expectType<number>(nothing);",
  "expectType<readonly number[]>(list);",
  "expectType<any[]>(list);",
  "expectType<number[] | undefined>(list);",
  "expectAssignable<string>(one);",
  "expectNotAssignable<number>(one);",
];

test.each(COMPILERS)("on %s, an assertion fails for a type that is only assignable", async (compiler) => {
  const lines = [...PRELUDE.split("\n"), ...TRUE, ...FALSE];
  const project = createProject({ "src/a.test-d.ts": lines.join("\n") });
  const output = await project.checkTypes(["src/a.test-d.ts"], compiler, { skipLibCheck: true });
  expect([...output.matchAll(/\((\d+),\d+\): error/g)].map(([, line]) => lines[line - 1])).toEqual(FALSE);
});
