// Affine forms: a constant plus multiples of variables.

import { constant, numberOf, op } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";

/** It equals its expression as long as each of its terms' variables is a small integer, also those that cancel. */
export interface Form {
  readonly constant: number;
  readonly terms: ReadonlyMap<Variable, number>;
  /** Whether the expression may give -0 where the form gives 0. */
  readonly minusZero: boolean;
}

const MAX_FACTOR = 2 ** 16;
const MAX_TERMS = 12;
const MAX_DEPTH = 40;

export const fixed = (value: number): Form => ({ constant: value, terms: new Map(), minusZero: false });

export const single = (variable: Variable): Form => ({
  constant: 0,
  terms: new Map([[variable, 1]]),
  minusZero: false,
});

/** `a + factor * b` */
export function plus(a: Form, b: Form | number, factor = 1): Form {
  const other = typeof b === "number" ? fixed(b) : b;
  const terms = new Map(a.terms);
  for (const [variable, count] of other.terms) terms.set(variable, (terms.get(variable) ?? 0) + factor * count);
  return {
    constant: a.constant + factor * other.constant,
    terms,
    minusZero: a.minusZero && (factor < 0 || other.minusZero),
  };
}

export const minus = (a: Form, b: Form | number): Form => plus(a, b, -1);

export const scaled = (form: Form, factor: number): Form => ({
  ...plus(fixed(0), form, factor),
  minusZero: form.minusZero || factor <= 0,
});

export const factorOf = (form: Form, variable: Variable): number => form.terms.get(variable) ?? 0;

/** A form with another in place of a variable. */
export function replaced(form: Form, variable: Variable, value: Form): Form {
  const terms = new Map(form.terms);
  return terms.delete(variable) ? plus({ ...form, terms }, value, factorOf(form, variable)) : form;
}

export function expressionOfForm(form: Form, nameOf: (variable: Variable) => Expression = (it) => it): Expression {
  const terms = [...form.terms]
    .filter(([, factor]) => factor !== 0)
    .sort(([, a], [, b]) => Math.sign(b) - Math.sign(a));
  const sum = terms.reduce<Expression>((total, [variable, factor]) => {
    const term = Math.abs(factor) === 1 ? nameOf(variable) : op("mul", nameOf(variable), Math.abs(factor));
    return op(factor > 0 ? "add" : "sub", total, term);
  }, constant(0));
  return op("add", sum, form.constant + 0);
}

/** Finds forms by looking through the definitions of constants. A variable that has none is a term. */
export class Forms {
  private readonly cache = new Map<Variable, Form>();
  private readonly definitions: ReadonlyMap<Variable, Expression>;

  constructor(definitions: ReadonlyMap<Variable, Expression>) {
    this.definitions = definitions;
  }

  of(node: Expression, depth = 0): Form | undefined {
    if (node.kind === "constant") return node.type === "int" ? fixed(node.value as number) : undefined;
    if (node.kind === "variable") return node.isMutable ? undefined : this.ofVariable(node, depth);
    if (node.kind !== "operation") return undefined;
    const { operator, operands } = node;
    const form = (n: number): Form | undefined => this.of(operands[n]!, depth + 1);
    if (operator === "toNumber") return operands[0]!.type === "bool" ? undefined : form(0);
    if (operator === "small") {
      // A variable that is only made small is a better term than the doubtful one behind it.
      const inner = form(0);
      return inner?.terms.has(operands[0] as Variable) ? undefined : inner;
    }
    if (operator === "select") {
      const test = this.truthOf(operands[0]!);
      return test === undefined ? undefined : form(test ? 1 : 2);
    }
    if (operator !== "add" && operator !== "sub" && operator !== "mul" && operator !== "neg") return undefined;
    const [a, b] = [form(0), operator === "neg" ? fixed(-1) : form(1)];
    if (!a || !b) return undefined;
    if (operator === "add" || operator === "sub") return plus(a, b, operator === "add" ? 1 : -1);
    return b.terms.size === 0 ? scaled(a, b.constant) : a.terms.size === 0 ? scaled(b, a.constant) : undefined;
  }

  /** The value of a test, if constants settle it. */
  truthOf(node: Expression, depth = 0): boolean | undefined {
    if (node.kind === "constant") return Boolean(node.value);
    const definition = node.kind === "variable" ? this.definitions.get(node) : undefined;
    if (definition) return depth < MAX_DEPTH ? this.truthOf(definition, depth + 1) : undefined;
    if (node.kind !== "operation" || !["not", "both", "either"].includes(node.operator)) return undefined;
    const [a, b] = node.operands.map((it) => this.truthOf(it, depth));
    if (node.operator === "not") return a === undefined ? a : !a;
    const settling = node.operator === "either";
    return a === settling || b === settling ? settling : a === undefined ? a : b;
  }

  private ofVariable(variable: Variable, depth: number): Form {
    let form = this.cache.get(variable);
    if (form) return form;
    const definition = this.definitions.get(variable);
    form = definition && depth < MAX_DEPTH ? this.of(definition, depth + 1) : undefined;
    const isTame = (it: Form): boolean =>
      it.terms.size <= MAX_TERMS &&
      Math.abs(it.constant) < 2 ** 32 &&
      [...it.terms.values()].every((factor) => Math.abs(factor) <= MAX_FACTOR);
    if (!form || !isTame(form)) form = single(variable);
    this.cache.set(variable, form);
    return form;
  }
}

/** The value of a constant integer. */
export const integerOf = (node: Expression): number | undefined => (node.type === "int" ? numberOf(node) : undefined);
