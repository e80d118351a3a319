// The programs of TypeScript for the files of one tsconfig.

import { join } from "node:path";
import { Project as MorphProject, ts } from "ts-morph";
import { isFile, read } from "../files.js";
import { isInPackage } from "../filter.js";
import { optionsOf, type Tsconfig } from "./tsconfig.js";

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

const RESOLUTION = ["paths", "pathsBasePath", "baseUrl", "rootDirs", "customConditions", "moduleSuffixes"];
/** Programs share their parsed files, whose imports hang on the options for JSX. So those are the same in all. */
const AMBIENT = ["types", "typeRoots", "configFilePath"];

const LIBRARY = "/typescript-library";

/** TypeScript gives these lists, but does not declare them. */
interface Resolution extends ts.ResolvedModuleWithFailedLookupLocations {
  readonly failedLookupLocations?: readonly string[];
  readonly affectingLocations?: readonly string[];
}

export interface Import {
  readonly from: string;
  readonly specifier: string;
  /** The file that it leads to, even if the program leaves that out. */
  readonly to: string | undefined;
  readonly isRedirected: boolean;
  /** The files whose presence or text decided that. */
  readonly lookups: readonly string[];
}

export interface Program {
  readonly types: ts.Program;
  /** By the file that has them, and by their specifiers. */
  readonly imports: ReadonlyMap<string, ReadonlyMap<string, Import>>;
  /** The files that declare globals. */
  readonly ambient: readonly string[];
}

export interface Files {
  parsed(path: string): ts.SourceFile | undefined;
  /** Where the bundler has said that an import leads, if TypeScript would differ. */
  redirect(from: string, specifier: string): string | undefined;
}

export function parse(path: string, text: string): ts.SourceFile {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  return ts.createSourceFile(path, text, { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode }, true);
}

let library: ts.ModuleResolutionHost | undefined;
const libraryFiles = new Map<string, ts.SourceFile | undefined>();

/** ts-morph carries TypeScript's declarations of the language and the DOM in memory. */
function libraryFile(path: string): ts.SourceFile | undefined {
  if (!libraryFiles.has(path)) {
    library ??= new MorphProject({ useInMemoryFileSystem: true }).getModuleResolutionHost();
    const text = library.readFile(path.replace(LIBRARY, "/node_modules/typescript/lib"));
    libraryFiles.set(path, text === undefined ? undefined : parse(path, text));
  }
  return libraryFiles.get(path);
}

/** Makes programs, and keeps what it has learnt of modules. */
export class Programs {
  private readonly tsconfig: Tsconfig;
  private readonly isWhole: boolean;
  private readonly options: ts.CompilerOptions;
  private readonly resolutions: ts.ModuleResolutionCache;
  private readonly packages = new Map<string, boolean>();

  /** A whole program has all that the editor has. Any other lacks the DOM, and the packages that cannot hold our arrays. */
  constructor(tsconfig: Tsconfig, isWhole: boolean) {
    const lib = [...BASE_OPTIONS.lib!, ...(tsconfig.options.lib ?? ["lib.dom.d.ts"])];
    [this.tsconfig, this.isWhole] = [tsconfig, isWhole];
    this.options = {
      ...BASE_OPTIONS,
      ...optionsOf(tsconfig, RESOLUTION),
      ...(isWhole && { ...optionsOf(tsconfig, AMBIENT), lib }),
    };
    this.resolutions = ts.createModuleResolutionCache(process.cwd(), (name) => name, this.options);
  }

  create(roots: Iterable<string>, files: Files): Program {
    const imports = new Map<string, Map<string, Import>>();
    const ambient = this.isWhole ? [...this.tsconfig.files()].filter((it) => it.endsWith(".d.ts")) : [];
    const host: ts.CompilerHost = {
      getSourceFile: (path) => (path.startsWith(LIBRARY) ? libraryFile(path) : files.parsed(path)),
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text: specifier }) => {
          const {
            resolvedModule,
            failedLookupLocations = [],
            affectingLocations = [],
          } = this.resolve(specifier, from, files);
          const to = resolvedModule?.resolvedFileName;
          const missed = failedLookupLocations.filter(
            (it) => !isInPackage(it) || (!to && it.endsWith("/package.json")),
          );
          const found = {
            from,
            specifier,
            to,
            isRedirected: !!files.redirect(from, specifier),
            lookups: [...missed, ...affectingLocations],
          };
          imports.set(from, (imports.get(from) ?? new Map<string, Import>()).set(specifier, found));
          return { resolvedModule: to !== undefined && this.isWanted(to) ? resolvedModule : undefined };
        }),
      getModuleResolutionCache: () => this.resolutions,
      readFile: read,
      fileExists: isFile,
      realpath: (path) => ts.sys.realpath!(path),
      getDefaultLibFileName: () => `${LIBRARY}/lib.d.ts`,
      getDefaultLibLocation: () => LIBRARY,
      getCurrentDirectory: () => process.cwd(),
      getCanonicalFileName: (name) => name,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      writeFile() {},
    };
    return {
      types: ts.createProgram({ rootNames: [...ambient, ...roots], options: this.options, host }),
      imports,
      ambient,
    };
  }

  private resolve(specifier: string, from: string, files: Files): Resolution {
    const resolvedFileName = files.redirect(from, specifier);
    if (resolvedFileName)
      return { resolvedModule: { resolvedFileName, extension: /\.\w+$/.exec(resolvedFileName)![0] } };
    return ts.resolveModuleName(
      specifier,
      from,
      this.options,
      ts.sys,
      this.resolutions,
      undefined,
      ts.ModuleKind.ESNext,
    );
  }

  private isWanted(path: string): boolean {
    const folder = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (!folder || this.isWhole) return true;
    if (!this.packages.has(folder))
      this.packages.set(folder, !!read(join(folder, "package.json"))?.includes('"rankwise"'));
    return this.packages.get(folder)!;
  }
}
