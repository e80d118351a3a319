// `Math`, `Number` and the global functions of numbers.

import { ts } from "ts-morph";
import { constant, guard, host, member, op, UNDEFINED } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import { isEngineFunction, type Operator } from "../ir/operators.js";
import { holds, runtime } from "./captures.js";
import type { Lowering } from "./lowering.js";
import { isGlobal, symbolOf } from "./source/symbols.js";

const EXACT: readonly string[] = [
  "abs",
  "ceil",
  "clz32",
  "floor",
  "fround",
  "round",
  "sign",
  "sqrt",
  "trunc",
] satisfies Operator[];

/** The dotted name of a global or of a member of one. */
export function globalName(cx: Lowering, node: ts.Expression): string | undefined {
  if (ts.isPropertyAccessExpression(node) && isGlobal(cx.checker, node.expression))
    return `${node.expression.text}.${node.name.text}`;
  if (!ts.isIdentifier(node)) return undefined;
  return isGlobal(cx.checker, node) ? node.text : aliasOfMath(cx, node);
}

/** The member of `Math` that a constant at the top of a file stands for, as after `const { sqrt } = Math`. */
function aliasOfMath({ checker }: Lowering, name: ts.Identifier): string | undefined {
  const declaration = symbolOf(checker, name)?.valueDeclaration;
  const whole = declaration && ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  if (!whole || !ts.isVariableDeclaration(whole) || !whole.initializer || !(whole.parent.flags & ts.NodeFlags.Const))
    return undefined;
  if (!ts.isSourceFile(whole.parent.parent.parent) || whole.end > name.pos) return undefined;
  const [value, element] = [whole.initializer, declaration as ts.BindingElement];
  if (whole === declaration)
    return ts.isPropertyAccessExpression(value) && isGlobal(checker, value.expression, "Math")
      ? value.getText()
      : undefined;
  return isGlobal(checker, value, "Math") && !element.dotDotDotToken
    ? `Math.${(element.propertyName ?? name).getText()}`
    : undefined;
}

/** A constant such as `Math.PI`. */
export function builtInConstant(name: string): Expression | undefined {
  const [owner, key = ""] = name.split(".");
  const value: unknown = owner === "Math" || owner === "Number" ? Reflect.get(globalThis[owner], key) : undefined;
  return typeof value === "number" ? constant(value) : undefined;
}

type Lower = (values: Expression[]) => Expression;

/** How to lower a call of a function of numbers, if `name` is one. A member of `Math` must still be the engine's. */
export function builtInFunction(cx: Lowering, name: string): Lower | undefined {
  const lower = loweringOf(cx, name);
  if (!lower || !name.startsWith("Math.") || name === "Math.random") return lower;
  const isOwn = op("eq", host("outer", name.split("."), []), member(runtime("engineMath"), name.slice(5)));
  return (values) => (cx.once(name, () => cx.emit(guard(isOwn))), lower(values));
}

function loweringOf(cx: Lowering, name: string): Lower | undefined {
  const key = name.startsWith("Math.") ? name.slice(5) : "";
  const isNaN = (value: Expression): Expression => cx.op("not", op("eq", value, value));
  if (key === "min" || key === "max")
    return (values) =>
      values.reduce(
        (a, b, n) => (n === 0 && values.length > 1 ? b : cx.op(key, a, b)),
        constant(key === "min" ? Infinity : -Infinity),
      );
  if (key === "hypot") return (values) => cx.op(key, ...values);
  if (key === "pow" || key === "atan2" || key === "imul") return ([a = UNDEFINED, b = UNDEFINED]) => cx.op(key, a, b);
  if (EXACT.includes(key) || isEngineFunction(key)) return ([a = UNDEFINED]) => cx.op(key as Operator, a);
  if (key === "random" && !cx.setting.isGeneral) {
    return () => {
      cx.isSpeculative = true;
      cx.once("random", () => cx.emit(guard(holds("hasOwnRandom"))));
      const call = host("method", ["random"], [host("outer", ["Math"], [], "none")], "writes", "number");
      return cx.bind({ ...call, proof: "primitive" });
    };
  }
  switch (name) {
    case "Number":
      return ([a = constant(0)]) => cx.op("toNumber", a);
    case "Boolean":
      return ([a = UNDEFINED]) => cx.op("truthy", a);
    case "isNaN":
      return ([a = UNDEFINED]) => isNaN(cx.op("toNumber", a));
    case "isFinite":
      return ([a = UNDEFINED]) => cx.op("isFinite", op("toNumber", a));
    case "Number.isNaN":
      return ([a = UNDEFINED]) => isNaN(a);
    case "Number.isFinite":
    case "Number.isInteger":
      return ([a = UNDEFINED]) => cx.op(name === "Number.isFinite" ? "isFinite" : "isInteger", a);
    default:
      return undefined;
  }
}
