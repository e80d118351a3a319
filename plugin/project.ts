// The types of a project's files, worked out as late and as seldom as can be.

import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { Project as MorphProject, ts } from "ts-morph";

const BASE_OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  jsx: ts.JsxEmit.Preserve,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  types: [],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Auto,
};

const LIBRARY = "/typescript-library";

function read(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const stampOf = (path: string): string => ((stats) => `${stats?.mtimeMs} ${stats?.size}`)(statOf(path));

/** Of a tsconfig, only its ways to find modules count. */
function optionsNear(path: string): ts.CompilerOptions {
  const config = ts.findConfigFile(dirname(path), ts.sys.fileExists);
  const found =
    config &&
    ts.getParsedCommandLineOfConfigFile(
      config,
      {},
      { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} },
    );
  const names = ["paths", "pathsBasePath", "baseUrl", "rootDirs", "customConditions"];
  return {
    ...BASE_OPTIONS,
    ...Object.fromEntries(Object.entries(found ? found.options : {}).filter(([name]) => names.includes(name))),
  };
}

let library: ts.ModuleResolutionHost | undefined;

/** ts-morph carries TypeScript's declarations of the language in memory. */
function readLibrary(name: string): string | undefined {
  library ??= new MorphProject({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return library.readFile(`/node_modules/typescript/lib/${name}`);
}

interface Parsed {
  readonly file: ts.SourceFile;
  readonly stamp: string;
}

export class Project {
  private readonly parsed = new Map<string, Parsed>();
  private readonly roots = new Set<string>();
  private readonly isRelevantPackage = new Map<string, boolean>();
  private options: ts.CompilerOptions | undefined;
  private resolutions: ts.ModuleResolutionCache | undefined;
  private program: ts.Program | undefined;

  /** Notes a file of the build, so that one program can serve all that it imports. */
  add(path: string): void {
    this.roots.add(path);
  }

  /** Drops what has changed on disk, and says whether there was any. */
  refresh(paths: Iterable<string> = this.parsed.keys()): boolean {
    const changed = [...paths].filter(
      (path) => !path.startsWith(LIBRARY) && this.parsed.has(path) && this.parsed.get(path)!.stamp !== stampOf(path),
    );
    for (const path of changed) this.parsed.delete(path);
    if (changed.length > 0) [this.program, this.resolutions] = [undefined, undefined];
    return changed.length > 0;
  }

  /** A file with this text, and its checker. There is none if it has a syntax error, which the build will report. */
  open(path: string, text: string): { checker: ts.TypeChecker; file: ts.SourceFile } | undefined {
    this.roots.add(path);
    if (this.parsed.get(path)?.file.text !== text) {
      this.parsed.set(path, { file: this.parse(path, text), stamp: stampOf(path) });
      [this.program, this.resolutions] = [undefined, undefined];
    }
    const file = this.parsed.get(path)!.file;
    if (this.program?.getSourceFile(path) !== file) this.program = this.build(path);
    const isBroken = this.program.getSyntacticDiagnostics(file).length > 0;
    return isBroken ? undefined : { checker: this.program.getTypeChecker(), file };
  }

  private parse(path: string, text: string): ts.SourceFile {
    const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
    return ts.createSourceFile(path, text, { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode }, true);
  }

  /** Whether a package's types could hold our arrays. Those of all others are left out, which saves most of the time. */
  private isRelevant(path: string): boolean {
    const folder = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (!folder) return true;
    if (!this.isRelevantPackage.has(folder))
      this.isRelevantPackage.set(folder, !!read(join(folder, "package.json"))?.includes('"rankwise"'));
    return this.isRelevantPackage.get(folder)!;
  }

  private build(near: string): ts.Program {
    const options = (this.options ??= optionsNear(near));
    const resolutions = (this.resolutions ??= ts.createModuleResolutionCache(process.cwd(), (name) => name, options));
    const readFile = (path: string): string | undefined =>
      path.startsWith(LIBRARY) ? readLibrary(path.slice(LIBRARY.length + 1)) : read(path);
    const host: ts.CompilerHost = {
      getSourceFile: (path) => {
        const text = this.parsed.has(path) ? undefined : readFile(path);
        if (text !== undefined) this.parsed.set(path, { file: this.parse(path, text), stamp: stampOf(path) });
        return this.parsed.get(path)?.file;
      },
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text }) => {
          const { resolvedModule } = ts.resolveModuleName(
            text,
            from,
            options,
            ts.sys,
            resolutions,
            undefined,
            ts.ModuleKind.ESNext,
          );
          return {
            resolvedModule:
              resolvedModule && this.isRelevant(resolvedModule.resolvedFileName) ? resolvedModule : undefined,
          };
        }),
      readFile,
      fileExists: (path) => !!statOf(path)?.isFile(),
      getDefaultLibFileName: () => `${LIBRARY}/lib.d.ts`,
      getDefaultLibLocation: () => LIBRARY,
      getCurrentDirectory: () => process.cwd(),
      getCanonicalFileName: (name) => name,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      writeFile() {},
    };
    return ts.createProgram({ rootNames: [...this.roots], options, host });
  }
}
