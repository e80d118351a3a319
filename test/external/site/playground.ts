// What a visitor does in the playground.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Array2D } from "rankwise";
import { writeNpy } from "rankwise/npy";
import { expect, test } from "vitest";
import { hashOf } from "../../../site/playground/project.ts";
import { root } from "../../support/project.ts";
import { openSite, patiently } from "./visitor.ts";

async function openPlayground(browser) {
  const site = await openSite(browser);
  const { page } = site;
  const [status, output] = ["#status", "#output"].map((it) => () => page.locator(it).textContent());
  const click = (name) => page.getByRole("button", { name, exact: true }).click();
  await site.visit("playground.html");
  await patiently(status).toBe("Done");

  /** Does something that starts a run, and gives the output once that has come so far. */
  async function after(action, end = /Done|Failed|Not run/) {
    await page.evaluate('document.querySelector("#status").textContent = ""');
    await action();
    await patiently(status).toMatch(end);
    return output();
  }

  const paste = (code, end) =>
    after(async () => {
      await page.evaluate((value) => {
        const field = Object.assign(globalThis.document.createElement("textarea"), {
          value,
          onblur: () => field.remove(),
        });
        globalThis.document.querySelector("#notice").append(field);
        field.focus();
      }, code);
      for (const key of "ac") await page.keyboard.press(`Control+${key}`);
      await page.locator("#editor").click({ position: { x: 200, y: 100 } });
      for (const key of "av") await page.keyboard.press(`Control+${key}`);
    }, end);

  return { ...site, status, output, click, after, paste, texts: (it) => page.locator(it).allTextContents() };
}

