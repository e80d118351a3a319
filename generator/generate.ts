import { assemble } from "./output/assemble.js";
import type { Settings } from "./config/settings.js";
import { filesOf } from "./classes/files.js";
import type { Compiled, CompileOptions } from "./kernels/compile.js";
import type { KernelReport } from "./kernels/report.js";
import { kernelFiles } from "./kernels/sources.js";
import { compareOutput, type Changes } from "./output/folder.js";
import { writeOutput } from "./output/write.js";

/** What a run of the generator found. */
export interface Generated extends Changes {
  /** What became of each exported function of the kernel files. */
  readonly kernels: readonly KernelReport[];
}

/** Compiles the kernel files of a config. `classes` is the rest of the output, which they may import. */
export async function compile(
  settings: Settings,
  classes: ReadonlyMap<string, string>,
  options: CompileOptions = {},
): Promise<Compiled> {
  const sources = kernelFiles(settings);
  if (sources.length === 0) return { drafts: [], natives: [], reports: [], inputs: [] };
  // Only a project with kernels pays for loading the assembler.
  const { compileKernels } = await import("./kernels/compile.js");
  return compileKernels(settings, sources, classes, options);
}

/** Brings the output folder up to date, or with `check` only says what that would change. Also gives the source files that it read. */
export async function run(
  settings: Settings,
  check: boolean,
  options: CompileOptions = {},
): Promise<[Generated, inputs: string[]]> {
  const classes = filesOf(settings);
  const { drafts, natives, reports, inputs } = await compile(settings, classes, options);
  const files = new Map([...classes, ...assemble(drafts, settings.importExtension), ...natives]);
  const changes = (check ? compareOutput : writeOutput)(settings.out, files);
  return [{ ...changes, kernels: reports }, inputs];
}
