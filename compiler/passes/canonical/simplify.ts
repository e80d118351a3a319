// Gives every operation a constant variable of its own, and on the way folds constants, forwards
// copies, shares common values, settles tests whose result is known, and turns small `if`s into selects.

import { Available } from "../../analysis/available.js";
import { assignedIn, changesMemory, isTotal, neverEnds, writesMemory } from "../../analysis/effects.js";
import { Intervals } from "../../analysis/intervals.js";
import { assign, constant, define, isConstant, op, variableFor } from "../../ir/build.js";
import type {
  Block,
  Expression,
  For,
  If,
  Labelled,
  Let,
  Loop,
  Region,
  Site,
  Statement,
  Variable,
} from "../../ir/nodes.js";
import { isEngineFunction } from "../../ir/operators.js";
import { mapDeep, mapExpressions, mapOperands, rebuilt, redefined, withBody } from "../../ir/rewrite.js";
import { isLoop } from "../../ir/traits.js";
import { simplerThan } from "./identities.js";

/** The most statements in the arms of an `if` that becomes selects. */
const MAX_SELECTED = 12;

class Simplifier {
  readonly intervals: Intervals;
  private readonly copies = new Map<Variable, Expression>();
  private readonly definitions = new Map<Expression, Expression>();
  private readonly available = new Available();
  /** What mutable variables are known to hold. */
  private current = new Map<Variable, Expression>();
  /** Grows whenever an element may change. */
  private epoch = 0;
  private out: Statement[] = [];
  private site: Site | undefined;

  private readonly atomOf = (node: Expression): Expression => this.atom(node);

  constructor(region: Region) {
    this.intervals = new Intervals(region);
  }

  definitionOf(node: Expression): Expression | undefined {
    return this.definitions.get(node);
  }

  /** Simplifies a block in a scope of its own. */
  block(block: Block, prepare?: () => void): Block {
    const { out, current, site } = this;
    const mark = this.available.mark();
    [this.out, this.current] = [[], new Map(current)];
    prepare?.();
    this.statements(block);
    const result = this.out;
    this.available.forgetSince(mark);
    [this.out, this.current, this.site] = [out, current, site];
    return result;
  }

  private statements(block: Block): void {
    for (const statement of block) if (!neverEnds(this.out)) this.statement(statement);
  }

  private assume(test: Expression, value: boolean): void {
    if (test.kind !== "variable" || test.type !== "bool") return;
    this.available.settle(test, constant(value));
    const definition = this.definitions.get(test);
    if (definition?.kind !== "operation") return;
    if (definition.operator === "not") this.assume(definition.operands[0]!, !value);
    if (definition.operator === (value ? "both" : "either"))
      for (const part of definition.operands) this.assume(part, value);
  }

  /** Keeps the statement that is being simplified, and its variable, as far as they still fit. */
  private define(value: Expression, old: Let | undefined, name: string, role?: Variable["role"]): Variable {
    const [own, { type, lanes }] = [old?.variable, value];
    const fits = own?.name === name && own.role === role && own.type === type && own.lanes === lanes && !own.format;
    const variable = fits ? own : { ...variableFor(name, value), ...(role && { role }) };
    this.out.push(fits && old!.site === this.site ? redefined(old!, own, value) : define(variable, value, this.site));
    this.intervals.define(variable, value);
    return variable;
  }

  /** A constant, or a constant variable, with the value of a node. `old` is the statement whose whole value that is. */
  private atom(given: Expression, old?: Let): Expression {
    if (given.kind === "constant") return given;
    if (given.kind === "variable") {
      if (given.isMutable && !this.current.has(given))
        this.current.set(given, this.define(given, old, given.name, given.role));
      const value = (given.isMutable ? this.current.get(given) : this.copies.get(given)) ?? given;
      return value.type === "bool" ? (this.available.resultOf(value) ?? value) : value;
    }
    const isLazy = given.kind === "host" && given.action === "all";
    const node = isLazy ? this.deferred(given) : mapOperands(given, this.atomOf);
    const simpler = simplerThan(node, this);
    if (simpler) return this.atom(simpler, old);
    const known = this.available.find(node, this.epoch);
    if (known) return this.atom(known);
    const variable = this.define(node, old, old?.variable.name ?? "t");
    this.definitions.set(variable, node);
    this.available.add(node, this.epoch, variable);
    if (changesMemory(node)) this.epoch++;
    return variable;
  }

