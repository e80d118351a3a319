// Builds the site, and uses it as a visitor does, in each browser. With SITE_BUILT=1, it takes the last build.
import { execFileSync } from "node:child_process";
import { beforeAll, describe } from "vitest";
import { BROWSERS } from "../support/browser.ts";
import { root } from "../support/project.ts";
import { testFiles, testPages } from "./site/pages.ts";
import { testPlayground } from "./site/playground.ts";

beforeAll(
  () =>
    void (
      process.env.SITE_BUILT || execFileSync(process.execPath, ["--import", "tsx", "site/build.ts"], { cwd: root })
    ),
  900_000,
);

testFiles();

describe.each(Object.keys(BROWSERS))("in %s", (browser) => {
  testPages(browser);
  describe("the playground", () => testPlayground(browser));
});
