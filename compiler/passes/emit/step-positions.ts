// For JavaScript whose caller vouches that all numbers are integers: keeps each position in a variable that a loop advances.
// An innermost loop then does four iterations a turn, since V8 checks the arrays again on every turn.

import { declaredIn, definitionsIn, hasLoop } from "../../analysis/effects.js";
import { assign, constant, define, isConstant, load, op, variable } from "../../ir/build.js";
import type { Block, Expression, For, Host, Place, Region, Statement, Variable } from "../../ir/nodes.js";
import { clone, mapBlocks, mapStatements, nodesIn, substitute, substituteRegion } from "../../ir/rewrite.js";
import { removeDeadCode } from "../canonical/remove-dead-code.js";

const operandsOf = (node: Expression | undefined, operator: "add" | "mul"): readonly Expression[] =>
  node?.kind === "operation" && node.operator === operator ? node.operands : [];

function stepped(loop: For): Block {
  const own: ReadonlySet<Expression> = declaredIn([loop]);
  const definitions = definitionsIn(loop.body);
  const [head, tail, cursors]: [Statement[], Statement[], Map<Variable, Variable>] = [
    [],
    [],
    new Map<Variable, Variable>(),
  ];
  const body = loop.body.filter((it) => {
    if (it.kind !== "let" || it.variable.isMutable) return true;
    const [first, term] = operandsOf(it.value, "add");
    const [index, stride] = operandsOf(definitions.get(term as Variable), "mul");
    if (index !== loop.counter || own.has(first!) || own.has(stride!)) return true;
    const cursor = variable("at", "number", true);
    cursors.set(it.variable, cursor);
    head.push(define(cursor, first));
    tail.push(assign(cursor, op("add", cursor, stride!)));
    return false;
  });
  return [...head, { ...loop, body: [...substitute(body, cursors), ...tail] }];
}

/** A loop that does not read its counter, counting down from `start`, with `step` iterations a turn. */
const counting = (loop: For, start: Expression, step: number): For => ({
  ...loop,
  counter: variable("left", "number"),
  start,
  end: constant(step - 1),
  step: -step,
  body: Array.from({ length: step }, () => clone(loop.body)).flat(),
});

function countedDown(loop: For): Block {
  if (nodesIn(loop.body).includes(loop.counter)) return [loop];
  // A body with several stores has enough to do on a turn.
  const isLight = !hasLoop(loop.body) && loop.body.filter(({ kind }) => kind === "store").length === 1;
  return isLight
    ? [counting(loop, loop.end, 4), counting(loop, op("and", loop.end, 3), 1)]
    : [counting(loop, loop.end, 1)];
}

/** Loops that run to a count, which is never negative. */
const isCounted = (it: Statement): it is For =>
  it.kind === "for" && it.step === 1 && !it.isInclusive && isConstant(it.start, 0);

/** Drops the terms that are 0 times a stride. That may be -0, which would make V8 work in doubles. */
function withoutZeros(body: Block): Block {
  const definitions = definitionsIn(body);
  const isZero = (node: Expression | undefined): boolean =>
    operandsOf(definitions.get(node as Variable), "mul").some((it) => isConstant(it, 0));
  const shorter = new Map<Variable, Expression>();
  const rest = mapStatements(body, (it) => {
    const [first, term] = it.kind === "let" ? operandsOf(it.value, "add") : [];
    return it.kind === "let" && isZero(term) ? (shorter.set(it.variable, first!), []) : it;
  });
  return substitute(rest, shorter);
}

/** Makes the accesses plain loads and stores, which may move into expressions. */
function withPlainAccesses({ entry, body }: Region): Block {
  const buffers = [...definitionsIn(entry)].filter(([{ type }]) => type === "buffer");
  const placeOf = ({ operands: [object, position] }: Host): Place => ({
    buffer: buffers.find(([, it]) => it.kind === "host" && it.operands[0] === object)![0],
    position: position!,
    dtype: undefined,
  });
  return mapStatements(body, (it) => {
    if ((it.kind !== "let" && it.kind !== "perform") || it.value?.kind !== "host") return it;
    const { action, operands } = it.value;
    if (action === "element") return { ...it, value: load(placeOf(it.value)) };
    return action === "setElement" ? { kind: "store", ...placeOf(it.value), value: operands[2]! } : it;
  });
}

/** Advances a parameter itself, where nothing after would read it. The block is the last that its function runs. */
function withSpares(block: Block, parameters: ReadonlySet<Expression>): Block {
  const [nodes, last] = [nodesIn(block), block.at(-1)];
  const spares = new Map<Variable, Variable>();
  const rest = block.flatMap((it) => {
    if (it === last && it.kind === "if") return mapBlocks(it, (inner) => withSpares(inner, parameters));
    if (it.kind !== "let" || !parameters.has(it.value!) || nodes.filter((node) => node === it.value).length > 1)
      return it;
    return (spares.set(it.variable, it.value as Variable), []);
  });
  return substitute(rest, spares);
}

export function stepPositions(region: Region): Region {
  const { body, ...rest } = removeDeadCode({
    ...region,
    body: mapStatements(withoutZeros(withPlainAccesses(region)), (it) => (isCounted(it) ? stepped(it) : it)),
  });
  const numbers = [...declaredIn(region.entry)].filter(({ type }) => type === "number");
  const parameters = new Map(numbers.map((it) => [it, variable(it.name, it.type, true)]));
  const counted = substituteRegion(
    { ...rest, body: mapStatements(body, (it) => (isCounted(it) ? countedDown(it) : it)) },
    parameters,
  );
  return { ...counted, body: withSpares(counted.body, new Set(parameters.values())) };
}
stepPositions.needs = ["flat", "javascript"] as const;
