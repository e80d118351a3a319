// What names stand for: locals, constants of any module, and a few globals.

import { ts } from "ts-morph";
import { constant, isInvariant } from "../builder.js";
import { Unsupported } from "../ir.js";
import { propertyOf } from "./arrays.js";
import { readValue } from "./expressions.js";
import { isExpression, type Scope, type Value } from "./scope.js";

/** Whether a node is this global of the language, and not something of the same name. */
export function isGlobal({ checker }: Scope, node: ts.Node, name: string): boolean {
  if (!ts.isIdentifier(node) || node.text !== name) return false;
  const declarations = checker.getSymbolAtLocation(node)?.declarations ?? [];
  return declarations.every((it) => it.getSourceFile().isDeclarationFile && !ts.isExternalModule(it.getSourceFile()));
}

/** Whether a declaration is `const`. */
export function isConst(node: ts.Node | undefined): node is ts.VariableDeclaration {
  return (
    !!node &&
    ts.isVariableDeclaration(node) &&
    (ts.getCombinedNodeFlags(node) & ts.NodeFlags.BlockScoped) === Number(ts.NodeFlags.Const)
  );
}

/** The value that a type leaves no doubt of: a literal, or an object or tuple that may hold some, as `as const` gives. */
function valueOfType(checker: ts.TypeChecker, type: ts.Type): Value | undefined {
  const literal = (type.isIntersection() ? type.types : [type]).find((it) => it.isNumberLiteral());
  if (literal?.isNumberLiteral()) return constant(literal.value);
  if (!(type.flags & ts.TypeFlags.Object)) return undefined;
  return {
    kind: "record",
    member(key) {
      const symbol = type.getProperty(key);
      return symbol && valueOfType(checker, checker.getTypeOfSymbol(symbol));
    },
  };
}

/** The numbers that `Math` or `Number` holds. */
function constantsOf(owner: object): Value {
  return {
    kind: "record",
    member(key) {
      const value: unknown = Reflect.get(owner, key);
      return typeof value === "number" && /^[A-Z]/.test(key) ? constant(value) : undefined;
    },
  };
}

const GLOBALS = new Map([
  ["NaN", constant(NaN)],
  ["Infinity", constant(Infinity)],
  ["Math", constantsOf(Math)],
  ["Number", constantsOf(Number)],
]);

function moduleConstant(scope: Scope, node: ts.Identifier, local: ts.Symbol): Value {
  const { checker } = scope;
  const symbol = local.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(local) : local;
  const declaration = symbol.valueDeclaration;
  const refuse = (): never => scope.refuse(node, `${node.text} is not a constant that is known when generating`);
  const isVariable = isConst(declaration) && ts.isSourceFile(declaration.parent.parent.parent);
  if (!isVariable && !(symbol.flags & ts.SymbolFlags.Enum)) refuse();

  const typed = valueOfType(checker, checker.getTypeOfSymbol(symbol));
  const initializer = isVariable ? declaration.initializer : undefined;
  if (typed && (typed.kind === "record" || !initializer)) return typed;
  // Until it is known, the name stands for nothing, so that a constant that refers to itself is refused.
  scope.values.set(local, { kind: "nothing" });
  try {
    const [value, statements] = scope.capture(() => readValue(scope, initializer ?? refuse()));
    if (statements.length > 0 || !isExpression(value) || !isInvariant(value)) return refuse();
    scope.values.set(local, value);
    return value;
  } catch (error) {
    if (error instanceof Unsupported) refuse();
    throw error;
  }
}

export function readName(scope: Scope, node: ts.Identifier): Value {
  const global = GLOBALS.get(node.text);
  if (global && isGlobal(scope, node, node.text)) return global;
  const symbol = scope.symbolOf(node);
  const value = scope.values.get(symbol) ?? moduleConstant(scope, node, symbol);
  // Each reading of a mutable variable is a node of its own, since it has its own range.
  return value.kind === "read" && value.variable.role === "mutable" ? { ...value } : value;
}

/** The member `key` of an array or a record. */
export function memberOf(scope: Scope, node: ts.Node, owner: Value, key: string): Value {
  const member =
    owner.kind === "array" ? propertyOf(scope, owner, key) : owner.kind === "record" ? owner.member(key) : undefined;
  return member ?? scope.refuse(node, `the member ${key} is not supported, or is not a constant`);
}

/** Gives a name, or each name of a pattern, its value. */
export function bind(scope: Scope, name: ts.BindingName, value: Value): void {
  if (!ts.isIdentifier(name)) {
    name.elements.forEach((element: ts.ArrayBindingElement, n) => {
      if (ts.isOmittedExpression(element)) return;
      const key = element.propertyName ?? element.name;
      const isPlain = !element.dotDotDotToken && !element.initializer;
      if (isPlain && ts.isArrayBindingPattern(name) && value.kind === "record")
        bind(scope, element.name, memberOf(scope, element, value, String(n)));
      else if (isPlain && ts.isObjectBindingPattern(name) && ts.isIdentifier(key))
        bind(scope, element.name, memberOf(scope, element, value, key.text));
      else scope.refuse(name);
    });
    return;
  }
  const symbol = scope.symbolOf(name);
  if (scope.assignmentsTo(symbol) === 0)
    scope.values.set(symbol, isExpression(value) ? scope.hold(value, name.text) : value);
  else if (isExpression(value)) scope.values.set(symbol, scope.declare(name.text, "mutable", value));
  else scope.refuse(name, `${name.text} is assigned to, but is not a number or a boolean`);
}
