// Serves the built site under a path of its own, and opens it.
import { existsSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { expect } from "vitest";
import { openPage } from "../../support/browser.ts";
import { root } from "../../support/project.ts";

export const built = join(root, "site/build");
export const patiently = (read) => expect.poll(read, { timeout: 150_000 });

const FOLDER = "some/where/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** `asked` gets each path that the server is asked for, and `strays` what it lacks and what is asked of other hosts. */
export async function openSite(browser) {
  const [asked, strays] = [[], []];
  const { page, errors, visit } = await openPage((request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const path = join(built, pathname.slice(FOLDER.length + 1) || "index.html");
    const isThere = pathname.startsWith(`/${FOLDER}`) && existsSync(path);
    (isThere ? asked : strays).push(pathname);
    response.writeHead(isThere ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" });
    response.end(isThere ? readFileSync(path) : "");
  }, browser);
  page.setDefaultTimeout(90_000);
  page.on("request", (it) => /^https?:\/\/(?!127\.0\.0\.1)/.test(it.url()) && strays.push(it.url()));
  await page.setViewportSize({ width: 1280, height: 900 });
  return { page, errors, asked, strays, visit: (path) => visit(FOLDER + path) };
}
