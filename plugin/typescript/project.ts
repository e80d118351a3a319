// The types of a project's files, worked out as late and as seldom as can be.

import { ts } from "ts-morph";
import { hintAt } from "../../compiler/frontend/source/hints.js";
import { isMethodCall, looksLikeIndexing } from "../../compiler/frontend/source/indexing.js";
import { isGlobal, symbolOf } from "../../compiler/frontend/source/symbols.js";
import { descendants, isLoop, isReference, isWithin } from "../../compiler/frontend/source/syntax.js";
import { read, stampOf } from "../files.js";
import { isInPackage, isKernelFile, isOwnCode } from "../filter.js";
import { parse, Programs, type Import, type Program } from "./programs.js";
import { Tsconfigs, type Tsconfig } from "./tsconfig.js";

const MAX_MISSES = 3;

export interface Opened {
  readonly file: ts.SourceFile;
  readonly mayHaveArrays: boolean;
  /** It is made when it is first read. */
  readonly checker: ts.TypeChecker;
  readonly program: Program;
  /** The imports of the file, and of all the project's files that it reaches. */
  readonly imports: readonly Import[];
  /** The other files that its types follow from, and those that must stay absent. */
  readonly sources: readonly string[];
}

/** Where imports lead, by `keyOf` each. */
export type Redirects = ReadonlyMap<string, string>;

export const keyOf = ({ from, specifier }: Pick<Import, "from" | "specifier">): string => `${from}\0${specifier}`;

interface Scope {
  readonly programs: Programs;
  readonly roots: Set<string>;
  latest?: Program | undefined;
  misses: number;
}

const isBroken = (file: ts.SourceFile): boolean =>
  (file as ts.SourceFile & { readonly parseDiagnostics: readonly unknown[] }).parseDiagnostics.length > 0;

/** A file without its types, unless it has a syntax error. */
export function parsedAlone(path: string, text: string): { checker: undefined; file: ts.SourceFile } | undefined {
  const file = parse(path, text);
  return isBroken(file) ? undefined : { checker: undefined, file };
}

const isRepeated = (node: ts.Node): boolean =>
  isLoop(node) || (isMethodCall(node) && /^(forEach|map|generate|fillWith)$/.test(node.expression.name.text));

const indexing = new WeakMap<ts.SourceFile, boolean>();

/** Whether a file looks as if it indexed an array, in a loop or in a helper of one. */
function indexes(file: ts.SourceFile | undefined): boolean {
  if (file && !indexing.has(file))
    indexing.set(file, /[gs]et|contains|shape/.test(file.text) && descendants(file).some(looksLikeIndexing));
  return !!file && indexing.get(file)!;
}

/** Whether a loop takes from outside it a value of the project's own that has no type. */
function lacksTypes(checker: ts.TypeChecker, file: ts.SourceFile): boolean {
  const rootOf = (node: ts.Node): ts.Node => (ts.isPropertyAccessExpression(node) ? rootOf(node.expression) : node);
  function isUntyped(node: ts.Node, loop: ts.Node): boolean {
    const isMethod = isMethodCall(node.parent) && node.parent.expression === node;
    if (isMethod || !(isReference(node) || ts.isPropertyAccessExpression(node)) || isGlobal(checker, rootOf(node)))
      return false;
    const declaration = ts.isIdentifier(node) ? symbolOf(checker, node)?.valueDeclaration : undefined;
    return !(declaration && isWithin(declaration, loop)) && hintAt(checker, node).kind === "unknown";
  }
  const loops = descendants(file, (it) => !isRepeated(it)).filter(isRepeated);
  return loops.some((loop) => descendants(loop).some((it) => isUntyped(it, loop)));
}

export class Project {
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private readonly stamps = new Map<string, string>();
  private readonly redirects = new Map<string, string>();
  /** The files of the build, and whether each is likely to be opened. */
  private readonly files = new Map<string, boolean>();
  private readonly scopes = new Map<string, Scope>();
  private readonly owners = new Map<string, Tsconfig>();
  private tsconfigs = new Tsconfigs();

  /** Notes a file of the build. One that `isLikely` to be opened joins the next program. */
  add(path: string, isLikely = true): void {
    this.files.set(path, isLikely);
  }

