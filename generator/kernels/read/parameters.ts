import { ts } from "ts-morph";
import { dtypes, elementType, type TypedDtype } from "../../../src/runtime/dtype.js";
import type { ArrayParameter, Constant, ScalarParameter, ValueType } from "../ir.js";
import { readScalar } from "./expressions.js";
import type { Scope } from "./scope.js";

const membersOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

/** Whether a type is a number or a boolean, which may be branded or a literal. */
export function valueTypeOf(checker: ts.TypeChecker, type: ts.Type): ValueType | undefined {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) return undefined;
  if (checker.isTypeAssignableTo(type, checker.getNumberType())) return "number";
  return checker.isTypeAssignableTo(type, checker.getBooleanType()) ? "boolean" : undefined;
}

/** What a parameter's type says of an array. Each call checks it again, so a wrong type costs only speed. */
function arrayOf(scope: Scope, node: ts.ParameterDeclaration, name: string, type: ts.Type): ArrayParameter {
  const { checker } = scope;
  const member = (owner: ts.Type | undefined, key: string): ts.Type | undefined => {
    const symbol = owner && checker.getApparentType(owner).getProperty(key);
    return symbol && checker.getTypeOfSymbol(symbol);
  };
  const rank = member(type, "rank");
  const dtype = member(type, "dtype");
  const get = member(type, "get")?.getCallSignatures()[0];
  const said = `the parameter ${node.name.getText()} has the type ${checker.typeToString(type).slice(0, 60)}`;
  if (!rank?.isNumberLiteral() || !dtype || !get)
    scope.refuse(node, `${said}, not a number, a boolean or an array of one rank`);

  const element = valueTypeOf(checker, get.getReturnType());
  const named = membersOf(dtype).flatMap((it) => (it.isStringLiteral() ? it.value : []));
  const allowed = dtypes.filter(
    (it) => elementType(it) === element && (named.length === 0 || named.includes(it)),
  ) as TypedDtype[];
  if (!element || allowed.length === 0) scope.refuse(node, `${said}, whose dtype is not a number dtype or bool`);

  const names = Array.from({ length: rank.value }, (_, axis) => member(member(type, "axes"), String(axis)));
  const axes = names.every((it) => it?.isStringLiteral())
    ? names.map((it) => (it as ts.StringLiteralType).value)
    : undefined;
  return { kind: "array", name, rank: rank.value, dtypes: allowed, type: element, axes };
}

function fallbackOf(scope: Scope, initializer: ts.Expression | undefined): Constant | undefined {
  const value = initializer && readScalar(scope, initializer);
  return value === undefined || value.kind === "constant"
    ? value
    : scope.refuse(initializer!, "a default value must be a constant");
}

/** Reads a parameter of a kernel. */
export function readParameter(scope: Scope, node: ts.ParameterDeclaration): ArrayParameter | ScalarParameter {
  if (!ts.isIdentifier(node.name) || node.dotDotDotToken || node.questionToken || node.name.text === "this") {
    scope.refuse(node, "a parameter must be a plain name that is not optional; it may have a default value");
  }
  const name = scope.build.name(node.name.text);
  const declared = scope.checker.getTypeAtLocation(node.name);
  const type = valueTypeOf(scope.checker, declared);
  if (type) return { kind: "scalar", name, type, fallback: fallbackOf(scope, node.initializer) };
  return node.initializer
    ? scope.refuse(node, "an array cannot have a default value")
    : arrayOf(scope, node, name, declared);
}
