// Takes the check of a flat index such as `k * width + j` out of the loop over `k`. The index moves evenly, so it is
// inside throughout if it is at both ends. It is then exact in int32 arithmetic too.

import { runsThrough } from "../../analysis/dependence/lockstep.js";
import { declaredIn, definitionsIn } from "../../analysis/effects.js";
import { Intervals, isSmall } from "../../analysis/intervals.js";
import { guard, op, TRUE } from "../../ir/build.js";
import type { Block, Expression, Region, Statement, Variable } from "../../ir/nodes.js";
import { expressionsOf, mapOperands, mapStatements, statementsIn, variablesOf, withBody } from "../../ir/rewrite.js";

export function guardProducts(region: Region): Region {
  const [definitions, intervals] = [definitionsIn(region.body), new Intervals(region)];
  const loops = statementsIn(region.body).filter((it) => it.kind === "for");
  const inLoops = declaredIn(loops);
  /** The new values of constants. */
  const changes = new Map<Variable, Expression>();
  const guards = new Map<Variable, Block>();

  for (const loop of loops) {
    // A loop whose bounds move is often empty, and would then give up for nothing.
    const isEven = !expressionsOf(loop)
      .flatMap(variablesOf)
      .some((it) => inLoops.has(it));
    if (!isEven || loop.step !== 1 || loop.isInclusive || loop.counter.type !== "int" || !runsThrough(loop)) continue;
    const own = declaredIn([loop]);
    const partsOf = (node: Expression, ...operators: string[]): readonly Expression[] => {
      const definition = definitions.get(node as Variable);
      return definition?.kind === "operation" && operators.includes(definition.operator) ? definition.operands : [];
    };
    const isTerm = (node: Expression): boolean => !own.has(node as Variable) && isSmall(intervals.of(node));
    const isRow = (node: Expression): boolean =>
      node === loop.counter || inEitherOrder(partsOf(node, "add", "sub"), (it) => it === loop.counter, isTerm);
    const isProduct = (node: Expression): boolean =>
      inEitherOrder(partsOf(node, "mul"), isRow, (it) => it.kind === "variable" && isTerm(it));
    const isIndex = (node: Expression): boolean =>
      isProduct(node) || inEitherOrder(partsOf(node, "add", "sub"), isIndex, isNear);
    /** So far below 2⁵³ that no sum of a few is rounded. */
    const isNear = (node: Expression): boolean => {
      const bounds = own.has(node as Variable) ? undefined : intervals.of(node);
      return !!bounds && Math.max(-bounds.low, bounds.high) < 2 ** 40;
    };
    const at = (node: Expression, counter: Expression): Expression =>
      node === loop.counter
        ? counter
        : own.has(node as Variable)
          ? mapOperands(definitions.get(node as Variable)!, (it) => at(it, counter))
          : node;
    const wrapped = (node: Expression): Expression => {
      const definition = own.has(node as Variable) ? definitions.get(node as Variable) : undefined;
      if (definition?.kind !== "operation") return op("toInt32", node);
      const operands = definition.operands.map(wrapped);
      // The stride is the second operand of a product.
      if (definition.operator === "mul")
        return op("imul", ...(isRow(definition.operands[0]!) ? operands : operands.toReversed()));
      return op(definition.operator === "add" ? "iadd" : "isub", ...operands);
    };

    const found: Statement[] = [];
    for (const { test } of loop.body.filter((it) => it.kind === "check")) {
      const [index, extent] = partsOf(test, "inside");
      if (!index || own.has(extent as Variable) || !isIndex(index)) continue;
      found.push(...[loop.start, op("sub", loop.end, 1)].map((end) => guard(op("inside", at(index, end), extent!))));
      changes.set(test as Variable, TRUE);
      for (const variable of own) if (partsOf(variable, "index")[0] === index) changes.set(variable, wrapped(index));
    }
    guards.set(loop.counter, found);
  }
  if (changes.size === 0) return region;

  const body = mapStatements(region.body, (it) => {
    if (it.kind === "let" && changes.has(it.variable)) return { ...it, value: changes.get(it.variable) };
    return it.kind === "for" ? [...(guards.get(it.counter) ?? []), it] : it;
  });
  return withBody(region, body);
}
guardProducts.needs = ["flat", "machine"] as const;

type Test = (node: Expression) => boolean;

const inEitherOrder = ([a, b]: readonly Expression[], first: Test, second: Test): boolean =>
  !!a && !!b && ((second(b) && first(a)) || (second(a) && first(b)));