  /** A file with this text. There is none if it has a syntax error, which the build will report. */
  open(path: string, text: string, redirects: Redirects = new Map()): Opened | undefined {
    if (this.parsed.get(path)?.text !== text) {
      this.parsed.set(path, parse(path, text));
      this.stamps.set(path, stampOf(path));
      for (const scope of this.scopes.values()) if (scope.latest?.types.getSourceFile(path)) scope.latest = undefined;
    }
    const file = this.parsed.get(path)!;
    if (isBroken(file)) return undefined;
    for (const [key, to] of redirects) {
      if (this.redirects.get(key) !== to) for (const scope of this.scopes.values()) scope.latest = undefined;
      this.redirects.set(key, to);
    }

    // The DOM and the packages would take most of the time, and most loops need neither.
    let opened = this.within(file, false);
    const mayHaveArrays =
      isKernelFile(path) ||
      text.includes("@compile") ||
      opened.imports.some(({ specifier }) => /^rankwise(\/|$)/.test(specifier)) ||
      [path, ...opened.imports.flatMap(({ from, to }) => (from === path && to && !isInPackage(to) ? to : []))].some(
        (it) => indexes(this.parsed.get(it)),
      );
    if (mayHaveArrays && lacksTypes(opened.program.types.getTypeChecker(), file)) opened = this.within(file, true);
    if (this.refresh(opened.sources)) return this.open(path, text, redirects);
    return {
      ...opened,
      mayHaveArrays,
      get checker() {
        return opened.program.types.getTypeChecker();
      },
    };
  }

  /** Drops what has changed on disk, and says whether there was any. */
  refresh(paths: readonly string[]): boolean {
    const changed = paths.filter((path) => {
      const [before, now] = [this.stamps.get(path), stampOf(path)];
      this.stamps.set(path, now);
      return before !== undefined && before !== now;
    });
    // Any other change may lead an import elsewhere.
    const isEdit = (path: string): boolean => !!this.parsed.get(path) && read(path) !== undefined;
    if (!changed.every(isEdit)) {
      for (const it of [this.scopes, this.owners, this.redirects]) it.clear();
      this.tsconfigs = new Tsconfigs();
    }
    for (const path of changed) this.parsed.delete(path);
    if (changed.length > 0) for (const scope of this.scopes.values()) scope.latest = undefined;
    return changed.length > 0;
  }

  private ownerOf(path: string): Tsconfig {
    return this.owners.get(path) ?? this.owners.set(path, this.tsconfigs.ownerOf(path)).get(path)!;
  }

  private within(file: ts.SourceFile, isWhole: boolean): Omit<Opened, "checker" | "mayHaveArrays"> {
    const [path, tsconfig] = [file.fileName, this.ownerOf(file.fileName)];
    const program = this.programWith(path, tsconfig, isWhole);
    const [reached, imports] = [new Set([path, ...program.ambient]), [] as Import[]];
    for (const from of reached) {
      for (const it of program.imports.get(from)?.values() ?? []) {
        imports.push(it);
        // A package is known by its package.json, which is among the lookups.
        if (it.to && !isOwnCode(it.to) && !isInPackage(from)) reached.add(it.to);
      }
    }
    const lookups = imports.filter(({ from }) => !isInPackage(from)).flatMap(({ lookups }) => lookups);
    const sources = new Set([...tsconfig.sources, ...reached, ...lookups]);
    sources.delete(path);
    return { file, program, imports, sources: [...sources] };
  }

  private programWith(path: string, tsconfig: Tsconfig, isWhole: boolean): Program {
    const key = `${isWhole} ${tsconfig.path}`;
    if (!this.scopes.has(key))
      this.scopes.set(key, { programs: new Programs(tsconfig, isWhole), roots: new Set(), misses: 0 });
    const scope = this.scopes.get(key)!;
    scope.roots.add(path);
    if (scope.latest?.types.getSourceFile(path)) return scope.latest;
    // Where files keep turning up that the program lacks, one program of all that the build reaches is cheaper.
    const takesAll = !!scope.latest && ++scope.misses > MAX_MISSES;
    for (const [other, isLikely] of this.files)
      if ((takesAll || (isLikely && !isWhole)) && this.ownerOf(other).path === tsconfig.path) scope.roots.add(other);
    return (scope.latest = scope.programs.create(scope.roots, {
      parsed: (it) => this.parsedAt(it),
      redirect: (from, specifier) => this.redirects.get(keyOf({ from, specifier })),
    }));
  }

  private parsedAt(path: string): ts.SourceFile | undefined {
    if (!this.parsed.has(path)) {
      this.stamps.set(path, stampOf(path));
      const text = read(path);
      this.parsed.set(path, text === undefined ? undefined : parse(path, text));
    }
    return this.parsed.get(path);
  }
}
