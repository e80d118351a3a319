import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { DEFAULT_CONFIG_FILE, loadSettings, type Settings } from "../generator/config/settings.js";
import { GeneratorError } from "../generator/errors.js";
import { matchingFiles } from "../generator/kernels/sources.js";
import { InTheWay } from "../generator/output/folder.js";
import { configOptions, overridesOf, type ConfigFlags } from "./config-flags.js";
import { fail, OUT_OF_DATE } from "./exit.js";
import { describeChanges, describeKernel, isUpToDate } from "./messages.js";
import { watch } from "./watch.js";

interface GenerateFlags extends ConfigFlags {
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly explain?: boolean;
  readonly dumpIr?: boolean;
}

/** Generates, and prints the outcome. Gives the source files that it read. */
async function generateOnce(
  settings: Settings,
  { check = false, explain = false, dumpIr = false, watch: listsInputs = false }: GenerateFlags,
): Promise<string[]> {
  // In a run of seconds, Node 20 spends more on inlining than it gains: a fifth of the time.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--no-turbo-inlining");
  // The compiler inside takes most of a second to load, so only this command pays for it.
  const { run } = await import("../generator/generate.js");
  const [generated, inputs] = await run(settings, check, { dumpIr: dumpIr ? console.log : undefined, listsInputs });
  if (settings.kernels.length > 0 && inputs.length === 0)
    console.warn(`No file matches the kernels ${settings.kernels.join(", ")}.`);
  for (const line of generated.kernels.flatMap((report) => describeKernel(report, explain))) console.log(line);
  const fails = check && !isUpToDate(generated);
  console[fails ? "error" : "log"](describeChanges(settings.out, generated, check));
  if (fails) process.exitCode = OUT_OF_DATE;
  return inputs;
}

/** What to watch even after a run that failed: the kernel files, and each place where a tsconfig would count. */
function sourcesOf(settings: Settings): string[] {
  if (settings.kernels.length === 0) return [];
  const folders = [settings.root];
  while (dirname(folders.at(-1)!) !== folders.at(-1)) folders.push(dirname(folders.at(-1)!));
  return [...matchingFiles(settings), ...folders.map((folder) => join(folder, "tsconfig.json"))];
}

/** Generates whenever something changes that the last run depended on, and outlives the runs that fail. */
function keepGenerating(flags: GenerateFlags): Promise<never> {
  if (flags.check) throw new GeneratorError("--check and --watch do not go together");
  const { config = DEFAULT_CONFIG_FILE } = flags;
  let settings: Settings | undefined;
  let inputs: string[] = [];
  const again = async (): Promise<readonly string[]> => {
    try {
      settings = loadSettings(flags.config, overridesOf(flags));
      inputs = await generateOnce(settings, flags);
      return [];
    } catch (error) {
      const found = error instanceof InTheWay ? error.paths : [];
      inputs = [...new Set([...inputs, ...found])];
      fail(error);
      return found;
    }
  };
  console.log(`Watching ${config} and its kernels. Press Ctrl+C to stop.`);
  return watch(() => [config, ...inputs, ...(settings ? sourcesOf(settings) : [])], again);
}

/** `rankwise generate` */
export const generate = new Command("generate").description("Write the classes that the config asks for");
for (const option of configOptions) generate.addOption(option);
generate
  .option("--check", "Write nothing; exit with 1 if the output is out of date")
  .option("--watch", "Generate again whenever the config or a kernel changes")
  .option("--explain", "Say which back end each loop of the kernels got, and why")
  .option("--dump-ir", "Print the kernels' intermediate form after each pass")
  .action(async () => {
    const flags = generate.optsWithGlobals<GenerateFlags>();
    await (flags.watch ? keepGenerating(flags) : generateOnce(loadSettings(flags.config, overridesOf(flags)), flags));
  });
