// examples/app in a real browser, from the dev server and as built.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { installedProject } from "../support/installed.ts";
import { root } from "../support/project.ts";
import { serve } from "../support/servers.ts";

const APP = join(root, "examples/app");
const [WIDTH, HEIGHT] = [640, 480];

let project;
beforeAll(() => {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(APP, "package.json"), "utf8"));
  const packages = Object.entries({ ...dependencies, ...devDependencies }).filter(([name]) => name !== "rankwise");
  project = installedProject({}, { packages: packages.map((it) => it.join("@")), kept: true });
  cpSync(APP, project.folder, { recursive: true, filter: (path) => !/app[\\/](node_modules|dist)/.test(path) });
});
afterAll(() => project.remove());

/** A grey picture with one bright pixel. */
function photo() {
  const png = new PNG({ width: WIDTH, height: HEIGHT });
  png.data.forEach((_, n) => (png.data[n] = n % 4 === 3 ? 255 : 100));
  png.data[4 * (10 * WIDTH + 10)] = 120;
  return { name: "photo.png", mimeType: "image/png", buffer: PNG.sync.write(png) };
}

async function expectCompiled(...command) {
  const { url } = await serve(project, "vite/bin/vite.js", ...command, "--host", "127.0.0.1", "--port", "0");
  const { page, errors } = await openPage();
  const textOf = (id) => expect.poll(() => page.textContent(id), { timeout: 60_000 });
  await page.goto(url);
  await textOf("#simulation").toMatch(/as simd$/);
  await page.setInputFiles("input[type=file]", photo());
  await textOf("#photo").toMatch(/as simd$/);
  const reds = await page.evaluate(
    `[...document.querySelectorAll("canvas")[1].getContext("2d").getImageData(8, 10, 3, 1).data].filter((_, n) => n % 4 === 0)`,
  );
  expect(reds).toEqual([100, 80, 200]);
  expect(errors).toEqual([]);
}

test("the dev server compiles the worker's loop and the photo's", () => expectCompiled());

test("so does the build, whose types check, and it says so", async () => {
  expect(project.node("node_modules/typescript/bin/tsc", "-b")).toEqual({ status: 0, output: "" });
  const { status, output } = project.tool("vite/bin/vite.js", "build");
  expect(output.match(/^rankwise: .*/gm), output).toEqual([
    "rankwise: compiled 5 loops, left 0 over arrays as written",
  ]);
  expect(status).toBe(0);
  await expectCompiled("preview");
});
