// The body of a loop on vectors. Conditions become masks, inner loops run in step, and what all lanes share stays scalar.

import type { Lanes } from "../../analysis/cost/cycles.js";
import type { Nests } from "../../analysis/dependence/nests.js";
import { labelsLeft } from "../../analysis/effects.js";
import { sumOf, type Term } from "../../analysis/positions.js";
import {
  assign,
  bind,
  branch,
  broadcast,
  constant,
  define,
  FALSE,
  fold,
  guard,
  load,
  op,
  ramp,
  TRUE,
  variableFor,
} from "../../ir/build.js";
import type {
  Block,
  Expression,
  For,
  If,
  Label,
  Let,
  Loop,
  Place,
  Statement,
  Store,
  Variable,
} from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { mapOperands, variablesOf } from "../../ir/rewrite.js";

const AS_INTS: Partial<Record<Operator, Operator>> = { add: "iadd", sub: "isub" };

/** A mask says which lanes a statement is for. */
class Widener {
  out: Statement[] = [];
  private readonly lanes: Lanes;
  private readonly nests: Nests;
  private readonly varying: ReadonlySet<Variable>;
  private readonly vectors: Map<Variable, Variable>;
  /** The sums that run in lanes of ints. */
  private readonly narrowed: ReadonlySet<Expression>;
  /** The value in the first lane, where no load or mutable variable has a part in it. */
  private readonly firsts = new Map<Variable, Expression>();
  /** The lanes in which each mutable variable exists. */
  private readonly homes = new Map<Variable, Expression>();
  /** The lanes that have broken to each label. */
  private readonly broken = new Map<Label, Variable>();

  constructor(
    lanes: Lanes,
    lowest: Expression,
    nests: Nests,
    sums: ReadonlyMap<Variable, Variable>,
    narrowed: ReadonlySet<Expression>,
  ) {
    const { loop, count } = lanes;
    [this.lanes, this.nests, this.varying, this.narrowed] = [lanes, nests, nests.varyingIn(loop), narrowed];
    this.vectors = new Map(sums).set(
      loop.counter,
      bind(this.out, loop.counter.name, ramp(lowest, Math.abs(loop.step), count)),
    );
    this.firsts.set(loop.counter, lowest);
    for (const it of sums.keys()) this.homes.set(it, TRUE);
  }

  /** Gives the lanes that reach the end of the block. */
  block(block: Block, given: Expression): Expression {
    let mask = given;
    for (const it of block) if (mask !== FALSE) mask = this.statement(it, mask);
    return mask;
  }

  private varies(node: Expression): boolean {
    return variablesOf(node).some((it) => this.varying.has(it));
  }

  private wide(node: Expression): Expression {
    return broadcast(node, this.lanes.count);
  }

  private both(a: Expression, b: Expression): Expression {
    return a === TRUE ? b : bind(this.out, "mask", op("both", a, b));
  }

  private either(a: Expression, b: Expression): Expression {
    return a === FALSE ? b : b === FALSE ? a : bind(this.out, "mask", op("either", a, b));
  }

  private mutable(name: string, value: Expression, type = value.type): Variable {
    const variable = { ...variableFor(name, this.wide(value), true), type };
    this.out.push(define(variable, this.wide(value)));
    return variable;
  }

  private nested(fill: () => void): Block {
    const outer = this.out;
    const inner = (this.out = []);
    fill();
    this.out = outer;
    return inner;
  }

  private placeOf(place: Place): Place {
    const { buffer, position, dtype } = place;
    const { loop, count: lanes } = this.lanes;
    const [step, first] = [this.nests.stepOf(place, loop), this.firsts.get(position as Variable)];
    if (!step || !first) {
      const terms = this.nests.termsOf(position);
      const moves = ({ index, stride }: Term): boolean => [index, stride].some((it) => it && this.varying.has(it));
      const sum = sumOf(terms.filter(moves), sumOf(terms.filter((it) => !moves(it))));
      return { buffer, dtype, position: this.wide(this.valueOf(sum)), lanes };
    }
    return { buffer, dtype, position: first, step: op("imul", sumOf(step), Math.abs(loop.step)), lanes };
  }

  private valueOf(node: Expression): Expression {
    switch (node.kind) {
      case "variable":
        return this.vectors.get(node) ?? node;
      case "load":
        return this.varies(node) ? load(this.placeOf(node)) : node;
      case "constant":
      case "operation":
        return mapOperands(node, (it) => this.valueOf(it));
      case "ramp":
      case "fold":
      case "advance":
      case "window":
      case "host":
        if (this.varies(node)) throw new Error(`lanes cannot differ in a ${node.kind}`);
        return node;
    }
  }

