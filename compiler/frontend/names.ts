// Identifiers: the region's own variables, and those around it.

import { ts } from "ts-morph";
import { constant, host, UNDEFINED } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { capturedTarget } from "./captures.js";
import { globalTarget } from "./globals.js";
import type { Lowering } from "./lowering.js";
import { checkUnderived } from "./reactive.js";
import { read, realise, write } from "./slots.js";
import {
  constantOf,
  exportNameOf,
  isConditional,
  isGlobal,
  isPrivateTo,
  isReassigned,
  symbolOf,
  targetOf,
} from "./source/symbols.js";
import { ownerOf } from "./source/syntax.js";
import type { Scope, Slot, Target, Value } from "./values.js";

const GLOBALS = new Map([
  ["undefined", UNDEFINED],
  ["NaN", constant(NaN)],
  ["Infinity", constant(Infinity)],
]);

export function lookUp(from: Scope, symbol: ts.Symbol | undefined): Value | Slot | undefined {
  for (let scope: Scope | undefined = from; scope && symbol; scope = scope.parent) {
    const found = scope.names.get(symbol);
    if (found) return found;
  }
  return undefined;
}

/** The name by which the code at the region can reach a variable that `node` names. */
export function outerName(cx: Lowering, node: ts.Identifier): string | undefined {
  const { checker, root, links } = cx.setting;
  const symbol = symbolOf(checker, node);
  const there = checker.resolveName(node.text, root, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  if ((there && checker.getExportSymbolOfSymbol(there)) === symbol && node.text !== "arguments") return node.text;
  // A name that another file only declares is as global here.
  if (!there && node.text !== "arguments" && isGlobal(checker, node)) return node.text;
  if (!symbol || (!links.obstacleTo && isConditional(checker, symbol))) return undefined;
  const target = targetOf(checker, symbol);
  const file = target.valueDeclaration?.getSourceFile();
  const name = file && exportNameOf(checker, target);
  return file && name !== undefined ? links.exported(file, name) : undefined;
}

export function reach(cx: Lowering, node: ts.Identifier): string {
  const name = outerName(cx, node);
  if (name !== undefined) return name;
  const symbol = symbolOf(cx.checker, node);
  if (symbol && targetOf(cx.checker, symbol).valueDeclaration?.getSourceFile().isDeclarationFile)
    cx.refuse(`another file imports ${node.text} from a package`, "put the loops over elements in that file");
  cx.refuse(`${node.text} is private to another file, or hidden here`, "export it, or pass it as an argument");
}

/** A variable around the region, or a member of a namespace. `names` is the way to it. */
export function outerTarget(
  cx: Lowering,
  names: readonly string[],
  node: ts.Node,
  symbol: ts.Symbol | undefined,
): Target {
  const { checker } = cx;
  const target = symbol && targetOf(checker, symbol);
  const fetch = (): Expression => host("outer", names, []);
  const store = (value: Expression): Expression => host("setOuter", names, [value], "writes");
  const isSteady = (): boolean | undefined =>
    names[0] === "this" ||
    (target && (!isReassigned(checker, target) || isPrivateTo(checker, target, ownerOf(cx.setting.root))));
  if (cx.lessons.isOpen && !isSteady()) {
    return {
      read: () => cx.bind(fetch()),
      write: (value) => cx.emit({ kind: "perform", value: store(realise(cx, value)) }),
    };
  }
  const path = { key: names.join("."), name: names.at(-1)!, node, type: cx.typeOf(node), symbol: target, fetch, store };
  return capturedTarget(cx, path);
}

export function nameTarget(cx: Lowering, node: ts.Identifier): Target {
  const symbol = symbolOf(cx.checker, node);
  const held = lookUp(cx.scope, symbol);
  const refuseWrite = (): never =>
    cx.refuse(
      `${node.text} cannot be assigned here`,
      "use a variable that the loop's own function declares with `let`",
    );
  if (held)
    return {
      read: () => read(cx, held),
      write: held.kind === "slot" ? (value) => write(cx, held, value) : refuseWrite,
    };
  const fixed = isGlobal(cx.checker, node) ? GLOBALS.get(node.text) : undefined;
  const declaration = symbol?.valueDeclaration;
  const { root } = cx.setting;
  // A constant further down the file may not be set yet.
  const isLater = declaration?.getSourceFile() === root.getSourceFile() && declaration.end > root.pos;
  const baked = isLater ? undefined : constantOf(cx.checker, node, cx.baked);
  if (fixed || baked !== undefined) return { read: () => fixed ?? constant(baked), write: refuseWrite };
  checkUnderived(cx, node, declaration);
  const name = reach(cx, node);
  const target = isGlobal(cx.checker, node) ? globalTarget(cx, [name], node) : outerTarget(cx, [name], node, symbol);
  const isWritable =
    name === node.text && symbol && !(symbol.flags & ts.SymbolFlags.Alias) && isReassigned(cx.checker, symbol);
  return isWritable ? target : { ...target, write: refuseWrite };
}

export function readThis(cx: Lowering, node: ts.Node): Value {
  if (cx.scope.self) return cx.scope.self;
  const binderOf = (from: ts.Node): ts.Node => {
    const owner = ownerOf(from);
    return ts.isArrowFunction(owner) ? binderOf(owner) : owner;
  };
  if (binderOf(node) !== binderOf(cx.setting.root))
    cx.refuse("it uses the `this` of another function", "pass that object as an argument");
  return outerTarget(cx, ["this"], node, undefined).read();
}

export const isModule = ({ valueDeclaration }: ts.Symbol): boolean =>
  !!valueDeclaration && ts.isSourceFile(valueDeclaration);

/** `ns.name` or `Enum.Name`, which bundlers and compilers rewrite as a whole, so it is read as a whole. */
export function namespaceMember(cx: Lowering, node: ts.PropertyAccessExpression): Target | undefined {
  const symbol = ts.isIdentifier(node.expression) ? symbolOf(cx.checker, node.expression) : undefined;
  if (!symbol || lookUp(cx.scope, symbol)) return undefined;
  const owner = targetOf(cx.checker, symbol);
  if (!isModule(owner) && !(owner.flags & ts.SymbolFlags.Enum)) return undefined;
  const target = outerTarget(
    cx,
    [reach(cx, node.expression as ts.Identifier), node.name.text],
    node,
    symbolOf(cx.checker, node.name),
  );
  return { ...target, write: () => cx.unsupported(node.parent) };
}
