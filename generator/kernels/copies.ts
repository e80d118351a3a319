// Which declarations of a kernel file can exist a second time, in the file beside it, without anything being able to tell.

import { ts } from "ts-morph";
import { hintOf } from "../../compiler/frontend/source/hints.js";
import {
  exportNameOf,
  fixedFunction,
  isGlobal,
  isReassigned,
  symbolOf,
  targetOf,
  usesOf,
} from "../../compiler/frontend/source/symbols.js";
import {
  bare,
  descendants,
  functionOf,
  isReference,
  isTarget,
  isWithin,
  wrapped,
} from "../../compiler/frontend/source/syntax.js";

/** A declaration at the top of a file. */
export type Declaration = ts.FunctionDeclaration | ts.VariableDeclaration | ts.EnumDeclaration | ts.ExportAssignment;

const READING_METHODS =
  /^(at|concat|entries|every|find|findIndex|forEach|includes|indexOf|join|keys|map|reduce|slice|some|values)$/;

export class Copies {
  private readonly checker: ts.TypeChecker;
  private readonly file: ts.SourceFile;

  constructor(checker: ts.TypeChecker, file: ts.SourceFile) {
    [this.checker, this.file] = [checker, file];
  }

  /** The variables of the file's top level that some code uses, with their uses. */
  needsOf(node: ts.Node): Map<ts.Symbol, ts.Identifier[]> {
    const needs = new Map<ts.Symbol, ts.Identifier[]>();
    for (const use of descendants(node).filter(isReference)) {
      const symbol = symbolOf(this.checker, use);
      const isOuter = symbol?.declarations?.some((it) => it.getSourceFile() === this.file && !isWithin(it, node));
      if (symbol && isOuter) needs.set(symbol, [...(needs.get(symbol) ?? []), use]);
    }
    return needs;
  }

  /** The declaration to copy for a variable: a function, a constant, or a table that nothing changes. */
  declarationOf(symbol: ts.Symbol): Declaration | undefined {
    const declaration = symbol.declarations?.find((it) => functionOf(it)) ?? symbol.valueDeclaration;
    if (
      !declaration ||
      symbol.flags & (ts.SymbolFlags.Alias | ts.SymbolFlags.ValueModule) ||
      isReassigned(this.checker, symbol)
    )
      return undefined;
    const isExported = exportNameOf(this.checker, symbol) !== undefined;
    if (functionOf(declaration))
      return isExported || !this.hasProperties(symbol) ? (declaration as Declaration) : undefined;
    if (ts.isEnumDeclaration(declaration)) {
      return !isExported && declaration.members.every((it) => this.checker.getConstantValue(it) !== undefined)
        ? declaration
        : undefined;
    }
    if (!ts.isVariableDeclaration(declaration) || !declaration.initializer || !this.isPure(declaration.initializer))
      return undefined;
    return this.isPrimitive(declaration.name) ||
      (!isExported && usesOf(this.checker, symbol).every((use) => this.isOnlyRead(use)))
      ? declaration
      : undefined;
  }

  /** Whether a function is used as more than something to call. */
  hasProperties(symbol: ts.Symbol): boolean {
    return usesOf(this.checker, symbol).some((use) => {
      const { parent } = wrapped(use);
      const isAssigned = ts.isCallExpression(parent) && /^(Object|Reflect)\./.test(parent.expression.getText());
      return isAssigned || ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
    });
  }

  private isOfPrimitives(type: ts.Type): boolean {
    return ["number", "boolean", "string"].includes(hintOf(this.checker, this.checker.getNonNullableType(type)).kind);
  }

  private isPrimitive(node: ts.Node): boolean {
    return this.isOfPrimitives(this.checker.getTypeAtLocation(node));
  }

