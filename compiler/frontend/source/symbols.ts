// What a name means, and whether it can change.

import { ts } from "ts-morph";
import { evaluate, type Operator } from "../../ir/operators.js";
import { bare, functionOf, hasModifier, isTarget, isWithin, ownerOf, usesOfName, type FunctionNode } from "./syntax.js";

const { SyntaxKind } = ts;

/** The operators that take two numbers and give one. */
export const ARITHMETIC = new Map<ts.SyntaxKind, Operator>([
  [SyntaxKind.PlusToken, "add"],
  [SyntaxKind.MinusToken, "sub"],
  [SyntaxKind.AsteriskToken, "mul"],
  [SyntaxKind.SlashToken, "div"],
  [SyntaxKind.PercentToken, "rem"],
  [SyntaxKind.AsteriskAsteriskToken, "pow"],
  [SyntaxKind.AmpersandToken, "and"],
  [SyntaxKind.BarToken, "or"],
  [SyntaxKind.CaretToken, "xor"],
  [SyntaxKind.LessThanLessThanToken, "shl"],
  [SyntaxKind.GreaterThanGreaterThanToken, "shr"],
  [SyntaxKind.GreaterThanGreaterThanGreaterThanToken, "ushr"],
]);

/** The operator of each compound assignment. */
export const COMPOUND = new Map<ts.SyntaxKind, ts.SyntaxKind>([
  [SyntaxKind.PlusEqualsToken, SyntaxKind.PlusToken],
  [SyntaxKind.MinusEqualsToken, SyntaxKind.MinusToken],
  [SyntaxKind.AsteriskEqualsToken, SyntaxKind.AsteriskToken],
  [SyntaxKind.SlashEqualsToken, SyntaxKind.SlashToken],
  [SyntaxKind.PercentEqualsToken, SyntaxKind.PercentToken],
  [SyntaxKind.AsteriskAsteriskEqualsToken, SyntaxKind.AsteriskAsteriskToken],
  [SyntaxKind.AmpersandEqualsToken, SyntaxKind.AmpersandToken],
  [SyntaxKind.BarEqualsToken, SyntaxKind.BarToken],
  [SyntaxKind.CaretEqualsToken, SyntaxKind.CaretToken],
  [SyntaxKind.LessThanLessThanEqualsToken, SyntaxKind.LessThanLessThanToken],
  [SyntaxKind.GreaterThanGreaterThanEqualsToken, SyntaxKind.GreaterThanGreaterThanToken],
  [SyntaxKind.GreaterThanGreaterThanGreaterThanEqualsToken, SyntaxKind.GreaterThanGreaterThanGreaterThanToken],
  [SyntaxKind.AmpersandAmpersandEqualsToken, SyntaxKind.AmpersandAmpersandToken],
  [SyntaxKind.BarBarEqualsToken, SyntaxKind.BarBarToken],
  [SyntaxKind.QuestionQuestionEqualsToken, SyntaxKind.QuestionQuestionToken],
]);

export function symbolOf(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
  const symbol = isShorthand
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && checker.getExportSymbolOfSymbol(symbol);
}

/** What an import stands for. Any other symbol is itself. */
export function targetOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether an import may lead elsewhere on another platform, as those of a package's `imports` map do. */
export function isConditional(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  for (
    let link: ts.Symbol | undefined = symbol;
    link && link.flags & ts.SymbolFlags.Alias;
    link = checker.getImmediateAliasedSymbol(link)
  ) {
    const statement = ts.findAncestor(
      link.declarations?.[0],
      (it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it),
    );
    if (statement?.moduleSpecifier?.getText().startsWith("#", 1)) return true;
  }
  return false;
}

/** Whether TypeScript's own declarations of the language and the DOM have a node. */
export const isOfPlatform = (node: ts.Node): boolean => /\/lib\.[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName);

const isAmbient = (declaration: ts.Node): boolean =>
  declaration.getSourceFile().isDeclarationFile ||
  !!ts.findAncestor(declaration, (it) => ts.canHaveModifiers(it) && hasModifier(it, ts.ModifierFlags.Ambient));

/** Whether a name is one of the platform's, such as `Math`, or is only declared, for a bundler to define. */
export function isGlobal(checker: ts.TypeChecker, node: ts.Node, name?: string): node is ts.Identifier {
  if (!ts.isIdentifier(node) || (name !== undefined && node.text !== name)) return false;
  return (symbolOf(checker, node)?.declarations ?? []).every(isAmbient);
}

/** The uses of a variable in the file that declares it. */
export function usesOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Identifier[] {
  const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
  const name = declaration && ts.getNameOfDeclaration(declaration);
  if (!name || !ts.isIdentifier(name)) return [];
  const owner = ownerOf(declaration);
  return usesOfName(owner.getSourceFile(), name.text).filter(
    (use) => isWithin(use, owner) && symbolOf(checker, use) === symbol,
  );
}

const reassigned = new WeakMap<ts.Symbol, boolean>();

