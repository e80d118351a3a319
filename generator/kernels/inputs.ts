// The paths on which the output for kernel files depends, for `--watch`.

import { resolve, sep } from "node:path";
import { ts, type Project } from "ts-morph";
import { isAnyGenerated } from "../output/header.js";

/** TypeScript gives these lists, but does not declare them. */
interface Resolution extends ts.ResolvedModuleWithFailedLookupLocations {
  readonly failedLookupLocations?: readonly string[];
  readonly affectingLocations?: readonly string[];
}

const isInPackage = (path: string): boolean => path.includes("/node_modules/");

function configsOf(path: string | undefined): string[] {
  if (path === undefined) return [];
  const file = ts.readJsonConfigFile(path, (it) => ts.sys.readFile(it));
  ts.parseJsonSourceFileConfigFileContent(file, { ...ts.sys, readDirectory: () => [] }, resolve(path, ".."));
  return [path, ...(file.extendedSourceFiles ?? [])];
}

/** The project's own files that were read, the code behind their declarations, and where an import was looked for in vain. */
export function inputsOf(project: Project, tsconfig: string | undefined, out: string): string[] {
  const program = project.getProgram().compilerObject;
  const files = program.getSourceFiles().filter((it) => !isInPackage(it.fileName) && !isAnyGenerated(it.text));
  const host = project.getModuleResolutionHost();
  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, program.getCompilerOptions());
  const paths = files.flatMap(({ fileName, text }) => {
    const lookups = ts.preProcessFile(text).importedFiles.flatMap(({ fileName: specifier }) => {
      const found: Resolution = ts.resolveModuleName(specifier, fileName, program.getCompilerOptions(), host, cache);
      const isWanted = (path: string): boolean =>
        !isInPackage(path) || (!found.resolvedModule && path.endsWith("/package.json"));
      const { failedLookupLocations = [], affectingLocations = [], resolvedModule } = found;
      return [...failedLookupLocations, ...affectingLocations, resolvedModule?.resolvedFileName ?? fileName].filter(
        isWanted,
      );
    });
    return [fileName, fileName.replace(/\.d\.([cm]?)ts$/, ".$1js"), ...lookups];
  });
  const isOutput = (path: string): boolean => path.startsWith(out + sep) && isAnyGenerated(ts.sys.readFile(path) ?? "");
  return [...new Set([...paths, ...configsOf(tsconfig)].map((it) => resolve(it)))].filter((it) => !isOutput(it));
}
