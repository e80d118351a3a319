// v1/ is a project as a user committed it with the first release. Never regenerate or edit it:
// it shows that stored configs and generated code keep working. A new format gets a folder beside it.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

const RESULTS = [
  [120, 20],
  "index 7 on axis 1 is outside [1, 4)",
  [6, "simd", 384],
  "index 600 on axis x is outside [0, 64)",
];

test("a project of the first release compiles and runs, before and after it is generated again", () => {
  const { folder, compile, node, rankwise } = createProject();
  cpSync(new URL("v1", import.meta.url), folder, { recursive: true });
  const outcome = () => compile({ skipLibCheck: true }, "typescript-7") || JSON.parse(node("build/main.js").output);
  expect(outcome()).toEqual(RESULTS);
  expect(rankwise("generate").status).toBe(0);
  expect(outcome()).toEqual(RESULTS);
});
