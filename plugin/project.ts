// The types of a project's files, worked out as late and as seldom as can be.

import { join } from "node:path";
import { Project as MorphProject, ts } from "ts-morph";
import { isFile, read, statOf, type Sources } from "./files.js";
import { isInPackage, isOwnCode } from "./filter.js";
import { tsconfigNear, type Tsconfig } from "./tsconfig.js";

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

const MAX_MISSES = 3;

const LIBRARY = "/typescript-library";

const stampOf = (path: string): string => ((stats) => `${stats?.mtimeMs} ${stats?.size}`)(statOf(path));

/** Of a tsconfig, only its ways to find modules count. */
const RESOLUTION = ["paths", "pathsBasePath", "baseUrl", "rootDirs", "customConditions"];

let library: ts.ModuleResolutionHost | undefined;

/** ts-morph carries TypeScript's declarations of the language in memory. */
function readLibrary(name: string): string | undefined {
  library ??= new MorphProject({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return library.readFile(`/node_modules/typescript/lib/${name}`);
}

/** TypeScript gives these lists, but does not declare them. */
interface Resolution extends ts.ResolvedModuleWithFailedLookupLocations {
  readonly failedLookupLocations?: readonly string[];
  readonly affectingLocations?: readonly string[];
}

interface Parsed {
  readonly file: ts.SourceFile;
  readonly stamp: string;
}

function parse(path: string, text: string): ts.SourceFile {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  return ts.createSourceFile(path, text, { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode }, true);
}

/** A file without its types, unless it has a syntax error. */
export function parsedAlone(path: string, text: string): { checker: undefined; file: ts.SourceFile } | undefined {
  const file = parse(path, text) as ts.SourceFile & { readonly parseDiagnostics: readonly unknown[] };
  return file.parseDiagnostics.length > 0 ? undefined : { checker: undefined, file };
}

export class Project {
  private readonly parsed = new Map<string, Parsed>();
  private readonly roots = new Set<string>();
  private readonly bystanders = new Set<string>();
  private misses = 0;
  private readonly isRelevantPackage = new Map<string, boolean>();
  /** For each file, those that its imports led to, or would have if they existed. */
  private readonly lookups = new Map<string, Set<string>>();
  private tsconfig: Tsconfig | undefined;
  private resolutions: ts.ModuleResolutionCache | undefined;
  private program: ts.Program | undefined;

  /** Notes a file of the build. One that `isLikely` to be opened joins the next program. */
  add(path: string, isLikely = true): void {
    (isLikely ? this.roots : this.bystanders).add(path);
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
    // Where files keep turning up that the program lacks, one program of all that the build reaches is cheaper.
    const isMissed = this.program && !this.program.getSourceFile(path);
    if (isMissed && ++this.misses > MAX_MISSES) for (const it of this.bystanders) this.roots.add(it);
    if (this.parsed.get(path)?.file.text !== text) {
      this.parsed.set(path, { file: parse(path, text), stamp: stampOf(path) });
      [this.program, this.resolutions] = [undefined, undefined];
    }
    const file = this.parsed.get(path)!.file;
    if (this.program?.getSourceFile(path) !== file) this.program = this.build(path);
    const isBroken = this.program.getSyntacticDiagnostics(file).length > 0;
    return isBroken ? undefined : { checker: this.program.getTypeChecker(), file };
  }

  /** The other files that the types of an opened one follow from, apart from this package's own. */
  sourcesOf(path: string): Sources {
    const reached = new Set([path]);
    for (const file of reached)
      for (const next of this.lookups.get(file) ?? []) if (!isOwnCode(next)) reached.add(next);
    reached.delete(path);
    const texts = [...reached].map((it) => [it, this.parsed.get(it)?.file.text ?? read(it)] as const);
    return new Map([...(this.tsconfig?.sources ?? []), ...texts]);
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
    const options = { ...BASE_OPTIONS, ...(this.tsconfig ??= tsconfigNear(near, RESOLUTION)).options };
    const resolutions = (this.resolutions ??= ts.createModuleResolutionCache(process.cwd(), (name) => name, options));
    const readFile = (path: string): string | undefined =>
      path.startsWith(LIBRARY) ? readLibrary(path.slice(LIBRARY.length + 1)) : read(path);
    const host: ts.CompilerHost = {
      getSourceFile: (path) => {
        const text = this.parsed.has(path) ? undefined : readFile(path);
        if (text !== undefined) this.parsed.set(path, { file: parse(path, text), stamp: stampOf(path) });
        return this.parsed.get(path)?.file;
      },
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text }) => {
          const resolution: Resolution = ts.resolveModuleName(
            text,
            from,
            options,
            ts.sys,
            resolutions,
            undefined,
            ts.ModuleKind.ESNext,
          );
          const { resolvedModule, failedLookupLocations = [], affectingLocations = [] } = resolution;
          const found = resolvedModule?.resolvedFileName;
          if (found !== undefined && !this.isRelevant(found)) return { resolvedModule: undefined };
          const missed = failedLookupLocations.filter((it) => !isInPackage(it) || it.endsWith("/package.json"));
          const lookups = this.lookups.get(from) ?? new Set();
          for (const it of [...missed, ...affectingLocations, ...(found === undefined ? [] : [found])]) lookups.add(it);
          this.lookups.set(from, lookups);
          return { resolvedModule };
        }),
      readFile,
      fileExists: isFile,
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
