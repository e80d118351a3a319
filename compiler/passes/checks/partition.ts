// Splits each counted loop into an interior, which needs no checks, clamps or remainders, and a
// copy as written for the iterations outside it. Outer loops go first, and take what they can.

import { expressionOfForm, factorOf, fixed, Forms, plus, replaced, scaled, type Form } from "../../analysis/affine.js";
import { Typical } from "../../analysis/cost/typical.js";
import { declaredIn, definitionsIn, isLoop, sizeOf } from "../../analysis/effects.js";
import { likelyIntegers } from "../../analysis/indices.js";
import { interiorOf, type Interior } from "../../analysis/interior.js";
import { Intervals } from "../../analysis/intervals.js";
import { allOf, assign, bind, branch, constant, define, guard, op, variable } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement, Variable } from "../../ir/nodes.js";
import { clone, mapBlocks, mapStatements, statementsIn, substitute, withBody } from "../../ir/rewrite.js";
import { isMachine } from "../../ir/target.js";

/** The most statements that the copies of one region add. */
const BUDGET = 5000;

/** Of bounds that differ only in their constant, the least is enough. */
function tightest(bounds: readonly Form[]): Form[] {
  const numbers = new Map<Variable, number>();
  const found = new Map<string, Form>();
  for (const bound of bounds) {
    for (const it of bound.terms.keys()) numbers.set(it, numbers.get(it) ?? numbers.size);
    const key = [...bound.terms]
      .flatMap(([it, factor]) => (factor === 0 ? [] : [`${numbers.get(it)}*${factor}`]))
      .sort()
      .join();
    if (bound.constant < (found.get(key)?.constant ?? Infinity)) found.set(key, bound);
  }
  return [...found.values()];
}

/** What a loop's entry works out. Here the loop counts up: that of a loop that counts down is negated. */
interface Ends {
  readonly head: Statement[];
  /** Whether everything is a small integer, and the bounds without the counter hold. */
  readonly isValid: Expression;
  readonly areEndsSmall: readonly Expression[];
  readonly start: Expression;
  readonly end: Expression;
  /** The lower and the upper limits of the interior. */
  readonly lows: Expression[];
  readonly highs: Expression[];
  /** The invariants as small integers. */
  readonly integers: Map<Variable, Expression>;
}

function endsOf({ counter, start, end, step, isInclusive }: For, { bounds, tests: given }: Interior): Ends {
  const head: Statement[] = [];
  const tests: Expression[] = [...given];
  const asSmall = (value: Expression, name: string): Expression => (
    tests.push(op("isSmall", value)),
    bind(head, name, op("small", value))
  );
  const invariants = new Set(bounds.flatMap(({ terms }) => [...terms.keys()]).filter((it) => it !== counter));
  const integers = new Map([...invariants].map((it) => [it, asSmall(it, it.name)]));
  const upward = (value: Expression): Expression => (step > 0 ? value : op("sub", 0, value));
  const before = tests.length;
  const last = end.type === "any" ? asSmall(end, "end") : end;
  const limit = op("add", op(isInclusive ? "floor" : "ceil", upward(last)), isInclusive ? 1 : 0);
  const ends = {
    start: bind(head, "start", upward(asSmall(start, "start"))),
    end: asSmall(limit, "end"),
    areEndsSmall: tests.slice(before),
  };

  const [lows, highs]: [Expression[], Expression[]] = [[], []];
  for (const bound of tightest(bounds)) {
    const factor = factorOf(bound, counter) * Math.sign(step);
    const rest = replaced(bound, counter, fixed(0));
    const valueOf = (form: Form): Expression => expressionOfForm(form, (it) => integers.get(it)!);
    const quotient = (): Expression => op("floor", op("div", valueOf(rest), Math.abs(factor)));
    if (factor === 0) tests.push(op("le", 0, valueOf(rest)));
    else if (factor > 0) lows.push(factor === 1 ? valueOf(scaled(rest, -1)) : op("sub", 0, quotient()));
    else highs.push(factor === -1 ? valueOf(plus(rest, 1)) : op("add", quotient(), 1));
  }
  return { head, isValid: bind(head, "isValid", allOf(tests)), ...ends, lows, highs, integers };
}

function rangeLoop(loop: For, counter: Variable, from: Expression, to: Expression, body: Block): For {
  const [start, end] = [from, to].map((it) => op("small", loop.step > 0 ? it : op("sub", 0, it)));
  return { ...loop, counter, start: start!, end: end!, isInclusive: false, body };
}

function borderCopy(loop: For): For {
  const [copy] = mapStatements(clone([loop]), (it) => (it.kind === "for" ? { ...it, copy: "border" } : it));
  return copy as For;
}

