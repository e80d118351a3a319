// Runs the generator on the files in memory. What has not changed is not made again.

import { filesOf } from "../../../dist/generator/classes/files.js";
import { loadSettings } from "../../../dist/generator/config/settings.js";
import { compileKernels } from "../../../dist/generator/kernels/compile.js";
import { kernelFiles } from "../../../dist/generator/kernels/sources.js";
import { assemble } from "../../../dist/generator/output/assemble.js";
import type { Remark } from "../messages.js";
import { CONFIG, pathOf } from "../project.js";
import { disk } from "./host.js";

export interface Output {
  readonly files: ReadonlyMap<string, string>;
  /** For the file that each kernel file has become, the path of that. */
  readonly kernels: ReadonlyMap<string, string>;
  readonly remarks: readonly Remark[];
}

let classes: [config: string, files: Map<string, string>] | undefined;

/** It checks the config in any case, and makes only what `code` could import. */
export function generate(code: string): Output {
  const [config, loaded] = [disk.readFileSync(pathOf(CONFIG)), loadSettings(CONFIG, {})];
  const settings = { ...loaded, native: false };
  if (!/["']\.\.?\//.test(code)) return { files: new Map(), kernels: new Map(), remarks: [] };
  if (classes?.[0] !== config) classes = [config, filesOf(settings)];
  const sources = code.includes("/kernels/") ? kernelFiles(settings) : [];
  const { drafts = [], reports = [] } = sources.length > 0 ? compileKernels(settings, sources, classes[1]) : {};
  const placed = (path: string): string => `${settings.out.replace(/\/$/, "")}/${path}`;
  return {
    files: new Map(
      [...classes[1], ...assemble(drafts, settings.importExtension)].map(([path, text]) => [placed(path), text]),
    ),
    kernels: new Map(drafts.map(({ path }, n) => [placed(path), sources[n]])),
    remarks: reports.flatMap(({ file, notes }) => notes.map((it) => ({ file: file.split("/").at(-1), ...it }))),
  };
}
