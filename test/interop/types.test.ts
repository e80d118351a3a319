import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

test("the links are exactly typed, and fit the other libraries' own types", async () => {
  const project = createProject({
    "src/links.test-d.ts": readFileSync(new URL("links.test-d.ts", import.meta.url), "utf8"),
  });
  expect(await project.tsd(["src/links.test-d.ts"])).toBe("");
});