  /** Whether evaluating an expression again gives an equal value, and does nothing else. */
  private isPure(root: ts.Expression, depth = 0): boolean {
    return descendants(root, (it) => !ts.isTypeNode(it)).every((node) => {
      if (
        node.kind === ts.SyntaxKind.ThisKeyword ||
        ts.isAwaitExpression(node) ||
        ts.isMetaProperty(node) ||
        ts.isClassLike(node)
      )
        return false;
      if (ts.isPropertyAccessExpression(node)) return node.name.text !== "random";
      if (!isReference(node)) return true;
      if (isGlobal(this.checker, node)) return /^(Math|Number|Infinity|NaN|undefined|\w*Array)$/.test(node.text);
      const symbol = targetOf(this.checker, symbolOf(this.checker, node)!);
      const declaration = symbol.valueDeclaration;
      if (!declaration || isWithin(declaration, root) || symbol.flags & ts.SymbolFlags.Enum) return !!declaration;
      if (isReassigned(this.checker, symbol) || depth > 16) return false;
      const callee = fixedFunction(this.checker, symbol);
      if (callee) return this.isPure(callee as ts.Expression, depth + 1);
      if (this.isPrimitive(node))
        return (
          declaration.getSourceFile() !== this.file ||
          exportNameOf(this.checker, symbol) !== undefined ||
          !!this.declarationOf(symbol)
        );
      return declaration.getSourceFile() === this.file && !!this.declarationOf(symbol);
    });
  }

  /** Whether an object that an expression gives is sure to be neither changed nor kept. */
  private isOnlyRead(given: ts.Node, seen = new Set<ts.Node>()): boolean {
    const node = wrapped(given);
    const { parent } = node;
    if (isTarget(node)) return false;
    if (seen.has(node) || this.isPrimitive(node)) return true;
    seen.add(node);
    const isNameRead = (name: ts.BindingName): boolean =>
      ts.isIdentifier(name)
        ? this.isPrimitive(name) ||
          usesOf(this.checker, symbolOf(this.checker, name)!).every((use) => this.isOnlyRead(use, seen))
        : name.elements.every((it) => ts.isOmittedExpression(it) || isNameRead(it.name));
    if (
      ts.isPropertyAccessExpression(parent) &&
      ts.isCallExpression(parent.parent) &&
      parent.parent.expression === parent
    ) {
      const callback = parent.parent.arguments[0] && functionOf(bare(parent.parent.arguments[0]));
      const items = this.checker.getTypeAtLocation(node).getNumberIndexType();
      const isFlat = !!items && hintOf(this.checker, items).kind === "number";
      return (
        READING_METHODS.test(parent.name.text) &&
        (callback?.parameters ?? []).every(({ name }) => isNameRead(name)) &&
        (isFlat || this.isOnlyRead(parent.parent, seen) || parent.name.text === "forEach")
      );
    }
    if (
      ts.isPropertyAccessExpression(parent) ||
      ts.isElementAccessExpression(parent) ||
      ts.isConditionalExpression(parent)
    )
      return this.isOnlyRead(parent, seen);
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent))
      return isNameRead(parent.name) && !(ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export);
    if (ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent)) {
      const type = this.checker.getTypeAtLocation(node);
      const parts = ts.isSpreadElement(parent)
        ? [type.getNumberIndexType()]
        : type.getProperties().map((it) => this.checker.getTypeOfSymbol(it));
      return parts.every((part) => !!part && this.isOfPrimitives(part));
    }
    if (ts.isForOfStatement(parent))
      return ts.isVariableDeclarationList(parent.initializer) && isNameRead(parent.initializer.declarations[0]!.name);
    if (!ts.isCallExpression(parent)) return false;
    const callee = symbolOf(this.checker, parent.expression);
    const parameter =
      callee &&
      fixedFunction(this.checker, targetOf(this.checker, callee))?.parameters[
        parent.arguments.indexOf(node as ts.Expression)
      ];
    return !!parameter && !parameter.dotDotDotToken && isNameRead(parameter.name);
  }
}
