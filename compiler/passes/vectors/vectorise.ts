// Gives the loop of a nest that the cost model picks a copy that runs a vector of its iterations at a time.
// The loop itself then runs the rest, or everything if a test of independence fails.

import type { Lanes } from "../../analysis/cost/cycles.js";
import { Schedule, type Choice } from "../../analysis/cost/schedule.js";
import { isInnermost, nestsOf, type Nests } from "../../analysis/dependence/nests.js";
import { isNoMinusZero, reductionOf, testsOfInts, type Reduction } from "../../analysis/dependence/reductions.js";
import { carriedBy } from "../../analysis/varying.js";
import {
  allOf,
  assign,
  bind,
  branch,
  broadcast,
  constant,
  define,
  fold,
  guard,
  op,
  variable,
  variableFor,
} from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement, Variable } from "../../ir/nodes.js";
import { clone, mapStatements, statementsIn, withBody } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import { writesElements } from "../../ir/traits.js";
import { changeLoops, endOfGroups, noted, timesAsFast } from "../loops/reordering.js";
import { widen } from "./widen.js";

/** What each lane of a reduction starts from. */
function startOf({ variable: carried, operator, isNarrow }: Reduction): Expression {
  if (operator === "add") return constant(isNarrow ? 0 : -0);
  return operator === "iadd" || operator === "xor" ? constant(0) : isNarrow ? op("toInt32", carried) : carried;
}

/** The tests that a sum of integers stays exact in any order. */
function testsOf(reduction: Reduction, span: Expression, lanes: number): Expression[] {
  const { variable: sum, most, isNarrow } = reduction;
  if (most === undefined) return testsOfInts(reduction);
  const isExact = [op("isInteger", sum), op("le", op("add", op("abs", sum), op("mul", span, most)), 2 ** 52)];
  // Lanes of ints would turn a -0 to which nothing is added into 0.
  const fits = [op("lt", op("mul", span, most), 2 ** 31 * lanes), isNoMinusZero(sum)];
  return isNarrow ? [...isExact, ...fits] : isExact;
}

function finish({ variable: carried, operator }: Reduction, vector: Variable): Block {
  const block: Statement[] = [];
  const all = bind(block, carried.name, fold(operator, vector));
  if (operator === "larger" || operator === "smaller") {
    // Of 0 and -0 the first would win, and lanes do not know which that was.
    const ties = bind(block, "ties", op("select", op("eq", vector, all), vector, all));
    block.push(
      guard(
        op(
          "either",
          op("truthy", all),
          op("not", op("lt", op("div", 1, fold("min", ties)), op("div", 1, fold("max", ties)))),
        ),
      ),
    );
  }
  return [
    ...block,
    assign(carried, operator === "add" || operator === "iadd" || operator === "xor" ? op(operator, carried, all) : all),
  ];
}

function vectorCopy(lanes: Lanes, { tests, gain }: Choice<Lanes>, nests: Nests): Block {
  const { loop, count } = lanes;
  const reductions = carriedBy(loop).map((it) => reductionOf(it, loop, nests)!);
  const vectors = reductions.map((it) => ({
    ...variableFor(it.variable.name, broadcast(it.variable, count), true),
    ...(it.isNarrow && { type: "int" as const }),
  }));
  const first = variable(loop.counter.name, "int");
  const lowest = loop.step > 0 ? first : op("iadd", first, (count - 1) * loop.step);
  const sums = new Map(reductions.map((it, n) => [it.variable, vectors[n]!]));
  const body = widen(
    lanes,
    lowest,
    nests,
    sums,
    new Set(reductions.flatMap((it) => (it.isNarrow ? [...it.chain] : []))),
  );

  const block: Statement[] = [];
  const [end, rest] = [bind(block, "whole", endOfGroups(loop, count)), variable("rest", "int", true)];
  const stores = statementsIn(body).filter(writesElements);
  // A masked lane writes back what it read, which another thread could notice.
  const blends = stores.some(({ value }) => value.kind === "operation");
  const isWorth = allOf([
    ...(stores.length > 0 ? [machineOf(nests.region).noalias] : []),
    ...(blends ? [machineOf(nests.region).unshared] : []),
    op("not", op("eq", end, loop.start)),
    ...tests,
    ...reductions.flatMap((it) => testsOf(it, op("abs", op("sub", loop.end, loop.start)), count)),
  ]);
  const what = isInnermost(loop) ? "" : ", with the loops inside in step";
  const copy = noted(
    {
      ...loop,
      counter: first,
      end,
      step: loop.step * count,
      body,
      copy: "vector",
      ...(tests.length > 0 && { isTested: true }),
    },
    `${count} run at a time${what} (${timesAsFast(gain)})`,
  );
  const fast = [
    ...reductions.map((it, n) => define(vectors[n]!, broadcast(startOf(it), count))),
    copy,
    ...reductions.flatMap((it, n) => finish(it, vectors[n]!)),
    assign(rest, end),
  ];
  const slow = mapStatements(clone([{ ...loop, start: rest }]), (it) =>
    it.kind === "for" ? { ...it, copy: "border" } : it,
  );
  return [...block, define(rest, loop.start), branch(isWorth, fast), ...slow];
}

export function vectorise(region: Region): Region {
  const nests = nestsOf(region);
  const schedule = new Schedule(nests);

  function change(loop: For): Block | undefined {
    const choice = schedule.lanesFor(loop);
    if (choice.way) return vectorCopy(choice.way, choice, nests);
    return isInnermost(loop) ? [{ ...loop, scalarSince: choice.obstacle! }] : undefined;
  }

  return changeLoops(region, change, withBody);
}
vectorise.needs = ["flat", "scalar", "numeric", "machine"] as const;
