import { posix } from "node:path";
import { Project, ts, type SourceFile } from "ts-morph";
import { headerOf } from "./header.js";
import type { ImportExtension } from "./import-extension.js";

/** Names that a module offers. `from` is a package entry, or a path in the output that ends in `.ts`. */
export interface Offer {
  readonly from: string;
  /** What the module puts before each of these names. */
  readonly prefix?: string | undefined;
  readonly values?: readonly string[];
  readonly types?: readonly string[];
}

/** A file to assemble. */
export interface Draft {
  /** The path in the output folder. */
  readonly path: string;
  /** What the file is made from, for its header. */
  readonly source: string;
  readonly body: string;
  /** Whether the body is compiler output without types, which the type checker must skip. It stays as it is. */
  readonly isUnchecked?: boolean;
  /** What the body may use. Only the names that it does use are imported. */
  readonly imports?: readonly Offer[];
  readonly namespaces?: readonly { readonly from: string; readonly name: string; readonly isTypeOnly: boolean }[];
  /** An offer without names passes on all. */
  readonly exports?: readonly Offer[];
}

/** The names that code refers to, leaving out those that only name a member. */
function referencesOf(file: SourceFile): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node, parent: ts.Node): void => {
    const isLabel = (parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(parent);
    if (ts.isIdentifier(node) && !isLabel) names.add(node.text);
    node.forEachChild((child) => {
      visit(child, node);
    });
  };
  visit(file.compilerNode, file.compilerNode);
  return names;
}

/** The names of an import or export. One that holds only types is marked as a whole, so that it is erased. */
function clauseOf({ prefix, values = [], types = [] }: Offer): {
  isTypeOnly: boolean;
  names: { name: string; alias?: string; isTypeOnly: boolean }[];
} {
  const isTypeOnly = values.length === 0;
  const names = [...values, ...types].map((name, n) => ({
    ...(prefix ? { name: prefix + name, alias: name } : { name }),
    isTypeOnly: !isTypeOnly && n >= values.length,
  }));
  return { isTypeOnly, names };
}

/** The way from a folder of the output to a file that may lie outside it. */
function pathFrom(folder: string, file: string): string {
  const isOutside = file.startsWith("../");
  return isOutside ? posix.join(posix.relative(`/${folder}`, "/"), file) : posix.relative(`/${folder}`, `/${file}`);
}

const UNCHECKED = "\n// @ts-nocheck: this is compiler output. What it exports has the types of the source.";

/** Turns drafts into finished files, by path: with a header, imports and exports, and formatted. */
export function assemble(drafts: readonly Draft[], extension: ImportExtension): Map<string, string> {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const files = new Map<string, string>();
  for (const draft of drafts) {
    const specifierOf = (from: string): string => {
      if (!from.endsWith(".ts")) return from;
      const path = pathFrom(posix.dirname(draft.path), from).slice(0, -".ts".length);
      return (path.startsWith("../") ? path : `./${path}`) + (extension === "none" ? "" : extension);
    };
    const body = project.createSourceFile(draft.path, draft.isUnchecked ? "" : draft.body.replace(/\n\s*\n/g, "\n\n"));
    const used = referencesOf(body);
    const isUsed = (name: string): boolean => used.has(name);
    body.formatText({ indentSize: 2, newLineCharacter: "\n" });

    // A file of its own, so that the long body is not parsed again for each declaration.
    const links = project.createSourceFile(`links/${draft.path}`);
    for (const { from, prefix, values = [], types = [] } of draft.imports ?? []) {
      const { isTypeOnly, names } = clauseOf({
        from,
        prefix,
        values: values.filter(isUsed),
        types: types.filter(isUsed),
      });
      if (names.length > 0)
        links.addImportDeclaration({ moduleSpecifier: specifierOf(from), isTypeOnly, namedImports: names });
    }
    for (const { from, name, isTypeOnly } of draft.namespaces ?? []) {
      links.addImportDeclaration({ moduleSpecifier: specifierOf(from), isTypeOnly, namespaceImport: name });
    }
    for (const offer of draft.exports ?? []) {
      const { isTypeOnly, names } = clauseOf(offer);
      const which = names.length > 0 ? { isTypeOnly, namedExports: names } : {};
      links.addExportDeclaration({ moduleSpecifier: specifierOf(offer.from), ...which });
    }
    const parts = [
      headerOf(draft.path, draft.source) + (draft.isUnchecked ? UNCHECKED : ""),
      links.getFullText(),
      draft.isUnchecked ? draft.body : body.getFullText(),
    ];
    files.set(
      draft.path,
      `${parts
        .map((part) => part.trim())
        .filter(Boolean)
        .join("\n\n")}\n`,
    );
  }
  return files;
}