/** For a loop that should be all interior: the interior if it is, and otherwise the loop as written. */
function versioned(loop: For, inner: Block, ends: Ends, canGiveUp: boolean): Block {
  const { head, isValid, areEndsSmall, start, end, lows, highs } = ends;
  const stride = Math.abs(loop.step);
  const steps = op("floor", op("div", op("sub", op("sub", end, 1), start), stride));
  const past = stride === 1 ? end : op("add", op("add", start, op("mul", steps, stride)), 1);
  const holds = allOf([
    isValid,
    ...lows.map((low) => op("le", low, start)),
    ...highs.map((high) => op("le", past, high)),
  ]);
  const fast = rangeLoop(loop, loop.counter, start, end, inner);
  if (!canGiveUp) return [...head, { ...branch(holds, [fast], [borderCopy(loop)]), site: loop.site }];
  const isEmpty = allOf([...areEndsSmall, op("le", end, start)]);
  return [...head, guard(op("either", holds, isEmpty)), fast];
}

/** The copy as written runs up to the interior, and once more from its end. */
function partitioned(loop: For, inner: Block, { head, isValid, start, end, lows, highs }: Ends): Block {
  const stride = Math.abs(loop.step);
  const directed = (value: Expression): Expression => (loop.step > 0 ? value : op("sub", 0, value));
  /** The first value of the counter that is not below `value`. */
  const reached = (value: Expression): Expression =>
    stride === 1 ? value : op("add", start, op("mul", op("ceil", op("div", op("sub", value, start), stride)), stride));
  const low = bind(head, "low", reached(lows.reduce((a, b) => op("max", a, b), start)));
  const high = bind(
    head,
    "high",
    highs.reduce((a, b) => op("min", a, b), end),
  );
  const [from, to, isAhead] = [
    variable("from", "any", true),
    variable("to", "any", true),
    variable("isAhead", "bool", true),
  ];
  const label = { name: "parts" };
  const hasInterior = bind(head, "hasInterior", op("both", isValid, op("lt", low, high)));
  const before = op("small", op("sub", directed(low), loop.isInclusive ? Math.sign(loop.step) : 0));
  const turn: Block = [
    { ...borderCopy(loop), start: from, end: to },
    branch(op("not", isAhead), [{ kind: "break", label }]),
    rangeLoop(loop, loop.counter, low, high, inner),
    assign(from, op(stride === 1 ? "small" : "toInt32", directed(reached(high)))),
    assign(to, loop.end),
    assign(isAhead, constant(false)),
  ];
  return [
    ...head,
    define(from, loop.start),
    define(to, op("select", hasInterior, before, loop.end)),
    define(isAhead, hasInterior),
    { kind: "labelled", label, body: [{ kind: "loop", body: turn, isPartition: true, site: loop.site }] },
  ];
}

export function partition(region: Region): Region {
  const definitions = definitionsIn(region.body);
  const intervals = new Intervals(region);
  const likely = likelyIntegers(region);
  const inLoops = declaredIn(statementsIn(region.body).filter(isLoop));
  const knowledge = {
    definitions,
    typical: new Typical(region.body, new Forms(definitionsIn(region.body))),
    isInteger: (it: Variable) => likely.has(it) || !!intervals.of(it),
    isFixed: (it: Variable) => !inLoops.has(it),
  };
  let budget = BUDGET;

  function visit(statement: Statement): Block {
    const descend = (block: Block): Block => block.flatMap(visit);
    if (statement.kind !== "for") return [mapBlocks(statement, descend)];
    if (statement.copy) return [statement];
    const interior = interiorOf(statement, knowledge);
    const isCopied = interior.hasBorder || !isMachine(region);
    const cost = isCopied ? sizeOf(statement.body) : 0;
    if (interior.values.size + interior.tests.size === 0 || cost > budget) return [mapBlocks(statement, descend)];
    budget -= cost;

    const { values } = interior;
    for (const [it, value] of values) definitions.set(it, value);
    const decided = mapStatements(statement.body, (it) =>
      it.kind === "let" && values.has(it.variable) ? { ...it, value: values.get(it.variable) } : it,
    );
    const ends = endsOf(statement, interior);
    const truths = new Map([...interior.tests].map((it) => [it, constant(true)]));
    const inner = substitute(descend(substitute(decided, truths)), ends.integers);
    return interior.hasBorder
      ? partitioned(statement, inner, ends)
      : versioned(statement, inner, ends, isMachine(region));
  }

  return withBody(region, region.body.flatMap(visit));
}
partition.needs = ["scalar"] as const;
