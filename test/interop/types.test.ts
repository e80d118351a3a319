import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject, TYPE_CHECKERS } from "../support/project.ts";

test.each(TYPE_CHECKERS)(
  "on %s, the links are exactly typed, and fit the other libraries' own types",
  async (checker) => {
    const project = createProject({
      "src/links.test-d.ts": readFileSync(new URL("links.test-d.ts", import.meta.url), "utf8"),
    });
    expect(await project.checkTypes(["src/links.test-d.ts"], checker, { skipLibCheck: true })).toBe("");
  },
);
