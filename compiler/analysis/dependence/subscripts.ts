// Takes a position apart again, into an exact affine form for each axis.

import { variable } from "../../ir/build.js";
import type { Expression, Variable } from "../../ir/nodes.js";
import { operandsOf } from "../../ir/rewrite.js";
import { factorOf, fixed, integerOf, plus, scaled, single, type Form } from "../affine.js";
import { fitsInt32, isBounded, type Intervals } from "../intervals.js";
import { variablesIn } from "./inequalities.js";

/** Where no two indices of an array lead to one element, two of its positions are equal only if all of this is. */
export interface Subscripts {
  /** A list has none. */
  readonly offset: Variable | undefined;
  /** By the stride of each axis. Axes with a constant stride add up under `undefined`. */
  readonly axes: ReadonlyMap<Variable | undefined, Form>;
}

const MAX_DEPTH = 40;
const MAX_TERMS = 16;
const MAX_FACTOR = 2 ** 16;

const isStride = ({ role }: Variable): boolean => role === "stride" || role === "unit";

export class Subscripter {
  private readonly definitions: ReadonlyMap<Variable, Expression>;
  private readonly intervals: Intervals;
  private readonly forms = new Map<Variable, Form | undefined>();
  private readonly layouts = new Map<Variable, boolean>();
  private readonly products = new Map<Variable, readonly [Variable, Variable]>();

  constructor(definitions: ReadonlyMap<Variable, Expression>, intervals: Intervals) {
    [this.definitions, this.intervals] = [definitions, intervals];
  }

  /** A term of a form may stand for the product of two variables. */
  factorsOf(term: Variable): readonly Variable[] {
    return this.products.get(term) ?? [term];
  }

  /** A form that always equals an integer, unlike those of `Forms`, which hold only for small ones. */
  formOf(node: Expression, depth = 0): Form | undefined {
    if (node.kind === "constant") return node.type === "int" ? fixed(node.value as number) : undefined;
    if (node.kind !== "variable" || node.isMutable) return undefined;
    if (!this.forms.has(node)) {
      const definition = depth < MAX_DEPTH ? this.definitions.get(node) : undefined;
      const form = definition && this.ofDefinition(definition, depth + 1);
      const isTame =
        !!form && form.terms.size <= MAX_TERMS && [...form.terms.values()].every((it) => Math.abs(it) <= MAX_FACTOR);
      this.forms.set(node, isTame ? form : isBounded(this.intervals.of(node)) ? single(node) : undefined);
    }
    return this.forms.get(node);
  }

  /** There is no result where a view was chosen or rearranged at run time. */
  of(position: Expression): Subscripts | undefined {
    const axes = new Map<Variable | undefined, Form>();
    const offsets: Variable[] = [];
    const add = (stride: Variable | undefined, form: Form | undefined, factor: number): boolean =>
      !!form && !!axes.set(stride, plus(axes.get(stride) ?? fixed(0), form, factor));

    /** Takes in `node` times `factor`, and times `index` if it is a stride. */
    const visit = (node: Expression, factor: number, index?: Form): boolean => {
      if (node.kind === "variable" && isStride(node) && !node.isMutable) return add(node, index ?? fixed(1), factor);
      if (node.kind === "variable" && node.role === "offset" && !node.isMutable)
        return !index && factor === 1 && !!offsets.push(node);
      if (!this.isOfLayout(node)) return index ? integerOf(node) === 0 : add(undefined, this.formOf(node), factor);
      const definition = node.kind === "variable" ? this.definitions.get(node) : undefined;
      if (definition?.kind !== "operation") return false;
      const [a, b] = definition.operands as [Expression, Expression];
      if (definition.operator === "iadd" || definition.operator === "isub")
        return visit(a, factor, index) && visit(b, definition.operator === "iadd" ? factor : -factor, index);
      if (definition.operator !== "imul" || (this.isOfLayout(a) && this.isOfLayout(b))) return false;
      const [stride, times] = this.isOfLayout(a) ? [a, b] : [b, a];
      const known = integerOf(times);
      if (known !== undefined) return Math.abs(known * factor) <= MAX_FACTOR && visit(stride, factor * known, index);
      const form = this.formOf(times);
      return !index && !!form && visit(stride, factor, form);
    };
    return visit(position, 1) && offsets.length <= 1 ? { offset: offsets[0], axes } : undefined;
  }

  private isOfLayout(node: Expression): boolean {
    if (node.kind !== "variable")
      return node.kind === "operation" && operandsOf(node).some((it) => this.isOfLayout(it));
    if (!this.layouts.has(node)) {
      const definition = this.definitions.get(node);
      this.layouts.set(node, isStride(node) || node.role === "offset" || (!!definition && this.isOfLayout(definition)));
    }
    return this.layouts.get(node)!;
  }

  private ofDefinition(node: Expression, depth: number): Form | undefined {
    if (node.kind !== "operation") return this.formOf(node, depth);
    const { operator, operands } = node;
    const form = (n: number): Form | undefined => this.formOf(operands[n]!, depth);
    if (operator === "index") return form(0);
    if (operator === "small" || operator === "toInt32")
      return fitsInt32(this.intervals.of(operands[0]!)) ? form(0) : undefined;
    const name = /^i?(add|sub|mul)$/.exec(operator)?.[1];
    const [a, b, bounds] = [name && form(0), name && form(1), this.intervals.of(node)];
    if (!a || !b || !isBounded(bounds)) return undefined;
    // Arithmetic that may wrap has the interval of every int32.
    const mayWrap =
      bounds.high - bounds.low === 2 ** 32 - 1 || !operands.every((it) => fitsInt32(this.intervals.of(it)));
    if (node.type === "int" && mayWrap) return undefined;
    return name === "mul" ? (this.times(a, b) ?? this.times(b, a)) : plus(a, b, name === "add" ? 1 : -1);
  }

  /** A product, if `b` is a constant or one variable. */
  private times(a: Form, b: Form): Form | undefined {
    const [only, ...others] = variablesIn(b);
    if (!only) return scaled(a, b.constant);
    if (others.length > 0 || b.constant !== 0 || [only, ...variablesIn(a)].some((it) => this.products.has(it)))
      return undefined;
    const sum = variablesIn(a).reduce(
      (total, it) => plus(total, single(this.productOf(it, only)), factorOf(a, it)),
      scaled(single(only), a.constant),
    );
    return scaled(sum, factorOf(b, only));
  }

  private productOf(a: Variable, b: Variable): Variable {
    for (const [term, [p, q]] of this.products) if ((p === a && q === b) || (p === b && q === a)) return term;
    const term = variable(`${a.name}*${b.name}`, "number");
    this.products.set(term, [a, b]);
    return term;
  }
}
