// Turns a file, and those that it imports, into modules that the runner can load.

import remapping from "@jridgewell/remapping";
import { dirname, join } from "pathe";
import { ts } from "ts-morph";
import type { SourceMap } from "../../../dist/compiler/edits.js";
import type { Module } from "../messages.js";

export interface Source {
  readonly text: string;
  /** The visitor's name for it, and the way back to what they wrote. */
  readonly file?: string;
  readonly map?: SourceMap;
}

const made = new Map<string, { text: string; code: string; lines: number[] }>();

function stripped(path: string, { text, file, map }: Source): { code: string; lines: number[] } {
  const key = `${path} ${!map}`;
  if (made.get(key)?.text === text) return made.get(key)!;
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    moduleDetection: ts.ModuleDetectionKind.Force,
    sourceMap: !!file,
  };
  const { outputText, sourceMapText } = ts.transpileModule(text, { fileName: path, compilerOptions });
  const maps = sourceMapText ? [sourceMapText, ...(map ? [map] : [])] : undefined;
  const mappings = maps ? (remapping(maps, () => null, { decodedMappings: true }).mappings as number[][][]) : [];
  const lines = mappings.map((segments) => (segments.find((it) => it.length > 1)?.[2] ?? -1) + 1);
  return made.set(key, { text, code: outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, ""), lines }).get(key)!;
}

/** `redirects` lead from some paths to others. */
export function link(
  entry: string,
  sources: ReadonlyMap<string, Source>,
  redirects: ReadonlyMap<string, string>,
): Module[] {
  const [paths, modules] = [new Set([entry]), [] as Module[]];
  for (const path of paths) {
    const source = sources.get(path)!;
    const { code, lines } = stripped(path, source);
    const imports = ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => {
      const stem = join(dirname(path), fileName).replace(/\.[jt]s$/, "");
      const found = fileName.startsWith(".")
        ? [`${stem}.ts`, `${stem}/index.ts`].find((it) => sources.has(it))
        : undefined;
      const target = found && (redirects.get(found) ?? found);
      if (target) paths.add(target);
      return [fileName, target ?? fileName] as const;
    });
    modules.push({
      path,
      code,
      imports: Object.fromEntries(imports),
      ...(source.file && { source: { file: source.file, lines } }),
    });
  }
  return modules;
}
