import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { Project, ts, type SourceFile } from "ts-morph";
import type { Draft } from "../output/assemble.js";
import type { Settings } from "../config/settings.js";
import { GeneratorError, messageOf } from "../errors.js";
import { isAnyGenerated } from "../output/header.js";
import { runtime } from "../classes/links.js";
import { fromTemplate } from "../output/render.js";
import { stringLiteral } from "../output/text.js";
import { Unsupported } from "./ir.js";
import { kernelModel } from "./model.js";
import { functionOf } from "./read/calls.js";
import { readKernel } from "./read/kernel.js";
import { notesOf, type KernelReport } from "./report.js";
import { variantsOf } from "./variants.js";

/** The result of compiling a project's kernel files. */
export interface Compiled {
  readonly drafts: Draft[];
  readonly reports: KernelReport[];
  /** The project's own files that were read, since constants and types may come from any of them. */
  readonly inputs: string[];
}

/** How to run the kernel compiler. */
export interface CompileOptions {
  /** Is given the text of the IR after each pass. */
  readonly dumpIr?: ((text: string) => void) | undefined;
}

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
): Omit<Compiled, "inputs"> {
  const file = resolve(source.fileName);
  const module = checker.getSymbolAtLocation(source);
  if (!module) throw new GeneratorError(`${relative(".", file)} is among the kernels, but exports nothing`);
  const exported = checker.getExportsOfModule(module);
  const reports: KernelReport[] = [];
  const kernels: object[] = [];
  let passesDefault = exported.some(({ name }) => name === "default");
  for (const symbol of exported) {
    const { name } = symbol;
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const node = target.declarations?.map(functionOf).find(Boolean);
    if (node?.getSourceFile() !== source || !/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) continue;
    const line = source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    try {
      const plan = readKernel(checker, node);
      const variants = variantsOf(plan, settings.dtypes);
      kernels.push(kernelModel(name, `$${name.replaceAll("$", "")}$${kernels.length}`, plan, variants));
      reports.push({ file, name, line, compiled: true, notes: notesOf(plan, variants) });
      if (name === "default") passesDefault = false;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      reports.push({ file, name, line, compiled: false, notes: [{ line: error.line, text: error.message }] });
    }
  }
  const from = slashed(relative(settings.out, file));
  const namespaces = [
    { from: runtime.from, name: "$runtime", isTypeOnly: false },
    { from, name: "$source", isTypeOnly: false },
  ];
  const draft: Draft = {
    ...fromTemplate(path, "kernels", { kernels }, []),
    source: stringLiteral(slashed(relative(dirname(join(settings.out, path)), file))),
    isUnchecked: true,
    namespaces: kernels.length > 0 ? namespaces : [],
    exports: [{ from }, ...(passesDefault ? [{ from, values: ["default"] }] : [])],
  };
  return { drafts: [draft], reports };
}

/** Compiles kernel files. `classes` is the rest of the output, which they may import. */
export function compileKernels(
  settings: Settings,
  files: readonly string[],
  classes: ReadonlyMap<string, string>,
  options: CompileOptions = {},
): Compiled {
  void options;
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
    return compileFile(project.getTypeChecker().compilerObject, source.compilerNode, path, settings);
  });
  const read = project
    .getProgram()
    .compilerObject.getSourceFiles()
    .filter((it) => !it.isDeclarationFile && !isAnyGenerated(it.text));
  return {
    drafts: results.flatMap(({ drafts }) => drafts),
    reports: results.flatMap(({ reports }) => reports),
    inputs: read.map(({ fileName }) => resolve(fileName)),
  };
}
