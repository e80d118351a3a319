// The fields of objects and tuples that are never made.

import { ts } from "ts-morph";
import { branch, op, UNDEFINED } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import type { Lowering } from "./lowering.js";
import { choose, read, write } from "./slots.js";
import { constantOf, symbolOf, usesOf } from "./source/symbols.js";
import { bare, isStep, isTarget } from "./source/syntax.js";
import { isScalar, type RecordValue, type Target, type Value } from "./values.js";

const MAX_CHOSEN = 16;

export function fieldTarget(cx: Lowering, record: RecordValue, key: string): Target | undefined {
  const field = record.fields.get(key);
  if (!field) return undefined;
  return {
    read: () => read(cx, field),
    write(value) {
      if (!record.origin) cx.refuse("it changes the shape of an array", "change a copy of the shape");
      if (record.isCopy) cx.retryWith(cx.lessons.boxed, record.origin);
      if (field.kind !== "slot") cx.retryWith(cx.lessons.mutated, record.origin);
      write(cx, field, value);
    },
  };
}

/** Whether an index is the counter of a loop that plainly stays from 0 up to, and without, `size`. */
function isAlwaysInside({ checker }: Lowering, given: ts.Expression, size: number): boolean {
  const index = bare(given);
  const symbol = ts.isIdentifier(index) ? symbolOf(checker, index) : undefined;
  const declaration = symbol?.valueDeclaration;
  if (
    !symbol ||
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    !(symbol.flags & ts.SymbolFlags.BlockScopedVariable)
  )
    return false;
  const loop = declaration.parent.parent;
  if (!ts.isForStatement(loop) || !loop.condition || !ts.isBinaryExpression(loop.condition) || !loop.incrementor)
    return false;
  const { left, operatorToken, right } = loop.condition;
  const [start, end] = [declaration.initializer, right].map((it) => it && constantOf(checker, it));
  const isCounted =
    operatorToken.kind === ts.SyntaxKind.LessThanToken &&
    symbolOf(checker, left) === symbol &&
    isStep(loop.incrementor) &&
    loop.incrementor.operator === ts.SyntaxKind.PlusPlusToken &&
    usesOf(checker, symbol).every((use) => !isTarget(use) || use.parent === loop.incrementor);
  return (
    isCounted &&
    index.pos >= loop.statement.pos &&
    Number.isInteger(start) &&
    Number(start) >= 0 &&
    typeof end === "number" &&
    end <= size
  );
}

/** An item of a short tuple of scalars, chosen by tests that unrolling will settle. */
export function chosenTarget(cx: Lowering, owner: Value, key: Expression, node: ts.Node): Target | undefined {
  if (
    owner.kind !== "record" ||
    !owner.isTuple ||
    owner.fields.size > MAX_CHOSEN ||
    !ts.isElementAccessExpression(node)
  )
    return undefined;
  const items = (): Value[] => [...owner.fields.values()].map((it) => read(cx, it));
  const isSure = isAlwaysInside(cx, node.argumentExpression, owner.fields.size);
  const isIndex = cx.hintAt(node.argumentExpression).kind === "number";
  if (owner.fields.size === 0 || !items().every(isScalar) || !isIndex || (isTarget(node) && !isSure)) return undefined;
  const item = (): Value =>
    cx.bind((items() as Expression[]).reduceRight((rest, it, n) => op("select", op("eq", key, n), it, rest)));
  return {
    read: () =>
      isSure ? item() : choose(cx, node, cx.op("inside", key, owner.fields.size), item, () => UNDEFINED, true),
    write(value) {
      for (const name of owner.fields.keys()) {
        cx.emit(
          branch(
            cx.op("eq", key, Number(name)),
            cx.collect(() => fieldTarget(cx, owner, name)!.write(value)),
          ),
        );
      }
    },
  };
}
