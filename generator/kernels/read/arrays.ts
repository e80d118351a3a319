// The members and brackets of arrays.

import type { ts } from "ts-morph";
import { constant } from "../builder.js";
import type { Access, Check, Expression } from "../ir.js";
import { NOTHING, type ArrayValue, type RecordValue, type Scope, type Value } from "./scope.js";

/** The axes of the parameter that a value still has. */
export function axesLeft({ array, index }: ArrayValue): number[] {
  return Array.from({ length: array.rank - index.length }, (_, n) => index.length + n);
}

/** Applies further indices, and emits their check. */
export function step(
  scope: Scope,
  node: ts.Node,
  from: ArrayValue,
  more: readonly Expression[],
  unchecked = false,
): ArrayValue {
  if (more.some(({ type }) => type !== "number")) scope.refuse(node, "an index must be a number");
  const { array } = from;
  const index = [...from.index, ...more.map((value) => scope.fix(value))];
  const check: Check = { kind: "check", array, from: from.index.length, index, unchecked, line: scope.lineOf(node) };
  scope.emit(check);
  return { kind: "array", array, index, checks: [...from.checks, check] };
}

export function load(access: Access): Expression {
  return { kind: "load", type: access.array.type, access };
}

export function store(scope: Scope, node: ts.Node, access: Access, value: Expression): void {
  if (value.type !== access.array.type) scope.refuse(node, `a ${value.type} is stored among ${access.array.type}s`);
  scope.emit({ kind: "store", access, value });
}

/** What `a[i]` and `a.sub(i)` give: a subarray, or on the last axis the element. */
export function sub(scope: Scope, node: ts.Node, from: ArrayValue, index: Expression): Value {
  const part = step(scope, node, from, [index]);
  return axesLeft(part).length > 0 ? part : load(part);
}

export function propertyOf({ build }: Scope, value: ArrayValue, name: string): Value | undefined {
  const { array } = value;
  const axes = axesLeft(value);
  const byAxis = (
    keyOf: (axis: number, n: number) => string | undefined,
    item: (axis: number) => Expression,
  ): RecordValue => ({
    kind: "record",
    member: (key) => axes.filter((axis, n) => keyOf(axis, n) === key).map(item)[0],
  });
  const extent = (axis: number): Expression => build.extent(array, axis);
  switch (name) {
    case "rank":
      return constant(axes.length);
    case "size":
      return axes.map(extent).reduce((a, b) => build.apply("*", a, b));
    case "shape":
      return byAxis((_, n) => String(n), extent);
    case "bases":
      return byAxis(
        (_, n) => String(n),
        (axis) => build.base(array, axis),
      );
    case "sizes":
      return byAxis((axis) => array.axes?.[axis], extent);
    default:
      return undefined;
  }
}

/** A call of a method. Its arguments have been evaluated. */
export function callMethod(
  scope: Scope,
  node: ts.Node,
  value: ArrayValue,
  name: string,
  args: readonly Expression[],
): Value {
  const { build } = scope;
  const axes = axesLeft(value);
  const unchecked = name.endsWith("Unchecked");
  if ((name === "get" || name === "getUnchecked") && args.length === axes.length)
    return load(step(scope, node, value, args, unchecked));
  if ((name === "set" || name === "setUnchecked") && args.length === axes.length + 1) {
    store(scope, node, step(scope, node, value, args.slice(0, -1), unchecked), args.at(-1)!);
    return NOTHING;
  }
  if (name === "sub" && args.length === 1) return sub(scope, node, value, args[0]!);
  if (name === "contains" && args.length === axes.length && args.every(({ type }) => type === "number")) {
    const tests = axes.flatMap((axis, n) => {
      const index = scope.hold(args[n]!);
      const distance = scope.hold(build.apply("-", index, build.base(value.array, axis)));
      return [
        build.apply("===", build.apply("Math.floor", index), index),
        build.apply("inside", distance, build.extent(value.array, axis)),
      ];
    });
    return build.all(tests);
  }
  return scope.refuse(node, `the method ${name}, with these arguments, is not supported`);
}
