// Whether two accesses can meet at one element, in iterations that stand in a given relation.
// All of it takes for granted that no written array overlaps another or itself, which is `noalias`.

import { op } from "../../ir/build.js";
import type { Block, Expression, For, Variable } from "../../ir/nodes.js";
import { expressionOfForm, factorOf, fixed, minus, plus, scaled, single, type Form } from "../affine.js";
import { declaredIn } from "../effects.js";
import { eliminate, variablesIn, type System } from "./inequalities.js";
import type { Access, Nests } from "./nests.js";

/** Gives a form as one of the two accesses sees it. */
export type Side = (form: Form) => Form;

/** Constraints on the iterations of the first access and of the second. */
export type Relation = (first: Side, second: Side) => Partial<System>;

/** The tests under which something is right. Without a list, it cannot be shown to be. */
export type Conditions = readonly Expression[] | undefined;

/** A run-time test is worth making where the accesses meet for at most this many values of an invariant. */
const MAX_BAND = 64;
/** A nest with more pairs than this is left as it is. */
const MAX_PAIRS = 4000;

/** How far the counter of the second access is past that of the first, in the direction of their loop. */
export const leadOf = (first: Side, second: Side, loop: For, other = loop): Form =>
  scaled(minus(second(single(other.counter)), first(single(loop.counter))), Math.sign(loop.step));

/** The second access is in the same iteration of each of `same`, and in a later or an earlier one of `loop`. */
export const inOrder =
  (same: readonly For[], loop: For, when: "later" | "earlier", most = Infinity): Relation =>
  (first, second) => {
    const [lead, stride] = [scaled(leadOf(first, second, loop), when === "later" ? 1 : -1), Math.abs(loop.step)];
    return {
      zeros: same.map((it) => leadOf(first, second, it)),
      bounds: [minus(lead, stride), ...(most < Infinity ? [minus(fixed(most * stride), lead)] : [])],
    };
  };

export const together =
  (...relations: readonly Relation[]): Relation =>
  (first, second) => {
    const systems = relations.map((it) => it(first, second));
    return { zeros: systems.flatMap((it) => it.zeros ?? []), bounds: systems.flatMap((it) => it.bounds ?? []) };
  };

export const isSure = (conditions: Conditions): boolean => conditions?.length === 0;

/** Whether the order of two accesses can matter. */
export const mayClash = (a: Access, b: Access): boolean =>
  (a.isStore || b.isStore) && a.origins.some((it) => b.origins.includes(it));

/** All that `conditionsOf` asks for the pairs that may clash. */
export function forPairs(
  firsts: readonly Access[],
  seconds: readonly Access[],
  conditionsOf: (a: Access, b: Access) => Conditions[],
): Conditions {
  const pairs = firsts.flatMap((a) => seconds.filter((b) => mayClash(a, b)).map((b) => [a, b] as const));
  if (pairs.length > MAX_PAIRS) return undefined;
  const tests: Expression[] = [];
  for (const [a, b] of pairs) {
    for (const conditions of conditionsOf(a, b)) {
      if (!conditions) return undefined;
      tests.push(...conditions);
    }
  }
  return tests;
}

/** The dependences within one run of some statements. What is declared outside them is the same for both accesses. */
export class Dependences {
  private readonly nests: Nests;
  private readonly variant: ReadonlySet<Variable>;
  /** The variant terms as the second access sees them. */
  private readonly primed = new Map<Variable, Variable>();
  private readonly unknowns = new Set<Variable>();

  constructor(nests: Nests, scope: For | Block) {
    [this.nests, this.variant] = [nests, "kind" in scope ? nests.declaredIn(scope) : declaredIn(scope)];
  }

  /** The conditions under which two accesses never meet in that relation. They hold only what is declared outside. */
  independence(a: Access, b: Access, relation: Relation = () => ({})): Conditions {
    if (!mayClash(a, b)) return [];
    const [p, q] = [a.place.buffer, b.place.buffer];
    if ([p, q].some((it) => it.kind !== "variable" || this.variant.has(it))) return undefined;
    if (p !== q) return [op("not", op("eq", p, q))];
    const [first, second] = [this.sideOf(a, false), this.sideOf(b, true)];
    const equations = this.axesOf(a, b).map(([one, other]) => minus(first(one), second(other)));
    if (equations.some((it) => it.constant !== 0 && variablesIn(it).length === 0)) return [];
    const { zeros = [], bounds = [] } = relation(first, second);
    const known = [...this.boundsOf(a).map(first), ...this.boundsOf(b).map(second), ...bounds];
    const primed = new Set(this.primed.values());
    const isPlain = (form: Form): boolean =>
      variablesIn(form).every((it) => this.unknowns.has(it) || !(this.varies(it) || primed.has(it)));
    const system = { zeros: [...zeros, ...equations].filter(isPlain), bounds: known.filter(isPlain) };
    const rest = eliminate(system, (it) => this.unknowns.has(it));
    return rest && eliminate({ zeros: [], bounds: rest }) ? this.testAgainst(rest, this.boundsOf(a)) : [];
  }

