// The home page, the manual and the reference. Screenshots go to .cache/screenshots/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../support/project.ts";
import { built, openSite, patiently } from "./visitor.ts";

const htmlOf = (name) => readFileSync(join(built, name), "utf8");

export function testFiles() {
  test("every link leads to a page and a heading", () => {
    const pages = new Map(readdirSync(built).flatMap((it) => (it.endsWith(".html") ? [[it, htmlOf(it)]] : [])));
    const ids = new Map(
      [...pages].map(([name, html]) => [name, new Set(Array.from(html.matchAll(/ id="([^"]*)"/g), ([, id]) => id))]),
    );
    const dead = [...pages].flatMap(([name, html]) =>
      [...html.matchAll(/<a [^>]*href="(?!https?:|[^"]*#code=)(?:\.\/)?([^"#]*)#?([^"]*)"/g)]
        .filter(([, file, hash]) => !pages.has(file || name) || (hash && !ids.get(file || name).has(hash)))
        .map(([, file, hash]) => `${name}: ${file}#${hash}`),
    );
    expect([...new Set(dead)]).toEqual([]);
  });

  test("the reference has every export with an example, and every function with its signature and options", async () => {
    const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    const entries = Object.keys(exports).filter((it) => exports[it].types && !/internal|register/.test(it));
    for (const entry of entries) {
      for (const [key, value] of Object.entries(await import(`rankwise${entry.slice(1)}`))) {
        const [name, rank] = [key === "default" ? "rankwise" : key, /(\d)D$/.exec(key)?.[1]];
        const page = rank ? `rank${rank}` : entry.slice(2).replace("/", "-") || "rankwise";
        const section = htmlOf(`api-${page}.html`)
          .split("<h2 ")
          .find((it) => it.startsWith(`id="${name}"`));
        const isCalled = typeof value === "function" && !rank && !/^[A-Z]/.test(name);
        expect(section.split('class="language-ts').length - 1, name).toBeGreaterThan(Number(isCalled));
        if (isCalled) expect(section, name).toContain('<pre class="declaration">');
        if (isCalled) expect(section, `an option of ${name} has no meaning`).not.toContain("<td></td>");
      }
    }
  });
}

export function testPages(browser) {
  test("the home page shows a type and a mistake, and runs its simulation both ways, without the editor or the compiler", async () => {
    const { page, visit, asked, strays, errors } = await openSite(browser);
    await visit("");
    await patiently(() => page.locator(".twoslash-query-line").allTextContents()).toContainEqual(
      expect.stringMatching(/plane: View2D<number/),
    );
    expect(await page.locator(".twoslash-error-line").textContent()).toContain("Expected 2 arguments");
    await page.getByRole("button", { name: "As written" }).click();
    await page.locator(".simulation canvas").scrollIntoViewIfNeeded();
    await patiently(() => page.locator(".simulation output").first().textContent()).toMatch(/As written: \d+ steps/);
    await page.getByRole("button", { name: "Compiled" }).click();
    await patiently(() => page.locator(".simulation output").last().textContent()).toMatch(
      /SIMD, [\d.]+ times as fast/,
    );
    const colours =
      'new Set(new Uint32Array(document.querySelector("canvas").getContext("2d").getImageData(0, 0, 400, 280).data.buffer)).size';
    expect(await page.evaluate(colours)).toBeGreaterThan(50);
    expect(asked.flatMap((it) => it.split("/scripts/")[1] ?? []).sort()).toEqual([
      "simulation.js",
      "simulation.worker.js",
    ]);
    expect([strays, errors]).toEqual([[], []]);
  });

  test("a visitor finds the manual, hovers for a type, searches the reference and follows a type", async () => {
    const { page, visit, strays, errors } = await openSite(browser);
    const title = () => page.locator(".vp-doc h1").textContent();
    await visit("api.html");
    await page.getByRole("link", { name: "Manual" }).first().click();
    await patiently(title).toContain("Guide");
    await page
      .locator(".twoslash-hover", { hasText: /^table$/ })
      .last()
      .hover();
    await patiently(() => page.locator(".v-popper__popper--shown").allTextContents()).toContainEqual(
      expect.stringContaining("Array2D<number, Uint8Array"),
    );
    await page.evaluate("scrollTo(0, 3000)");
    expect((await page.locator(".VPSidebar").boundingBox()).y).toBe(0);

    for (const [word, place] of [
      ["Array2D", "api-rank2.html#Array2D"],
      ["ReadCsvOptions", "api-csv.html#ReadCsvOptions"],
      ["sum", "api-math.html#sum"],
    ]) {
      await page.getByRole("button", { name: "Search" }).click();
      await page.locator("#localsearch-input").fill(word);
      await page.locator(`.VPLocalSearchBox a[href$="${place}"]`).click();
      await page.locator(`h2#${word}`).waitFor();
    }
    const options = page.locator("h2#sum ~ table").first();
    expect(await options.textContent()).toMatch(/axis.*keepDims.*skipNaN/);
    await options.getByRole("link", { name: "WritableView" }).first().click();
    await patiently(title).toContain("Other types");
    await page.reload();
    await patiently(title).toContain("Other types");
    expect([strays, errors]).toEqual([[], []]);
  });

  test.each([1280, 390])("at a width of %i, no page scrolls sideways, in either theme", async (width) => {
    const { page, visit } = await openSite(browser);
    await page.setViewportSize({ width, height: 900 });
    for (const [name, sign] of [
      ["index", "canvas"],
      ["tutorial", ".try"],
      ["performance", ".vp-doc img"],
      ["api-linalg", "details"],
      ["playground", "td.lit"],
    ]) {
      await visit(`${name}.html`);
      await page.locator(sign).first().waitFor();
      for (const theme of ["light", "dark"]) {
        if (theme === "dark") await page.evaluate('document.querySelector(".VPSwitchAppearance").click()');
        await patiently(() => page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe(
          theme === "dark" ? "rgb(27, 27, 31)" : "rgb(255, 255, 255)",
        );
        await page.screenshot({ path: join(root, `.cache/screenshots/${browser}-${name}-${width}-${theme}.png`) });
      }
      await page.evaluate('document.querySelector(".VPSwitchAppearance").click()');
      expect(await page.evaluate("document.documentElement.scrollWidth"), name).toBeLessThanOrEqual(width);
    }
    if (width > 400) return;
    await visit("guide.html");
    await page.getByRole("button", { name: "Menu" }).click();
    await page.locator(".VPSidebar").getByRole("link", { name: "CSV" }).click();
    await patiently(() => page.locator(".vp-doc h1").textContent()).toContain("CSV");
  });
}
