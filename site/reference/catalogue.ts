// What the reference lists: each entry's exports, and the types that their declarations lead to.

import { join } from "node:path";
import ts from "typescript";
import { ENTRIES, root } from "../paths.js";

export interface Item {
  readonly name: string;
  readonly symbol: ts.Symbol;
  readonly page: string;
  readonly anchor: string;
}

/** Only generated code and declaration files import the others. */
export const entries = [...ENTRIES].filter(([name]) => name !== "rankwise/internal");
export const TYPES_PAGE = "api-types";

const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [] };
const program = ts.createProgram(
  entries.map(([, path]) => join(root, path)),
  options,
);
export const checker = program.getTypeChecker();

const resolved = (symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
export const isOurs = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes("/node_modules/");

export function symbolAt(node: ts.Node): ts.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && resolved(symbol);
}

export const pageOfEntry = (entry: string): string => `api-${entry.replace("rankwise/", "").replace("/", "-")}`;

/** A type comes after those that it adds to. */
const KINDS = ["ReadonlyView", "View", "Array", "ReadonlyArray"];
const keyOf = ({ name, symbol }: Item): string =>
  `${symbol.flags & ts.SymbolFlags.Value ? 0 : 1}${KINDS.indexOf(name.replace(/\dD$/, "")) + 1}${name.toLowerCase()}`;

export const exported: Item[] = entries.flatMap(([entry, path]) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, path))!)!;
  const items = checker.getExportsOfModule(module).map((it) => {
    const rank = /(\d)D$/.exec(it.name)?.[1];
    const name = it.name === "default" ? "rankwise" : it.name;
    return { name, symbol: resolved(it), page: rank ? `api-rank${rank}` : pageOfEntry(entry), anchor: name };
  });
  return items.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
});

/** It grows as declarations are printed. */
export const others: Item[] = [];
const items = new Map(exported.toReversed().map((it) => [it.symbol, it]));

/** Where a name is described, if it is one of our types or exports. */
export function itemOf(symbol: ts.Symbol): Item | undefined {
  const [declaration] = symbol.declarations ?? [];
  const isType = declaration && (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration));
  if (items.has(symbol) || !isType || !isOurs(declaration)) return items.get(symbol);
  const { name } = symbol;
  const owner = exported.find(
    (it) => /\dD/.test(name) && it.name === name.replace("Reads", "ReadonlyView").replace("Constructor", ""),
  );
  if (owner) return owner;
  const namesakes = others.filter((it) => it.name === name).length;
  others.push({ name, symbol, page: TYPES_PAGE, anchor: namesakes > 0 ? `${name}-${namesakes + 1}` : name });
  return items.set(symbol, others.at(-1)!).get(symbol);
}

export const linkTo = ({ page, anchor }: Item): string => `./${page}.html#${anchor}`;
