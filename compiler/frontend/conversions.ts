// An operator turns an object into a number or a string by calling its methods. The IR's operators call nothing, so
// whatever may be an object is converted first, where and when the source does it.

import { ts } from "ts-morph";
import { constant, guard } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import type { Operator } from "../ir/operators.js";
import { holds, runtime } from "./captures.js";
import type { Lowering } from "./lowering.js";
import { realise } from "./slots.js";
import { hintOfPresent } from "./source/hints.js";
import { indicesOf, type MethodCall } from "./source/indexing.js";
import { bare, quote } from "./source/syntax.js";
import { isScalar, type Value } from "./values.js";

const isOfObjects = (type: ts.Type): boolean =>
  type.isUnion() ? type.types.some(isOfObjects) : !!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive));

/** Whether only its type can say what a value is. The type of a call is dear, and that of an element is known. */
export function isUnproved(cx: Lowering, value: Value, node: ts.Node): boolean {
  if (!isScalar(value) || !cx.unproved.has(value)) return false;
  const source = bare(node as ts.Expression);
  return !indicesOf(source) || hintOfPresent(cx.checker, (source as MethodCall).expression.expression).kind !== "view";
}

/** Without a type, a value is in doubt if it came from code or a place that the region knows nothing of. */
export function mayBeObject(cx: Lowering, value: Value, node: ts.Node | undefined): boolean {
  if (!isScalar(value)) return value.kind !== "captured" || value.hint.kind !== "string";
  if (!node || !isUnproved(cx, value, node)) return false;
  return cx.hintAt(node).kind === "unknown" ? cx.foreign.has(value) : isOfObjects(cx.typeOf(node));
}

/** An open region trusts no type, and converts every value that has no proof. */
export const isInDoubt = (cx: Lowering, value: Value): boolean =>
  cx.lessons.isOpen && isScalar(value) && cx.unproved.has(value);

/** An operand and its source. */
type Side = readonly [Value, ts.Node];

/** `+`, `-`, `*` or `/` of a value in doubt stays the source's own operator, which costs less than a conversion before it. */
export function inPlace(cx: Lowering, operator: Operator, ...sides: [Side, Side]): Expression | undefined {
  const isWanted = /^(add|sub|mul|div)$/.test(operator) && sides.some(([value]) => isInDoubt(cx, value));
  if (!isWanted || sides.some((side) => mayBeObject(cx, ...side))) return undefined;
  const operands = sides.map(([value]) => realise(cx, value));
  return cx.host("operator", [operator], operands, "opaque", operator === "add" ? "any" : "number");
}

/** A value as a primitive. `node` is its source, and `preferred` what the operator would like. */
export function converted(
  cx: Lowering,
  value: Value,
  node: ts.Node | undefined,
  preferred: "number" | "string" | "default" = "number",
): Expression {
  const object = realise(cx, value);
  const isLikely = mayBeObject(cx, value, node);
  if (!isLikely && !isInDoubt(cx, value)) return object;
  // A setting without a type, such as a variable of the environment, is most likely a primitive.
  if (cx.steady.has(object) && node && cx.hintAt(node).kind === "unknown" && !cx.setting.isGeneral) {
    cx.atEntry(() => cx.emit(guard(holds("isPlainValue", object))));
    cx.isSpeculative = true;
    return object;
  }
  if (isLikely)
    cx.open(
      `${node ? quote(node) : "a value"} may be an object, whose conversion runs its code`,
      "make it a number before the loop, or give it that type",
    );
  return cx.bind({ ...runtime("primitiveOf", object, constant(preferred)), effect: "opaque" });
}
