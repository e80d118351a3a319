// Builds the site, and uses it in Chromium. Screenshots go to .cache/screenshots/.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { openPage } from "../support/browser.ts";
import { root } from "../support/project.ts";

const built = join(root, "site/build");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const patiently = (read) => expect.poll(read, { timeout: 60_000 });

beforeAll(() => void execFileSync(process.execPath, ["site/build.js"], { cwd: root }));

function serve(request, response) {
  const path = join(built, new URL(request.url, "http://localhost").pathname);
  response.writeHead(existsSync(path) ? 200 : 404, {
    "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
  });
  response.end(existsSync(path) ? readFileSync(path) : "");
}

test("every link of the manual leads to a page and a heading, and the reference has one rank", () => {
  for (const page of readdirSync(built).filter((name) => name.endsWith(".html"))) {
    for (const [, file, hash] of readFileSync(join(built, page), "utf8").matchAll(
      /(?:href|src)="(?!https?:|data:)([^"#]*)#?([^"]*)"/g,
    )) {
      expect(readFileSync(join(built, file || page), "utf8"), `${page}: ${file}#${hash}`).toContain(
        hash && `id="${hash}"`,
      );
    }
  }
  const interfaces = readdirSync(join(built, "api/interfaces"));
  expect([...new Set(interfaces.flatMap((name) => /(\d)D/.exec(name)?.[1] ?? []))]).toEqual(["3"]);
  expect(
    readFileSync(
      join(
        built,
        "api/interfaces",
        interfaces.find((name) => name.endsWith(".Array3D.html")),
      ),
      "utf8",
    ),
  ).toContain("A copy with new extents");
});

test.each([1280, 390])("at a width of %i, no page scrolls sideways", async (width) => {
  const { page, visit } = await openPage(serve);
  await page.setViewportSize({ width, height: 1000 });
  for (const name of ["index", "guide", "performance", "playground"]) {
    await visit(`${name}.html`);
    if (name === "playground") await page.waitForSelector("td.lit", { timeout: 60_000 });
    await page.screenshot({ path: join(root, `.cache/screenshots/${name}-${width}.png`) });
    expect(await page.evaluate("document.documentElement.scrollWidth"), name).toBeLessThanOrEqual(width);
  }
});

test("the playground shows types and mistakes, lights a slice, and keeps users' text as text", async () => {
  const { page, visit, errors } = await openPage(serve);
  await visit("playground.html");
  await patiently(() => page.locator("td.lit").allTextContents()).toEqual([
    "20",
    "22",
    "24",
    "120",
    "122",
    "124",
    "220",
    "222",
    "224",
  ]);
  expect(await page.locator("td").count()).toBe(60);
  await page.locator(".view-line span span", { hasText: "plane" }).first().hover();
  await patiently(() => page.locator(".monaco-hover").allTextContents()).toContainEqual(
    expect.stringMatching(/plane:\sView2D<number/),
  );
  expect(await page.locator(".squiggly-error").count()).toBe(0);

  async function enter(code) {
    await page.locator(".view-lines").click({ position: { x: 600, y: 5 } });
    await page.keyboard.press("Control+A");
    await page.keyboard.insertText(`import { Array1D } from "rankwise"; ${code}`);
  }
  const output = () => page.locator("#output").textContent();
  await enter("Array1D.zeros([2]).get(5, 0);");
  await page.waitForSelector(".squiggly-error", { timeout: 60_000 });
  await patiently(output).toContain("index 5 on axis 0 is outside [0, 2)");
  await enter(
    'const text = "<img src=x>"; console.log(text, typeof document); export default Array1D.wrap([text], [1]);',
  );
  await patiently(output).toContain("<img src=x> undefined");
  expect([await page.locator("td").allTextContents(), await page.locator("#grids img, #output img").count()]).toEqual([
    ["<img src=x>"],
    0,
  ]);
  await enter("for (;;);");
  await patiently(output).toBe("Stopped after 3 seconds.");
  expect(errors.filter((message) => !/Canceled/.test(message))).toEqual([]);
});