  /** The subscripts that must be equal, in pairs. */
  axesOf(a: Access, b: Access): [Form, Form][] {
    const [one, other] = [a, b].map(({ place }) => this.nests.subscriptsOf(place.position));
    const isSpilt = [...a.loops, ...b.loops].some(
      (it) => it.kind === "for" && it.isCollapsed && this.variant.has(it.counter),
    );
    if (isSpilt || !one || !other || one.offset !== other.offset) return [];
    const strides = [...new Set([...one.axes.keys(), ...other.axes.keys()])];
    // Two variables could hold the stride of one axis.
    const isShared = (it: Variable | undefined): boolean => !it || (one.axes.has(it) && other.axes.has(it));
    if (!strides.every(isShared) || [one.offset, ...strides].some((it) => it && this.variant.has(it))) return [];
    return strides.flatMap((it) => this.inRows(a, one.axes.get(it) ?? fixed(0), b, other.axes.get(it) ?? fixed(0)));
  }

  private varies(term: Variable): boolean {
    return this.nests.subscripts.factorsOf(term).some((it) => this.variant.has(it));
  }

  private boundsOf({ loops }: Access): Form[] {
    return loops.flatMap((it) => (it.kind === "for" ? this.nests.boundsOf(it) : []));
  }

  /** Only counters are unknowns. A constraint that holds any other variant term is dropped, so those must not cancel. */
  private sideOf({ loops }: Access, isSecond: boolean): Side {
    const primedOf = (it: Variable): Variable => {
      if (!this.primed.has(it)) this.primed.set(it, { ...it });
      return this.primed.get(it)!;
    };
    for (const it of loops)
      if (it.kind === "for" && it.counter.type === "int" && this.variant.has(it.counter))
        this.unknowns.add(it.counter).add(primedOf(it.counter));
    const seen = (it: Variable): Variable => (isSecond && this.varies(it) ? primedOf(it) : it);
    return (form) => ({ ...form, terms: new Map([...form.terms].map(([it, factor]) => [seen(it), factor])) });
  }

  /** A flat index such as `y * width + x` counts as two, where the bounds of loops keep `x` below `width`. */
  private inRows(a: Access, one: Form, b: Access, other: Form): [Form, Form][] {
    const { subscripts } = this.nests;
    const product = [one, other]
      .flatMap(variablesIn)
      .find((it) => subscripts.factorsOf(it).length > 1 && this.varies(it));
    const width = product && subscripts.factorsOf(product).find((it) => !this.variant.has(it));
    if (!width) return [[one, other]];
    const split = (access: Access, form: Form): [row: Form, column: Form] | undefined => {
      const row = variablesIn(form).reduce((sum, term) => {
        const factors = subscripts.factorsOf(term);
        const rest = factors.toSpliced(factors.indexOf(width), 1)[0];
        return factors.includes(width) ? plus(sum, rest ? single(rest) : fixed(1), factorOf(form, term)) : sum;
      }, fixed(0));
      const column = {
        ...form,
        terms: new Map([...form.terms].filter(([it]) => !subscripts.factorsOf(it).includes(width))),
      };
      const outside = [minus(fixed(-1), column), minus(column, single(width))];
      return outside.some((it) => eliminate({ zeros: [], bounds: [it, ...this.boundsOf(access)] }))
        ? undefined
        : [row, column];
    };
    const [p, q] = [split(a, one), split(b, other)];
    return p && q
      ? [
          [p[0], q[0]],
          [p[1], q[1]],
        ]
      : [];
  }

  /** A test that two of the bounds, which leave a narrow band between them, do not both hold. */
  private testAgainst(bounds: readonly Form[], known: readonly Form[]): Conditions {
    const mayFail = (bound: Form): boolean => !!eliminate({ zeros: [], bounds: [...known, minus(fixed(-1), bound)] });
    for (const low of bounds) {
      const isOpposite = (it: Form): boolean =>
        variablesIn(plus(low, it)).length === 0 && low.constant + it.constant < MAX_BAND;
      const high = bounds.find(isOpposite);
      // Sums of products, or of large numbers, could be rounded.
      const isExact = variablesIn(low).every((it) => it.type === "int" && Math.abs(factorOf(low, it)) <= 2 ** 16);
      if (high && isExact && [low, high].some(mayFail))
        return [op("either", op("lt", expressionOfForm(low), 0), op("lt", expressionOfForm(high), 0))];
    }
    return undefined;
  }
}
