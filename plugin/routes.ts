// The imports by which the source comes to a file that compiled code imports directly.

import { ts } from "ts-morph";
import { usesOfName } from "../compiler/frontend/source/syntax.js";
import type { Import, Program } from "./typescript/programs.js";

/** The names that an import gives to values. */
function namesOf({ importClause: clause }: ts.ImportDeclaration): string[] {
  if (!clause || clause.phaseModifier === ts.SyntaxKind.TypeKeyword) return [];
  const { name, namedBindings: bindings } = clause;
  const named = !bindings
    ? []
    : ts.isNamespaceImport(bindings)
      ? [bindings]
      : bindings.elements.filter((it) => !it.isTypeOnly);
  return [name ?? [], named.map((it) => it.name)].flat().map(({ text }) => text);
}

/** The imports of a file that are left once its types are gone. With `isForwarded`, only those that it may export again. */
export function valueImportsOf({ types, imports }: Program, path: string, isForwarded = false): Import[] {
  const file = types.getSourceFile(path);
  if (!file || file.isDeclarationFile) return [];
  const isExport = ({ parent }: ts.Node): boolean => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent);
  const exported = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause: it, moduleSpecifier, isTypeOnly }) =>
      it && ts.isNamedExports(it) && !moduleSpecifier && !isTypeOnly ? it.elements : [],
    )
    .map((it) => (it.propertyName ?? it.name).text);
  const isUsed = (name: string): boolean =>
    exported.includes(name) || usesOfName(file, name).some((it) => !isForwarded || isExport(it));
  return file.statements.flatMap((it) => {
    if (!ts.isImportDeclaration(it) && !ts.isExportDeclaration(it)) return [];
    const isValue = ts.isImportDeclaration(it)
      ? namesOf(it).some(isUsed) || (!it.importClause && !isForwarded)
      : !it.isTypeOnly &&
        !(
          it.exportClause &&
          ts.isNamedExports(it.exportClause) &&
          it.exportClause.elements.every((name) => name.isTypeOnly)
        );
    return (
      (isValue && it.moduleSpecifier && imports.get(path)?.get((it.moduleSpecifier as ts.StringLiteral).text)) || []
    );
  });
}

/** The shortest chain of imports of values from one file to another. */
export function routeBetween(program: Program, from: string, target: string): Import[] | undefined {
  const routes = new Map<string, Import[]>([[from, []]]);
  for (const [path, route] of routes) {
    if (path === target) return route;
    for (const it of valueImportsOf(program, path)) if (it.to && !routes.has(it.to)) routes.set(it.to, [...route, it]);
  }
  return undefined;
}

/** Every import through which a name in one of some files may stand for an export of the target. */
export function hopsTo(program: Program, target: string, users: readonly string[]): Import[] {
  const hops = new Set(users.flatMap((it) => valueImportsOf(program, it)));
  for (const { to } of hops) if (to && to !== target) for (const it of valueImportsOf(program, to, true)) hops.add(it);
  const [ends, kept] = [new Set([target]), new Set<Import>()];
  const isForwarding = (it: Import): boolean => valueImportsOf(program, it.from, true).includes(it);
  for (const end of ends)
    for (const it of hops) if (it.to === end && kept.add(it) && isForwarding(it)) ends.add(it.from);
  return [...kept];
}
