// Guards that the numbers which serve as indices, or as costs in a table of int32s, are small integers, so that intervals can follow them.

import { declaredIn } from "../../analysis/effects.js";
import { likelyCosts, likelyIntegers } from "../../analysis/indices.js";
import { Intervals, isSmall } from "../../analysis/intervals.js";
import { assign, bind, define, guard, op } from "../../ir/build.js";
import type { Block, Expression, Region, Statement, Variable } from "../../ir/nodes.js";
import { mapStatements, nodesIn, substitute, withBody } from "../../ir/rewrite.js";

export function guardIntegers(region: Region): Region {
  const likely = new Set([...likelyIntegers(region), ...likelyCosts(region)]);
  const intervals = new Intervals(region);
  const isDoubtful = (it: Variable): boolean =>
    likely.has(it) && (it.type === "number" || it.isMutable) && !isSmall(intervals.of(it));

  /** `use` gives the statement that takes the integer. */
  function guarded(value: Expression, use: (integer: Expression) => Statement): Block {
    const block: Statement[] = [];
    const held = bind(block, "t", value);
    return [...block, guard(op("isSmall", held)), use(op("small", held))];
  }

  function visit(it: Statement): Statement | Block {
    if (it.kind === "for" && (it.start.type === "int" || likely.has(it.start as Variable))) {
      const rounded = op(it.step > 0 === it.isInclusive ? "floor" : "ceil", it.end);
      const end = op("add", rounded, it.isInclusive ? Math.sign(it.step) : 0);
      return [
        guard(op("isSmall", it.start)),
        ...guarded(end, (last) => ({ ...it, start: op("small", it.start), end: last, isInclusive: false })),
      ];
    }
    if (!("variable" in it) || !it.value || !isDoubtful(it.variable)) return it;
    const { value } = it;
    const isSource =
      it.variable.isMutable || value.kind === "load" || (value.kind === "operation" && value.operator === "floor");
    return isSource ? guarded(value, (integer) => ({ ...it, value: integer })) : it;
  }

  const read = new Set(nodesIn(region.body));
  const head: Statement[] = [];
  const integers = new Map<Variable, Variable>();
  for (const it of [...declaredIn(region.entry)].filter(
    (each) => read.has(each) && each.type === "number" && isDoubtful(each),
  )) {
    integers.set(it, { ...it });
    head.push(guard(op("isSmall", it)), define(integers.get(it)!, op("small", it)));
  }
  // A captured variable that changes is kept up to date beside its integer.
  const originals = new Map([...integers].map(([original, integer]) => [integer, original]));
  const body = mapStatements(substitute(mapStatements(region.body, visit), integers), (it) =>
    it.kind === "assign" && originals.has(it.variable) ? [it, assign(originals.get(it.variable)!, it.variable)] : it,
  );
  return withBody(region, [...head, ...body]);
}
guardIntegers.needs = ["flat", "machine"] as const;