export function testPlayground(browser) {
  test("it starts with a lit slice, its type, a picture, and a loop that is explained, shown and timed", async () => {
    const { page, texts, click, strays, errors } = await openPlayground(browser);
    expect((await texts("td.lit")).join(" ")).toBe("20 22 24 120 122 124 220 222 224");
    expect(await page.locator("#output canvas").count()).toBe(1);
    expect((await texts("#explanation")).join()).toMatch(/main.ts:\d+ loop: WebAssembly SIMD/);
    expect((await texts("#times")).join()).toMatch(/As written[\d.]+ ms.*Compiled[\d.]+ ms/);
    await page
      .locator(".view-line span span", { hasText: "plane" })
      .first()
      .hover({ position: { x: 15, y: 5 } });
    await patiently(() => texts(".monaco-hover")).toContainEqual(expect.stringMatching(/plane:\sView2D<number/));
    expect(await page.locator(".squiggly-error, #output .error").count()).toBe(0);
    await click("Generated code");
    await patiently(() => texts("#generated")).toEqual([expect.stringMatching(/rankwise:\sregion/)]);
    expect([strays, errors.filter((it) => !/Canceled/.test(it))]).toEqual([[], []]);
  });

  test.runIf(browser === "Chromium")("each page's first example runs when it is pasted", async () => {
    const { paste, status, texts } = await openPlayground(browser);
    for (const page of ["README.md", ...readdirSync(join(root, "docs")).map((it) => `docs/${it}`)]) {
      const code = /^```ts\n([^]*?)^```/m.exec(readFileSync(join(root, page), "utf8"))?.[1];
      if (!code) continue;
      const output = await paste(code);
      expect([await status(), await texts("#output .error")], page).toEqual(["Done", []]);
      if (code.includes("// throws")) expect(output, page).toContain(/\/\/ throws: (.*)/.exec(code)[1]);
    }
  });

  test("the config makes named arrays and kernels, and its mistakes have a line", async () => {
    const { page, visit, paste, click, texts, status, output } = await openPlayground(browser);
    await click("rankwise.config.json");
    expect(await paste('{\n"out": "src/arrays",\n"rank": [2] }')).toMatch(/rankwise.config.json:3:1.*"ranks"/);
    await paste(
      '{ "out": "src/arrays", "ranks": [1], "arrays": { "Rgb": { "dtype": "uint8", "axes": [{ "name": "c", "extent": 3 }] } } }',
    );
    await click("main.ts");
    expect(await paste('import { Rgb } from "./arrays/index.js";\nRgb.zeros().get(3);')).toMatch(
      /main.ts:2.*c is 0 to 2[^]*index 3 on axis c/,
    );
    await patiently(() => texts(".view-lines ~ * .squiggly-error, .squiggly-error")).toHaveLength(1);

    await visit("kernels.html");
    await page.getByRole("link", { name: "Run in the playground" }).last().click();
    await patiently(status).toBe("Done");
    expect(await output()).toMatch(/0\.125.*simd/);
    expect((await texts("#explanation")).join()).toMatch(/heat.kernel.ts:\d+ .*SIMD/);
  });

  test("the console shows what a console would, and errors have their line", async () => {
    const { paste, texts, output } = await openPlayground(browser);
    await paste(`import { Array1D } from "rankwise";
      const ring: { self?: object } = {}; ring.self = ring;
      console.log(NaN, Array1D.from([2n ** 60n], { dtype: "int64" }), new Map([[1, -0]]), new Error("odd"), ring);
      console.error("bad"); await null; console.log("late"); setTimeout(() => console.warn("later"), 50);`);
    await patiently(output).toMatch(
      /NaN[^]*1152921504606846976[^]*Map\(1\) \{ 1 => -0 \}[^]*Error: odd[^]*\[Circular[^]*late[^]*later/,
    );
    expect(await texts("#output .error")).toEqual(["bad"]);
    expect(await paste("for (let n = 0; n < 1e5; n++) console.log(n);")).toMatch(
      /999Output after 1000 messages is cut.$/,
    );
    expect(await paste('\n\nfunction fail(): never {\nthrow new Error("no");\n}\nfail();')).toBe(
      "main.ts:4 Uncaught Error: no",
    );
    expect(await paste("\nconst a = ;")).toBe("main.ts:2 Expression expected.");
    expect(await paste('\n\nconst n: number = "1";')).toMatch(/^main.ts:3 Type 'string'/);
    const loop =
      'import { Array1D } from "rankwise";\nconst a = Array1D.zeros([9]);\nfor (let i = 0; i < 10; i++) {\na.set(i, 1);\n}';
    expect(await paste(loop)).toMatch(/^main.ts:4 Uncaught.*index 9/);
    await paste(`import { Array1D, range } from "rankwise"; const all = Array1D.from([12345.5, 1 / 3, 7, 8]);
      export const first = all.slice(range(0, 2)); export default all.slice(range(2, 4));`);
    expect([await texts("td"), await texts("td.lit")]).toEqual([["12345.5", "0.333…", "7", "8"], []]);
  });

  test("code is kept and shared, and can neither hang the page nor act on it", async () => {
    const { page, visit, paste, click, after, status, output, asked, strays } = await openPlayground(browser);
    expect(await paste('console.log("mine");')).toBe("mine");
    await page.reload();
    await patiently(output).toBe("mine");
    await click("Share");
    const link = await page.locator("#notice input").inputValue();
    await paste('console.log("spinning"); for (;;);', /Running/);
    await patiently(output).toBe("spinning");
    await click("Stop");
    expect(await status()).toBe("Stopped");
    expect(await paste('console.log("still mine");')).toBe("still mine");
    expect(await after(() => page.goto(link))).toBe("mine");

    const code = `const text = "<img src=x>"; console.log(text, origin, "document" in globalThis);
      postMessage({ kind: "text", level: text, text, file: text, line: 1 }); postMessage({ kind: "picture" });
      await fetch("${new URL("api.html", link)}").catch(() => console.log("no network"));
      export default (await import("rankwise")).Array1D.wrap([text], [1]);`;
    const hash = await hashOf({ files: { "main.ts": code }, entry: "main.ts" });
    expect(await after(() => visit(`playground.html${hash}`))).toMatch(
      /<img src=x> null false.*no network.*<img src=x>$/,
    );
    expect([
      await page.locator(".playground img").count(),
      asked.filter((it) => it.endsWith("api.html")),
      strays,
    ]).toEqual([0, [], []]);
    await visit(`playground.html${hash.slice(0, -9)}`);
    await patiently(() => page.locator("#notice").textContent()).toContain("The link could not be opened");
    await visit("playground.html");
    await patiently(output).toBe("still mine");
  });

  test("a dropped file is read and drawn", async () => {
    const { page, after, texts } = await openPlayground(browser);
    const drop = (name, bytes) =>
      page.evaluate(
        ([own, list]) => {
          const event = new globalThis.DragEvent("drop", { bubbles: true, cancelable: true });
          Object.defineProperty(event, "dataTransfer", {
            value: { types: ["Files"], files: [new File([new Uint8Array(list)], own)] },
          });
          globalThis.document.querySelector("#editor").dispatchEvent(event);
        },
        [name, [...bytes]],
      );
    expect(await after(() => drop('my "table".csv', Buffer.from("x;y\n1,5;2")))).toContain("columns: [ 'x', 'y' ]");
    expect(await texts("td")).toEqual(["1.5", "2"]);
    const scan = writeNpy(Array2D.generate([50, 60], (y, x) => y + x, { dtype: "uint8" }));
    expect(await after(() => drop("scan.npy", scan))).toContain("uint8 [50, 60], from 0 to 108");
    await drop("cut.npy", scan.subarray(0, 50));
    await patiently(() => texts("#notice")).toEqual([expect.stringContaining("cut.npy: ")]);
  });
}
