// Vite's dev server in a browser, and Vitest, with the plug-in from the packed package.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { APP, helper, READING_LINE, RESULTS } from "../plugin/app.ts";
import { openPage } from "../support/browser.ts";
import { installedProject } from "../support/installed.ts";

const FILES = {
  ...APP,
  "vite.config.js": 'import rankwise from "rankwise/vite";\nexport default { plugins: [rankwise()] };',
  "index.html": '<script type="module" src="/src/page.js"></script>',
  "src/page.js": `import { report } from "./report.ts";
    sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1;
    window.results = report().results;
    import.meta.hot.accept("./report.ts", (next) => (window.results = next.report().results));`,
  "serve.js": `import { createServer } from "vite";
    const optimizeDeps = JSON.parse(process.argv[2]);
    const server = await createServer({ logLevel: "silent", optimizeDeps, server: { host: "127.0.0.1", port: 0 } });
    await server.listen();
    process.send(server.resolvedUrls.local[0]);`,
};

let project;
beforeAll(() => void (project = installedProject(FILES, { packages: ["vite", "vitest"], kept: true })));
afterAll(() => project.remove());

// lastBackend() of "rankwise" sees what compiled code did only if both have the same copy of the runtime.
test.each([{}, { exclude: ["rankwise"] }])(
  "with optimizeDeps %j, the dev server compiles, and an edited helper arrives without a reload",
  async (optimizeDeps) => {
    project.write("src/helper.ts", helper());
    const server = spawn(process.execPath, ["serve.js", JSON.stringify(optimizeDeps)], {
      cwd: project.folder,
      env: { ...process.env, VITEST: undefined, NODE_ENV: undefined },
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    onTestFinished(() => void server.kill());
    const [url] = await once(server, "message");
    const { page, errors } = await openPage();
    const results = () => expect.poll(() => page.evaluate("window.results"), { timeout: 30_000 });
    const isConnected = page.waitForEvent("console", (message) => message.text().includes("[vite] connected"));
    await page.goto(url);
    await isConnected;
    await results().toEqual(RESULTS);
    const served = await page.evaluate('fetch("/src/total.ts").then((it) => it.text())');
    expect(served, "the helper is inlined").toMatch(/weigh as /);
    project.write("src/helper.ts", helper(10));
    await results().toEqual({ ...RESULTS, total: "960 compiled" });
    expect(await page.evaluate("sessionStorage.loads")).toBe("1");
    expect(errors).toEqual([]);
  },
);

test("Vitest runs compiled code, and its mocks and spies of a helper are called", () => {
  const head = 'import { expect, test, vi } from "vitest";\nimport { report } from "./report.js";\n';
  project.write("src/helper.ts", helper());
  project.write(
    "src/spy.test.ts",
    `${head}import * as helper from "./helper.js";
    test("plain", () => {
      expect(report().results).toEqual(${JSON.stringify(RESULTS)});
      expect(report().stack).toContain("total.ts:${READING_LINE}:");
    });
    test("spy", () => {
      vi.spyOn(helper, "weigh").mockReturnValue(2);
      expect(report().results.total).toBe("128 compiled");
    });`,
  );
  project.write(
    "src/mock.test.ts",
    `${head}vi.mock("./helper.js", () => ({ weigh: () => 1 }));
    test("mock", () => expect(report().results.total).toBe("64 compiled"));`,
  );
  const output = project.run("npx", "--no", "--", "vitest", "run", "--reporter=json", "--maxWorkers=1");
  expect(JSON.parse(output)).toMatchObject({ numPassedTests: 3, numFailedTests: 0 });
});
