import { constant, isInvariant, keyOf, type Builder } from "../builder.js";
import type { Expression, Variable } from "../ir.js";
import { SMALL } from "../operators.js";

/**
 * An integer as `constant` plus the sum of its terms. An atom is a counter, an entry, or a product,
 * minimum, maximum or right shift of further linear forms. The form equals its expression provided that
 * its entries are small integers, which the proof requires of each call.
 */
export interface Linear {
  readonly constant: number;
  readonly terms: ReadonlyMap<string, { readonly atom: Expression; readonly factor: number }>;
}

/** With atoms up to 2²⁹, this keeps every sum exact in a double. */
const MAX_FACTOR = 2 ** 16;

const ofConstant = (value: number): Linear => ({ constant: value, terms: new Map() });
const ofAtom = (atom: Expression): Linear => ({ constant: 0, terms: new Map([[keyOf(atom), { atom, factor: 1 }]]) });

/** `a + factor × b`. */
export function combine(a: Linear, factor: number, b: Linear): Linear {
  const terms = new Map(a.terms);
  for (const [key, term] of b.terms) {
    const sum = (terms.get(key)?.factor ?? 0) + factor * term.factor;
    if (sum === 0) terms.delete(key);
    else terms.set(key, { atom: term.atom, factor: sum });
  }
  return { constant: a.constant + factor * b.constant, terms };
}

/** The form without the term of this atom, and that term's factor. */
export function split(form: Linear, atom: Expression): { rest: Linear; factor: number } {
  const factor = form.terms.get(keyOf(atom))?.factor ?? 0;
  return { rest: combine(form, -factor, ofAtom(atom)), factor };
}

/** Finds the linear forms of one kernel's expressions. */
export class Linearizer {
  private readonly known = new Map<Expression | Variable, Linear | undefined>();
  private readonly build: Builder;

  constructor(build: Builder) {
    this.build = build;
  }

  /** The linear form of an expression, if it has one. */
  formOf(expression: Expression): Linear | undefined {
    const key = expression.kind === "read" ? expression.variable : expression;
    if (!this.known.has(key)) {
      const form = expression.type === "number" ? this.derive(expression) : undefined;
      const fits =
        form &&
        Math.abs(form.constant) <= SMALL &&
        [...form.terms.values()].every(({ factor }) => Math.abs(factor) <= MAX_FACTOR);
      this.known.set(key, fits ? form : undefined);
    }
    return this.known.get(key);
  }

  /** An expression for a form. It reads only counters and entries, so it can stand anywhere inside their loops. */
  expressionOf({ constant: start, terms }: Linear): Expression {
    // Entries come first, so that their sum is an entry too.
    const sorted = [...terms.values()].sort((a, b) => Number(isInvariant(b.atom)) - Number(isInvariant(a.atom)));
    return sorted.reduce<Expression>(
      (sum, { atom, factor }) => {
        const size = Math.abs(factor) === 1 ? atom : this.build.apply("*", atom, Math.abs(factor));
        if (factor > 0 && sum.kind === "constant" && sum.value === 0) return size;
        return this.build.apply(factor > 0 ? "+" : "-", sum, size);
      },
      constant(start + 0),
    );
  }

  private derive(expression: Expression): Linear | undefined {
    if (expression.kind === "constant")
      return Number.isInteger(expression.value) ? ofConstant(expression.value as number) : undefined;
    if (expression.kind === "entry") return ofAtom(expression);
    if (expression.kind === "load") return undefined;
    if (expression.kind === "read") {
      const { role, value } = expression.variable;
      return role === "counter" ? ofAtom(expression) : value && this.formOf(value);
    }
    const forms = expression.operands.map((operand) => this.formOf(operand));
    if (!forms.every((form) => form !== undefined)) return undefined;
    const [a, b] = forms as [Linear, Linear];
    const opaque = (): Linear =>
      ofAtom(this.build.apply(expression.operator, ...forms.map((form) => this.expressionOf(form))));
    switch (expression.operator) {
      case "+":
        return combine(a, 1, b);
      case "-":
        return combine(a, -1, b);
      case "negate":
        return combine(ofConstant(0), -1, a);
      case "*":
        if (a.terms.size === 0) return combine(ofConstant(0), a.constant, b);
        return b.terms.size === 0 ? combine(ofConstant(0), b.constant, a) : opaque();
      case "Math.min":
      case "Math.max":
        return opaque();
      case ">>":
        // `(i * scale) >> 0` is how people truncate, so there `scale` must not be required to be an integer.
        return b.terms.size === 0 && [...a.terms.values()].every(({ atom }) => atom.kind !== "operation")
          ? opaque()
          : undefined;
      default:
        return undefined;
    }
  }
}
