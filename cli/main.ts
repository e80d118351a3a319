#!/usr/bin/env node
import { HELP, readArguments, type Invocation } from "./arguments.js";
import { DEFAULT_CONFIG_FILE, loadSettings, type Settings } from "../generator/config/settings.js";
import { GeneratorError } from "../generator/errors.js";
import { writeStarterConfig } from "../generator/config/starter.js";
import { kernelFiles } from "../generator/kernels/sources.js";
import { describeChanges, describeKernel, isUpToDate } from "./messages.js";
import { readPackageFile } from "../generator/package-files.js";
import { watch } from "./watch.js";

const DONE = 0;
const OUT_OF_DATE = 1;
const FAILED = 2;

/** What the last run depended on, for `--watch`. */
const watched: { settings?: Settings; inputs: string[] } = { inputs: [] };

async function generate({ config, overrides, check, explain, dumpIr }: Invocation): Promise<number> {
  const settings = (watched.settings = loadSettings(config, overrides));
  // The compiler inside takes most of a second to load, so only this command pays for it.
  const { run } = await import("../generator/generate.js");
  const [generated, inputs] = await run(settings, check, { dumpIr: dumpIr ? console.log : undefined });
  watched.inputs = inputs;
  if (settings.kernels.length > 0 && inputs.length === 0)
    console.warn(`No file matches the kernels ${settings.kernels.join(", ")}.`);
  for (const line of generated.kernels.flatMap((report) => describeKernel(report, explain))) console.log(line);
  const fails = check && !isUpToDate(generated);
  console[fails ? "error" : "log"](describeChanges(settings.out, generated, check));
  return fails ? OUT_OF_DATE : DONE;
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
  const { command, file, config = DEFAULT_CONFIG_FILE } = invocation;
  if (command === "help") console.log(HELP);
  else if (command === "version")
    console.log((JSON.parse(readPackageFile("package.json")) as { version: string }).version);
  else if (command === "inspect") await (await import("./inspect.js")).inspect(file!, console.log);
  else if (command === "init") {
    const arrays = file !== undefined && (await (await import("./inspect.js")).declarationsFrom(file));
    writeStarterConfig(config, { ...invocation.overrides, ...(arrays && { arrays }) });
    console.log(`Wrote ${config}. Next, run "npx rankwise generate${invocation.config ? ` --config ${config}` : ""}".`);
  } else if (invocation.watch) {
    console.log(`Watching ${config} and its kernels. Press Ctrl+C to stop.`);
    await watch(
      () => [config, ...watched.inputs, ...(watched.settings ? kernelFiles(watched.settings) : [])],
      () => reporting(() => generate(invocation)),
    );
  } else return generate(invocation);
  return DONE;
}

process.exitCode = await reporting(main);