  private let(it: Let, mask: Expression): void {
    const { variable, value } = it;
    if (!this.varying.has(variable)) return void this.out.push(it);
    if (variable.isMutable) {
      this.homes.set(variable, mask);
      const first = value ? this.valueOf(value) : variable.type === "bool" ? FALSE : constant(0);
      return void this.vectors.set(variable, this.mutable(variable.name, first, variable.type));
    }
    let wide = this.valueOf(value!);
    if (wide.kind === "operation" && this.narrowed.has(variable))
      wide = op(AS_INTS[wide.operator] ?? wide.operator, ...wide.operands);
    this.vectors.set(variable, bind(this.out, variable.name, wide));
    if (
      value!.kind === "operation" &&
      value!.operands.every((each) => !this.varies(each) || this.firsts.has(each as Variable))
    )
      this.firsts.set(
        variable,
        bind(
          this.out,
          variable.name,
          mapOperands(value!, (each) => this.firsts.get(each as Variable) ?? each),
        ),
      );
  }

  private store(it: Store, mask: Expression): void {
    const [place, value] = [this.placeOf(it), this.valueOf(it.value)];
    this.out.push({
      ...it,
      ...place,
      value: mask === TRUE ? this.wide(value) : op("select", mask, value, load(place)),
    });
  }

  private branch(it: If, mask: Expression): Expression {
    const isLeft = labelsLeft([it]).size > 0;
    if (!this.varies(it.test) && !isLeft) {
      const [then, otherwise] = [it.then, it.otherwise].map((arm) => this.nested(() => this.block(arm, mask)));
      return (this.out.push({ ...it, then: then!, otherwise: otherwise! }), mask);
    }
    const test = this.valueOf(it.test);
    const [then, otherwise] = [this.both(mask, test), this.both(mask, bind(this.out, "t", op("not", test)))];
    const rest = this.either(this.block(it.then, then), this.block(it.otherwise, otherwise));
    return isLeft ? rest : mask;
  }

  /** One that lanes leave at different times goes on until all have. */
  private loop(it: For | Loop, mask: Expression): Expression {
    if (labelsLeft([it]).size === 0)
      return (this.out.push({ ...it, body: this.nested(() => this.block(it.body, mask)) }), mask);
    const [live, label] = [this.mutable("live", mask), { name: "all" }];
    const body = this.nested(() => {
      const rest = this.wide(this.block(it.body, bind(this.out, "mask", live)));
      this.out.push(assign(live, rest), branch(op("not", fold("either", live)), [{ kind: "break", label }]));
    });
    this.out.push({ kind: "labelled", label, body: [{ ...it, body }] });
    return it.kind === "loop" ? FALSE : bind(this.out, "mask", live);
  }

  private statement(it: Statement, mask: Expression): Expression {
    switch (it.kind) {
      case "let":
        return (this.let(it, mask), mask);
      case "assign": {
        const target = this.vectors.get(it.variable);
        const value = this.valueOf(it.value);
        const isWhole = mask === this.homes.get(it.variable);
        this.out.push(target ? assign(target, isWhole ? this.wide(value) : op("select", mask, value, target)) : it);
        return mask;
      }
      case "store":
        return (this.store(it, mask), mask);
      case "check": {
        const test = mask === TRUE ? this.valueOf(it.test) : op("either", this.valueOf(it.test), op("not", mask));
        return (this.out.push({ ...guard(test.lanes ? fold("both", test) : test), site: it.site }), mask);
      }
      case "if":
        return this.branch(it, mask);
      case "for":
      case "loop":
        return this.loop(it, mask);
      case "labelled": {
        const broken = this.mutable("broken", FALSE);
        this.broken.set(it.label, broken);
        const rest = this.block(it.body, mask);
        return labelsLeft([it]).size > 0 ? this.either(rest, bind(this.out, "mask", broken)) : mask;
      }
      case "break": {
        const broken = this.broken.get(it.label)!;
        return (this.out.push(assign(broken, op("either", broken, mask))), FALSE);
      }
      case "perform":
      case "exit":
        throw new Error(`lanes cannot ${it.kind}`);
    }
  }
}

/** `lowest` is the counter's value in the first lane. `sums` has the vector of each variable that the loop carries. */
export function widen(
  lanes: Lanes,
  lowest: Expression,
  nests: Nests,
  sums: ReadonlyMap<Variable, Variable>,
  narrowed: ReadonlySet<Expression>,
): Block {
  const widener = new Widener(lanes, lowest, nests, sums, narrowed);
  widener.block(lanes.loop.body, TRUE);
  return widener.out;
}
