import { isInvariant, type Builder } from "../builder.js";
import type { Counted, Entry, Expression, Operation, Variable } from "../ir.js";
import { SMALL } from "../operators.js";
import { combine, split, type Linear, type Linearizer } from "./linear.js";

/** Which bound: -1 for the lowest value, 1 for the highest. */
export type Side = -1 | 1;

/** Works out, as entries, how low and high linear forms get. It collects what those bounds take for granted. */
export class Bounds {
  /** The entries that must be small integers. */
  readonly integers = new Set<Entry>();
  /** The conditions that must hold on entry. */
  readonly required = new Set<Expression>();

  private readonly build: Builder;
  private readonly linear: Linearizer;
  /** The ends of each counter, in the order in which the loops were met, so an inner one comes later. */
  private readonly counters = new Map<Variable, { order: number; low: Linear; high: Linear }>();

  constructor(build: Builder, linear: Linearizer) {
    this.build = build;
    this.linear = linear;
  }

  require(condition: Expression): void {
    if (condition.kind !== "constant" || !condition.value) this.required.add(condition);
  }

  requireInteger(entry: Entry): void {
    this.integers.add(entry);
    this.require(this.build.apply("small", entry));
  }

  /** Records the ends of a loop's counter. Outer loops must come first. */
  enter({ counter, start, limit, step }: Counted): void {
    const first = this.assumed(start)!;
    let last = this.assumed(limit)!;
    for (const form of [first, last]) this.requireSmall(form);
    if (Math.abs(step) > 1 && isInvariant(start) && isInvariant(limit)) {
      // The counter may stop short of the limit, and `i + 1` may then still be inside.
      const steps = this.build.apply("Math.floor", this.build.apply("/", this.build.apply("-", limit, start), step));
      last = this.linear.formOf(this.build.apply("+", start, this.build.apply("*", steps, step))) ?? last;
    }
    const [low, high] = step > 0 ? [first, last] : [last, first];
    this.counters.set(counter.variable, { order: this.counters.size, low, high });
  }

  /** The linear form of an expression, if it has one, after requiring all that the form rests on. */
  assumed(expression: Expression): Linear | undefined {
    const form = this.linear.formOf(expression);
    if (form) this.assume(expression, new Set());
    return form;
  }

  /** An entry or constant that no value of the form passes on that side. */
  of(form: Linear, side: Side): Expression {
    const open = [...form.terms.values()].filter(({ atom }) => !isInvariant(atom));
    if (open.length === 0) return this.linear.expressionOf(form);
    // The innermost counter gives way to its own ends first, so that `i - j` with `j <= i` stays at 0 or more.
    const depth = ({ atom }: { atom: Expression }): number =>
      atom.kind === "read" ? this.counters.get(atom.variable)!.order : Infinity;
    const { atom, factor } = open.reduce((a, b) => (depth(b) > depth(a) ? b : a));
    const toward = (factor > 0 ? side : -side) as Side;
    const { rest } = split(form, atom);
    if (atom.kind === "read") {
      return this.of(combine(rest, factor, this.counters.get(atom.variable)![toward > 0 ? "high" : "low"]), side);
    }
    const term = this.build.apply("*", this.ofOperation(atom as Operation, toward), factor);
    return this.build.apply("+", this.of(rest, side), term);
  }

  private ofOperation({ operator, operands }: Operation, side: Side): Expression {
    const [a, b] = operands.map((operand) => this.linear.formOf(operand)!) as [Linear, Linear];
    if (operator !== "*") return this.build.apply(operator, this.of(a, side), this.of(b, side));
    const sides = [-1, 1] as const;
    const corners = sides.flatMap((x) => sides.map((y) => this.build.apply("*", this.of(a, x), this.of(b, y))));
    return corners.reduce((x, y) => this.build.apply(side > 0 ? "Math.max" : "Math.min", x, y));
  }

  private requireSmall(form: Linear): void {
    this.require(this.build.apply("<=", -SMALL, this.of(form, -1)));
    this.require(this.build.apply("<=", this.of(form, 1), SMALL));
  }

  /** Goes through the expression as it is written, since a term that cancels in the form is still computed. */
  private assume(expression: Expression, seen: Set<Expression>): void {
    if (seen.has(expression)) return;
    seen.add(expression);
    if (expression.kind === "entry") this.requireInteger(expression);
    else if (expression.kind === "read" && expression.variable.value) this.assume(expression.variable.value, seen);
    else if (expression.kind === "operation") {
      for (const operand of expression.operands) this.assume(operand, seen);
      const { operator, operands } = expression;
      if (operator === ">>") this.requireSmall(this.linear.formOf(operands[0]!)!);
      const isProduct = operator === "*" && operands.every((operand) => operand.kind !== "constant");
      if (isProduct || operator.startsWith("Math.")) this.requireSmall(this.linear.formOf(expression)!);
    }
  }
}
