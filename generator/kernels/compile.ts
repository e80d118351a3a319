import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { Project, ts, type SourceFile } from "ts-morph";
import { printRegion } from "../../compiler/ir/print.js";
import { NUMBER_DTYPES } from "../../src/runtime/dtype.js";
import { hashOf } from "../../src/runtime/native/cache.js";
import type { Draft } from "../output/assemble.js";
import type { Settings } from "../config/settings.js";
import { GeneratorError, messageOf } from "../errors.js";

import { stringLiteral } from "../output/text.js";
import { inputsOf } from "./inputs.js";
import { nativeFiles } from "./natives.js";
import type { KernelReport } from "./report.js";
import { sideFileOf } from "./side-file.js";

/** The result of compiling a project's kernel files. */
export interface Compiled {
  readonly drafts: Draft[];
  /** The files of C, by their paths in the output. */
  readonly natives: [path: string, text: string][];
  readonly reports: KernelReport[];
  /** The kernel files; with `listsInputs`, every path that the result depends on. */
  readonly inputs: string[];
}

/** How to run the kernel compiler. */
export interface CompileOptions {
  /** Is given the text of the IR after each pass. */
  readonly dumpIr?: ((text: string) => void) | undefined;
  readonly listsInputs?: boolean;
}

/** For arrays whose type leaves the dtype open: the most modules of a region, and their characters. */
const BUDGET = { modules: 9, size: 60_000 };

const slashed = (path: string): string => path.replaceAll("\\", "/");

/** The user's files, beside the classes that are about to be written. Of a tsconfig, only its ways to find modules count. */
function openProject({ root, out }: Settings, files: readonly string[], classes: ReadonlyMap<string, string>): Project {
  const tsConfigFilePath = ts.findConfigFile(root, existsSync);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  let project: Project;
  try {
    project = new Project({
      compilerOptions,
      skipAddingFilesFromTsConfig: true,
      ...(tsConfigFilePath && { tsConfigFilePath }),
    });
  } catch (error) {
    throw new GeneratorError(`cannot read ${tsConfigFilePath}: ${messageOf(error)}`);
  }
  for (const [path, text] of classes) project.createSourceFile(join(out, path), text, { overwrite: true });
  for (const file of files) project.addSourceFileAtPath(file);
  return project;
}

function checkSyntax(project: Project, file: SourceFile): void {
  const [fault] = project.getProgram().getSyntacticDiagnostics(file);
  if (!fault) return;
  const message = ts.flattenDiagnosticMessageText(fault.compilerObject.messageText, " ");
  throw new GeneratorError(`${relative(".", file.getFilePath())}:${fault.getLineNumber()}: ${message}`);
}

function compileFile(
  checker: ts.TypeChecker,
  source: ts.SourceFile,
  path: string,
  settings: Settings,
  { dumpIr }: CompileOptions,
): Omit<Compiled, "inputs"> {
  const file = resolve(source.fileName);
  const module = checker.getSymbolAtLocation(source);
  if (!module) throw new GeneratorError(`${relative(".", file)} is among the kernels, but exports nothing`);
  const folder = dirname(join(settings.out, path));
  const wayTo = (target: string): string => slashed(relative(folder, target)).replace(/^(?!\.\.\/)/, "./");
  const extension = settings.importExtension === "none" ? "" : settings.importExtension;
  const { body, natives, reports, exports, errors } = sideFileOf(checker, source, {
    takesLists: true,
    isSideFile: true,
    idOfNative: settings.native ? hashOf : undefined,
    budget: { ...BUDGET, dtypes: NUMBER_DTYPES.filter((dtype) => settings.dtypes.includes(dtype)).reverse() },
    specifierOf: ({ fileName }) =>
      fileName.includes("/node_modules/") && fileName !== source.fileName
        ? undefined
        : wayTo(fileName).replace(/\.ts$/, extension),
    rebase: (specifier) => (specifier.startsWith(".") ? wayTo(resolve(dirname(file), specifier)) : specifier),
    observerAt:
      dumpIr &&
      ((line) => (pass, region) =>
        dumpIr(`// ${relative(".", file)}:${line}, after ${pass}\n${printRegion(region)}\n`)),
  });
  if (errors[0]) throw new GeneratorError(`${relative(".", file)}:${errors[0].line}: ${errors[0].text}`);
  const from = slashed(relative(settings.out, file));
  const passesDefault = checker.getExportsOfModule(module).some(({ name }) => name === "default" && !exports.has(name));
  const draft: Draft = {
    path,
    source: stringLiteral(slashed(relative(folder, file))),
    body,
    isUnchecked: true,
    exports: [{ from }, ...(passesDefault ? [{ from, values: ["default"] }] : [])],
  };
  return {
    drafts: [draft],
    natives: nativeFiles(path, draft.source, natives),
    reports: reports.map((report) => ({ file, ...report })),
  };
}

/** Compiles kernel files. `classes` is the rest of the output, which they may import. */
export function compileKernels(
  settings: Settings,
  files: readonly string[],
  classes: ReadonlyMap<string, string>,
  options: CompileOptions = {},
): Compiled {
  const project = openProject(settings, files, classes);
  const taken = new Map<string, string>();
  const results = files.map((file) => {
    const path = `kernels/${basename(file).replace(/(?<=.)(\.kernel)?\.ts$/, "")}.ts`;
    const other = taken.get(path.toLowerCase());
    if (other)
      throw new GeneratorError(
        `${relative(".", other)} and ${relative(".", file)} would both become ${path}: rename one`,
      );
    taken.set(path.toLowerCase(), file);
    const source = project.getSourceFileOrThrow(file);
    checkSyntax(project, source);
    return compileFile(project.getTypeChecker().compilerObject, source.compilerNode, path, settings, options);
  });
  return {
    drafts: results.flatMap(({ drafts }) => drafts),
    natives: results.flatMap(({ natives }) => natives),
    reports: results.flatMap(({ reports }) => reports),
    inputs: options.listsInputs
      ? inputsOf(project, ts.findConfigFile(settings.root, existsSync), settings.out)
      : [...files],
  };
}