  private deferred(node: Expression): Expression {
    return mapDeep(node, (it) => (it.kind === "variable" ? this.atom(it) : it));
  }

  private forget(block: Block): void {
    if (this.current.size > 0) for (const variable of assignedIn(block)) this.current.delete(variable);
  }

  private statement(given: Statement): void {
    this.site = given.site ?? this.site;
    if (given.kind === "let" && !given.variable.isMutable)
      return void this.copies.set(given.variable, this.atom(given.value!, given));
    if (given.kind === "perform") return void this.atom(given.value);
    const test = given.kind === "check" ? this.atom(given.test) : undefined;
    if (test?.kind === "constant" && test.value) return;
    const it = mapExpressions(test && given.kind === "check" ? rebuilt(given, { test }) : given, this.atomOf, (node) =>
      this.deferred(node),
    );
    switch (it.kind) {
      case "let":
      case "assign":
        if (it.kind === "assign" && this.current.get(it.variable) === it.value) return;
        if (it.value) this.current.set(it.variable, it.value);
        break;
      case "store":
        this.epoch++;
        break;
      case "check":
        this.assume(it.test, true);
        break;
      case "if":
        return this.branch(it);
      case "for":
      case "loop":
      case "labelled":
        return this.nest(it);
      case "perform":
      case "break":
      case "exit":
        break;
    }
    this.out.push(it);
  }

  private nest(it: For | Loop | Labelled): void {
    if (it.kind === "for" && !it.isInclusive && it.start.kind === "constant" && isConstant(it.end, it.start.value))
      return;
    if (isLoop(it)) this.forget(it.body);
    if (isLoop(it) && writesMemory(it.body)) this.epoch++;
    const body = this.block(it.body);
    this.forget(it.body);
    this.out.push(rebuilt(it.kind === "for" ? this.exclusive(it) : it, { body }));
  }

  /** A loop over integers needs no inclusive end. */
  private exclusive(loop: For): For {
    if (!loop.isInclusive || !this.intervals.of(loop.start) || loop.end.type !== "int") return loop;
    return { ...loop, isInclusive: false, end: this.atom(op("add", loop.end, Math.sign(loop.step))) };
  }

  private branch(it: If): void {
    const { test } = it;
    if (test.kind === "constant") return this.statements(test.value ? it.then : it.otherwise);
    const [then, otherwise] = [it.then, it.otherwise].map((arm, n) =>
      this.block(arm, () => this.assume(test, n === 0)),
    ) as [Block, Block];
    if (!it.isLikely && this.select(test, then, otherwise)) return;
    this.forget([it]);
    this.out.push(rebuilt(it, { then, otherwise }));
    if (neverEnds(then) !== neverEnds(otherwise)) this.assume(test, neverEnds(otherwise));
  }

  /** Emits both arms with selects, if they only work out values for the same variables. */
  private select(test: Expression, then: Block, otherwise: Block): boolean {
    const both = [...then, ...otherwise];
    const isCheap = (node: Expression): boolean =>
      isTotal(node) &&
      !(
        node.kind === "operation" &&
        (isEngineFunction(node.operator) || ["div", "rem", "sqrt"].includes(node.operator))
      );
    const isPlain = (it: Statement): boolean =>
      it.kind === "assign" || (it.kind === "let" && (it.variable.isMutable || isCheap(it.value!)));
    if (both.length > 2 * MAX_SELECTED || !both.every(isPlain)) return false;
    const locals = new Set(both.flatMap((it) => (it.kind === "let" ? [it.variable] : [])));
    const [first, second] = [then, otherwise].map(
      (arm) =>
        new Map(
          arm.flatMap((it) =>
            it.kind === "assign" && !locals.has(it.variable) ? [[it.variable, it.value] as const] : [],
          ),
        ),
    ) as [Map<Variable, Expression>, Map<Variable, Expression>];
    const values = both.filter((it) => it.kind === "let" && !it.variable.isMutable);
    if (values.length > MAX_SELECTED || first.size !== second.size || ![...first.keys()].every((it) => second.has(it)))
      return false;
    this.statements(values);
    const selected = [...first].map(([variable, value]) =>
      assign(variable, this.atom(op("select", test, value, second.get(variable)!))),
    );
    this.statements(selected);
    return true;
  }
}

export function simplify(region: Region): Region {
  return withBody(region, new Simplifier(region).block(region.body));
}
simplify.needs = [] as const;
