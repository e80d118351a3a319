#!/usr/bin/env node
import { join, relative } from "node:path";
import { HELP, readArguments, type Invocation } from "./arguments.js";
import { DEFAULT_CONFIG_FILE, loadSettings } from "./config.js";
import { GeneratorError } from "./errors.js";
import { writeStarterConfig } from "./init.js";
import { readPackageFile } from "./package-files.js";
import { watch } from "./watch.js";

const DONE = 0;
const OUT_OF_DATE = 1;
const FAILED = 2;

async function generate({ config, overrides, check }: Invocation): Promise<number> {
  const settings = loadSettings(config, overrides);
  // The compiler inside takes most of a second to load, so only this command pays for it.
  const { run } = await import("./generate.js");
  const { added, changed, removed, unchanged } = run(settings, check);
  const out = relative(".", settings.out) || ".";
  if (added.length + changed.length + removed.length === 0) {
    console.log(`${out} is up to date.`);
  } else if (check) {
    const lines = (state: string, paths: readonly string[]): string[] =>
      paths.map((path) => `  ${state} ${join(out, path)}`);
    const list = [...lines("missing  ", added), ...lines("differs  ", changed), ...lines("left over", removed)];
    console.error([`${out} is out of date. Run "rankwise generate".`, ...list].join("\n"));
    return OUT_OF_DATE;
  } else {
    console.log(
      `${out}: ${added.length + changed.length} written, ${removed.length} removed, ${unchanged.length} unchanged.`,
    );
  }
  return DONE;
}

/** Runs `work`, and reports a user's mistake without a stack trace. */
async function reporting(work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    console.error(error instanceof GeneratorError ? `rankwise: ${error.message}` : error);
    return FAILED;
  }
}

async function main(): Promise<number> {
  const invocation = readArguments(process.argv.slice(2));
  const { command, config = DEFAULT_CONFIG_FILE } = invocation;
  if (command === "help") console.log(HELP);
  else if (command === "version")
    console.log((JSON.parse(readPackageFile("package.json")) as { version: string }).version);
  else if (command === "init") {
    writeStarterConfig(config, invocation.overrides);
    console.log(`Wrote ${config}. Next, run "npx rankwise generate${invocation.config ? ` --config ${config}` : ""}".`);
  } else if (invocation.watch) {
    console.log(`Watching ${config}. Press Ctrl+C to stop.`);
    await watch(
      () => [config],
      () => reporting(() => generate(invocation)),
    );
  } else return generate(invocation);
  return DONE;
}

process.exitCode = await reporting(main);
