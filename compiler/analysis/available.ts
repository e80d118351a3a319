// The values that are already in variables at a point of a region, and the tests whose results are known there.

import type { Expression, Variable } from "../ir/nodes.js";
import { operandsOf } from "../ir/rewrite.js";
import { needsHost, slides } from "../ir/traits.js";
import { isTotal } from "./effects.js";

interface Entry {
  readonly node: Expression;
  /** The state of memory that it was read in. */
  readonly epoch: number;
  readonly variable: Variable;
  /** The one before it under its key. */
  readonly next: Entry | undefined;
}

/** Entries are filed under their first two operands. */
function keyOf(node: Expression, place: number): unknown {
  const it = operandsOf(node)[place];
  return it?.kind === "constant" ? it.value : it;
}

const isSameAtom = (a: Expression, b: Expression): boolean =>
  a === b || (a.kind === "constant" && b.kind === "constant" && Object.is(a.value, b.value));

/** What tells two nodes of one kind apart, beside their operands. */
function detailOf(node: Expression, epoch: number): unknown {
  switch (node.kind) {
    case "operation":
    case "fold":
      return node.operator;
    case "host":
      return `${node.action} ${node.names.join()}`;
    case "ramp":
      return node.step;
    case "advance":
      return node.scale;
    case "load":
      return epoch;
    case "variable":
    case "constant":
    case "window":
      return node;
  }
}

function isSame({ node: a, epoch: then }: Entry, b: Expression, now: number): boolean {
  if (a.kind !== b.kind || detailOf(a, then) !== detailOf(b, now) || a.lanes !== b.lanes) return false;
  const [first, second] = [operandsOf(a), operandsOf(b)];
  return first.length === second.length && first.every((it, n) => isSameAtom(it, second[n]!));
}

/** The operands of its nodes are constants and variables. */
export class Available {
  private readonly entries = new Map<unknown, Map<unknown, Entry | undefined>>();
  private readonly results = new Map<Expression, Expression>();
  /** The nodes and the tests, in the order in which they became known. */
  private readonly history: Expression[] = [];

  find(node: Expression, epoch: number): Variable | undefined {
    for (let it = this.entries.get(keyOf(node, 0))?.get(keyOf(node, 1)); it; it = it.next)
      if (isSame(it, node, epoch)) return it.variable;
    return undefined;
  }

  add(node: Expression, epoch: number, variable: Variable): void {
    if (slides(node) || (needsHost(node) && !isTotal(node))) return;
    const [first, second] = [keyOf(node, 0), keyOf(node, 1)];
    const file = this.entries.get(first) ?? this.entries.set(first, new Map()).get(first)!;
    file.set(second, { node, epoch, variable, next: file.get(second) });
    this.history.push(node);
  }

  resultOf(test: Expression): Expression | undefined {
    return this.results.get(test);
  }

  settle(test: Variable, result: Expression): void {
    if (this.results.has(test)) return;
    this.results.set(test, result);
    this.history.push(test);
  }

  mark(): number {
    return this.history.length;
  }

  forgetSince(mark: number): void {
    while (this.history.length > mark) {
      const node = this.history.pop()!;
      if (node.kind === "variable") this.results.delete(node);
      else {
        const file = this.entries.get(keyOf(node, 0))!;
        file.set(keyOf(node, 1), file.get(keyOf(node, 1))!.next);
      }
    }
  }
}
