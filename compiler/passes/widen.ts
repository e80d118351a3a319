// The body of a loop on vectors. Conditions become masks, and what all lanes share stays scalar.

import { labelsLeft } from "../analysis/effects.js";
import { bind, FALSE, load, op, TRUE } from "../ir/build.js";
import type { Block, Expression, For, Label, Place, Statement, Store, Variable } from "../ir/nodes.js";
import { mapOperands, operandsOf } from "../ir/rewrite.js";

/** `lowest` is the counter's value in the first lane. `head` computes what no iteration changes. */
export function widen(loop: For, lowest: Expression, placeOf: (place: Place) => Place): { head: Block; body: Block } {
  const [head, body]: [Statement[], Statement[]] = [[], []];
  const values = new Map<Variable, Expression>();
  /** The lanes in which each mutable variable exists. */
  const homes = new Map<Variable, Expression>();
  /** The lanes that have broken to each label. */
  const broken = new Map<Label, Expression>();
  const ramp = (start: Expression, step: number): Expression => ({
    kind: "ramp",
    start,
    step,
    type: start.type,
    isVector: true,
  });
  const vectorOf = (value: Expression): Expression => (value.isVector ? value : bind(head, "t", ramp(value, 0)));
  values.set(loop.counter, bind(body, loop.counter.name, ramp(lowest, 1)));

  /** Evaluates a node whose operands are already widened. */
  function emit(node: Expression, name = "t"): Expression {
    if (node.kind === "variable" || node.kind === "constant") return node;
    const isVector = node.kind === "load" ? node.isVector : operandsOf(node).some((it) => it.isVector);
    return bind(isVector ? body : head, name, isVector && node.kind !== "load" ? mapOperands(node, vectorOf) : node);
  }

  function valueOf(node: Expression, name?: string): Expression {
    if (node.kind === "variable") return values.get(node) ?? node;
    return emit(node.kind === "load" ? load(placeOf(node)) : mapOperands(node, (it) => valueOf(it)), name);
  }

  const both = (a: Expression, b: Expression): Expression => (a === TRUE ? b : emit(op("both", a, b)));
  const either = (a: Expression, b: Expression): Expression =>
    a === FALSE ? b : b === FALSE ? a : emit(op("either", a, b));

  function store(it: Store, mask: Expression): void {
    const place = placeOf(it);
    const value = valueOf(it.value);
    const stored = mask === TRUE ? value : emit(op("select", mask, value, emit(load(place))));
    body.push({ ...it, ...place, value: vectorOf(stored), isBlend: mask !== TRUE });
  }

  /** Gives the lanes that reach the end of the block. */
  function visit(block: Block, given: Expression): Expression {
    let mask = given;
    for (const it of block) {
      if (it.kind === "let" || it.kind === "assign") {
        if (it.kind === "let") homes.set(it.variable, mask);
        const [old, value] = [values.get(it.variable), it.value && valueOf(it.value, it.variable.name)];
        if (value)
          values.set(
            it.variable,
            old && mask !== homes.get(it.variable) ? emit(op("select", mask, value, old)) : value,
          );
      } else if (it.kind === "store") store(it, mask);
      else if (it.kind === "break") {
        broken.set(it.label, either(broken.get(it.label) ?? FALSE, mask));
        return FALSE;
      } else if (it.kind === "if") {
        const test = valueOf(it.test);
        const rest = either(visit(it.then, both(mask, test)), visit(it.otherwise, both(mask, emit(op("not", test)))));
        if (labelsLeft([it]).size > 0) mask = rest;
      } else if (it.kind === "labelled") {
        const rest = either(visit(it.body, mask), broken.get(it.label) ?? FALSE);
        if (labelsLeft([it]).size > 0) mask = rest;
      }
    }
    return mask;
  }

  visit(loop.body, TRUE);
  return { head, body };
}
