// What a file's regions need beside them: imports of other files, and the members that classes declared.

import { ts } from "ts-morph";
import { linesOf } from "./backends/js/statements.js";
import { insert, type Edit } from "./edits.js";
import type { Links } from "./frontend/lowering.js";
import { exportNameOf, isReassigned, symbolOf } from "./frontend/source/symbols.js";
import { hasModifier, isWithin, type FunctionNode } from "./frontend/source/syntax.js";

export interface LinkOptions {
  /** How the output imports another file. Without an answer, nothing of that file is inlined. */
  specifierOf(file: ts.SourceFile): string | undefined;
  obstacleTo?: Links["obstacleTo"];
  /** Whether the output is a file beside the source, which has none of its classes. */
  readonly isSideFile: boolean;
}

interface Declaration {
  readonly text: string;
  /** Where it must stand. Otherwise it is an import, or goes before the file's own code. */
  readonly at: number | "imports" | "head";
  readonly needs?: string | undefined;
  /** The file that it imports. */
  readonly file?: ts.SourceFile;
}

export class Linker {
  private readonly names = new Map<unknown, string>();
  private readonly declarations = new Map<string, Declaration>();
  private readonly checker: ts.TypeChecker;
  private readonly options: LinkOptions;
  private readonly runtime: string;
  private readonly fresh: (name: string) => string;

  constructor(checker: ts.TypeChecker, options: LinkOptions, runtime: string, fresh: (name: string) => string) {
    [this.checker, this.options, this.runtime, this.fresh] = [checker, options, runtime, fresh];
  }

  at(root: ts.Node): Links {
    return {
      exported: (file, name) => this.exported(file, name),
      original: (member) => this.original(member, root),
      obstacleTo: this.options.obstacleTo,
    };
  }

  /** The declarations of the links that some code uses. */
  declare(code: string): { imports: string[]; head: string[]; edits: Edit[]; files: ts.SourceFile[] } {
    const words = new Set(code.match(/[\w$]+/g));
    for (const [name, { needs }] of this.declarations) if (needs && words.has(name)) words.add(needs);
    const used = [...this.declarations].filter(([name]) => words.has(name)).map(([, it]) => it);
    const textsAt = (place: string): string[] => used.filter(({ at }) => at === place).map(({ text }) => text);
    const edits = used.flatMap(({ at, text }) => (typeof at === "number" ? [insert(at, linesOf("", text))] : []));
    return { imports: textsAt("imports"), head: textsAt("head"), edits, files: used.flatMap(({ file }) => file ?? []) };
  }

  private named(key: unknown, hint: string, declare: (name: string) => Declaration): string {
    if (!this.names.has(key)) {
      this.names.set(key, this.fresh(hint));
      this.declarations.set(this.names.get(key)!, declare(this.names.get(key)!));
    }
    return this.names.get(key)!;
  }

  private exported(file: ts.SourceFile, name: string): string | undefined {
    const from = file.isDeclarationFile || !/^[\w$]+$/.test(name) ? undefined : this.options.specifierOf(file);
    if (from === undefined) return undefined;
    return this.named(`${name} ${from}`, name, (own) => ({
      text: `import { ${name} as ${own} } from ${JSON.stringify(from)};`,
      at: "imports",
      file,
    }));
  }

  private original(member: FunctionNode, root: ts.Node): string | undefined {
    const Class = member.parent;
    const symbol =
      ts.isClassDeclaration(Class) && !ts.getDecorators(Class) && Class.name && symbolOf(this.checker, Class.name);
    if (!symbol || !member.name || !ts.isIdentifier(member.name) || isReassigned(this.checker, symbol))
      return undefined;
    const isHere = Class.getSourceFile() === root.getSourceFile();
    if (isHere && (this.options.isSideFile || !isWithin(root, Class.parent))) return undefined;
    const exported = isHere ? undefined : exportNameOf(this.checker, symbol);
    const link = exported === undefined ? undefined : this.exported(Class.getSourceFile(), exported);
    if (!isHere && !link) return undefined;
    const holder = `${link ?? Class.name.getText()}${hasModifier(member, ts.ModifierFlags.Static) ? "" : ".prototype"}`;
    const key = member.name.text;
    return this.named(member, key, (name) => ({
      text: `var ${name} = /* @__PURE__ */ ${this.runtime}.$memberOf(() => ${holder}, ${JSON.stringify(key)});`,
      at: isHere ? Class.end : "head",
      needs: link,
    }));
  }
}