/** Whether a variable may ever hold a second value. */
export function isReassigned(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  if (!reassigned.has(symbol)) {
    const declaration = symbol.valueDeclaration;
    const isVar =
      symbol.flags & ts.SymbolFlags.FunctionScopedVariable &&
      !(declaration && ts.findAncestor(declaration, (it) => ts.isParameter(it) || (ts.isBlock(it) && "quit")));
    const isUnknown = (!declaration || isAmbient(declaration)) && !!(symbol.flags & ts.SymbolFlags.Variable);
    const isConst =
      !!declaration &&
      !!(symbol.flags & ts.SymbolFlags.BlockScopedVariable) &&
      !!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
    reassigned.set(symbol, !isConst && (!!isVar || isUnknown || usesOf(checker, symbol).some(isTarget)));
  }
  return reassigned.get(symbol)!;
}

const privates = new WeakMap<ts.Symbol, boolean>();

/** Whether no call from the code at `node` can read or change a variable behind its back. */
export function isPrivateTo(checker: ts.TypeChecker, symbol: ts.Symbol, owner: ts.Node): boolean {
  const declaration = symbol.valueDeclaration;
  if (!declaration || ownerOf(declaration) !== owner) return false;
  if (!privates.has(symbol))
    privates.set(
      symbol,
      exportNameOf(checker, symbol) === undefined && usesOf(checker, symbol).every((use) => ownerOf(use) === owner),
    );
  return privates.get(symbol)!;
}

/** The name under which its own file exports a symbol. */
export function exportNameOf(checker: ts.TypeChecker, symbol: ts.Symbol): string | undefined {
  const file = symbol.declarations?.[0]?.getSourceFile();
  const module = file && checker.getSymbolAtLocation(file);
  return module && checker.getExportsOfModule(module).find((it) => targetOf(checker, it) === symbol)?.name;
}

/** The function that a variable holds for good. */
export function fixedFunction(checker: ts.TypeChecker, symbol: ts.Symbol): FunctionNode | undefined {
  const node = symbol.declarations
    ?.filter((it) => !ts.isParameter(it))
    .map(functionOf)
    .find(Boolean);
  return node && !isReassigned(checker, symbol) ? node : undefined;
}

/** The function or the method of the project that a call reaches. */
export function helperOf(checker: ts.TypeChecker, call: ts.Node): FunctionNode | undefined {
  return ts.isCallExpression(call) ? functionNamed(checker, call.expression) : undefined;
}

/** The function of the project that a name or a dotted name stands for. */
export function functionNamed(checker: ts.TypeChecker, node: ts.Expression): FunctionNode | undefined {
  const callee = bare(node);
  const symbol = symbolOf(checker, ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const target = symbol && targetOf(checker, symbol);
  return target && (fixedFunction(checker, target) ?? target.declarations?.map(functionOf)[0]);
}

/** What the calls in its file pass for a parameter. */
export function argumentsFor(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): ts.Expression[] {
  const parameter = symbol?.valueDeclaration;
  if (!parameter || !ts.isParameter(parameter)) return [];
  const owner = parameter.parent;
  const name = ts.getNameOfDeclaration(owner);
  const callee = name && symbolOf(checker, name);
  const calls = (callee ? usesOf(checker, callee) : []).map(({ parent }) => parent).filter(ts.isCallExpression);
  return calls.flatMap((call) => call.arguments[owner.parameters.indexOf(parameter)] ?? []);
}

type Primitive = number | boolean | string;

/** The value of an expression of literals and of `const` primitives of its own file. It adds their declarations to `used`. */
export function constantOf(
  checker: ts.TypeChecker,
  given: ts.Expression,
  used?: Set<ts.Node>,
  depth = 0,
): Primitive | undefined {
  const node = bare(given);
  if (depth > 32) return undefined;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return node.kind === SyntaxKind.TrueKeyword;
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
    const value = constantOf(checker, node.operand, used, depth + 1);
    return typeof value === "number" ? -value : undefined;
  }
  if (ts.isPropertyAccessExpression(node) && isGlobal(checker, node.expression, "Math")) {
    const value: unknown = Reflect.get(Math, node.name.text);
    return typeof value === "number" ? value : undefined;
  }
  if (ts.isBinaryExpression(node)) {
    const operator = ARITHMETIC.get(node.operatorToken.kind);
    const values = [node.left, node.right].map((side) => operator && constantOf(checker, side, used, depth + 1));
    if (!operator || values.some((value) => typeof value !== "number")) return undefined;
    const result = evaluate(operator, values) as number;
    // The last bit of a power is the engine's, unless the power is exact.
    return operator !== "pow" || (values[0] === 2 && Number.isInteger(values[1]) && Number.isInteger(result))
      ? result
      : undefined;
  }
  const declaration = ts.isIdentifier(node) ? symbolOf(checker, node)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
  const isSet = declaration.end <= node.pos || ownerOf(declaration) !== ownerOf(node);
  const isConst =
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const && declaration.getSourceFile() === node.getSourceFile();
  const value = isConst && isSet ? constantOf(checker, declaration.initializer, used, depth + 1) : undefined;
  if (value !== undefined) used?.add(declaration);
  return value;
}
