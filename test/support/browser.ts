import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium, firefox } from "playwright-core";
import { onTestFinished } from "vitest";

const pathOf = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();

/** Each is the system's own, from its variable or the PATH. Firefox is driven by WebDriver BiDi, and lacks a command that Playwright sends from 1.65 on. */
export const BROWSERS = {
  Chromium: () =>
    chromium.launch({
      executablePath: process.env.CHROMIUM ?? pathOf("chromium"),
      args: ["--disable-gpu", "--disable-quic"],
    }),
  Firefox: () =>
    firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX ?? pathOf("firefox-esr") }),
};

/** A page of a browser, and a local server that `respond` answers for. */
export async function openPage(respond, name = "Chromium") {
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const browser = await BROWSERS[name]();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  return { page, errors, visit: (path) => page.goto(`http://127.0.0.1:${server.address().port}/${path}`) };
}
