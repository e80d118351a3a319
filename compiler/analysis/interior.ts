// The interior of a counted loop: the iterations in which its checks pass, its clamps and
// remainders do nothing, and its conditions on counters all go one way.

import { constant } from "../ir/build.js";
import type { Block, Expression, For, Operation, Variable } from "../ir/nodes.js";
import { statementsIn } from "../ir/rewrite.js";
import { exits } from "../ir/traits.js";
import { expressionOfForm, factorOf, Forms, minus, plus, replaced, scaled, type Form } from "./affine.js";
import type { Typical } from "./cost/typical.js";
import { declaredIn, hasLoop, jumpsOut } from "./effects.js";

export interface Knowledge {
  readonly definitions: ReadonlyMap<Variable, Expression>;
  readonly typical: Typical;
  /** Whether it is worth assuming that a variable is a small integer. */
  isInteger(variable: Variable): boolean;
  /** Whether a variable is set outside all loops. */
  isFixed(variable: Variable): boolean;
}

export interface Interior {
  /** Forms of the counter and of invariants, which are all at least 0 in the interior. */
  readonly bounds: Form[];
  /** Invariant tests of checks, which are all true in the interior. */
  readonly tests: Set<Variable>;
  /** What constants of the body then come to. */
  readonly values: Map<Variable, Expression>;
  /** Whether some iterations of a typical run are outside. */
  hasBorder: boolean;
}

/** If each of `needs` is at least 0, the operation gives `value`. */
interface Assumption {
  readonly needs: readonly Form[];
  readonly value: Expression;
}

function assumptionsFor({ operator, operands }: Operation, forms: Forms, typical: Typical): Assumption[] {
  const [a, b] = operands.map((it) => forms.of(it));
  // A form of small integers is an integer.
  if (a && operator === "isInteger") return [{ needs: [scaled(a, 0)], value: constant(true) }];
  if (!a || !b || operands.length !== 2) return [];
  const below = (low: Form, high: Form, gap: number, value: Expression): Assumption => ({
    needs: [minus(minus(high, low), gap)],
    value,
  });
  switch (operator) {
    case "inside":
      return [{ needs: [a, minus(minus(b, a), 1)], value: constant(true) }];
    case "lt":
      return [below(a, b, 1, constant(true)), below(b, a, 0, constant(false))];
    case "le":
      return [below(a, b, 0, constant(true)), below(b, a, 1, constant(false))];
    case "eq":
      return [below(a, b, 1, constant(false)), below(b, a, 1, constant(false))];
    case "min":
    case "max": {
      const [ifLess, ifMore] = operator === "min" ? operands : operands.toReversed();
      return a.minusZero || b.minusZero ? [] : [below(a, b, 0, ifLess!), below(b, a, 0, ifMore!)];
    }
    case "rem":
      if (a.minusZero || !typical.isLarge(b)) return [];
      return [0, 1, 2].map((turns) => {
        const rest = plus(a, b, -turns);
        return { needs: [rest, minus(minus(b, rest), 1)], value: expressionOfForm(rest) };
      });
    default:
      return [];
  }
}

/** The lowest and the highest value of a counter. */
export function reachOf({ start, end, step, isInclusive }: For, forms: Forms): [Form, Form] | undefined {
  const [first, limit] = [forms.of(start), forms.of(end)];
  if (!first || !limit) return undefined;
  const last = isInclusive ? limit : minus(limit, Math.sign(step));
  return step > 0 ? [first, last] : [last, first];
}

/** The least that a form can be, over the iterations of some loops, outermost first. */
function leastOver(form: Form, loops: readonly For[], forms: Forms): Form | undefined {
  return loops.reduceRight<Form | undefined>((rest, loop) => {
    if (!rest?.terms.has(loop.counter)) return rest;
    const reach = reachOf(loop, forms);
    if (!reach) return undefined;
    // The start's terms stay, with no weight, since the counter is an integer only if they are.
    const start = scaled(reach[loop.step > 0 ? 0 : 1], 0);
    return plus(replaced(rest, loop.counter, reach[factorOf(rest, loop.counter) > 0 ? 0 : 1]), start);
  }, form);
}

/** The tests that some statements check. */
function testsIn(statements: Block, definitions: Knowledge["definitions"]): Set<Expression> {
  const pending = statements.flatMap((it) => (it.kind === "check" ? [it.test] : []));
  const found = new Set<Expression>();
  for (let test = pending.pop(); test; test = pending.pop()) {
    found.add(test);
    const definition = test.kind === "variable" ? definitions.get(test) : undefined;
    if (definition?.kind === "operation" && definition.operator === "both") pending.push(...definition.operands);
  }
  return found;
}

function firstJump(block: Block): number {
  const found = block.findIndex((it) => statementsIn([it]).some(exits));
  return found < 0 ? block.length : found;
}

export function interiorOf(loop: For, knowledge: Knowledge): Interior {
  const { typical } = knowledge;
  const { counter } = loop;
  const definitions = new Map(knowledge.definitions);
  const forms = new Forms(definitions);
  const variant = declaredIn(loop.body);
  /** The tests that the body is sure to check, once it starts, and all that it may. */
  const sure = testsIn(jumpsOut(loop.body) ? [] : loop.body.slice(0, firstJump(loop.body)), definitions);
  const checked = testsIn(statementsIn(loop.body), definitions);
  const interior: Interior = { bounds: [], tests: new Set(), values: new Map(), hasBorder: false };
  const reach = reachOf(loop, forms);
  // One slow iteration of an outer loop costs much, unless there are many.
  const isLong = !hasLoop(loop.body) || (!!reach && typical.isLarge(minus(reach[1], reach[0])) && isIndex());

  function isIndex(): boolean {
    const checks = statementsIn(loop.body).flatMap((it) =>
      it.kind === "let" && it.value?.kind === "operation" ? [it.value] : [],
    );
    const plain = new Forms(knowledge.definitions);
    return checks.some(
      ({ operator, operands }) =>
        ["inside", "rem", "min", "max"].includes(operator) && plain.of(operands[0]!)?.terms.has(counter),
    );
  }

  /** Whether it holds a loop with a constant end against a size. That may well be the constant, so the loop must find its own border. */
  function meetsSize(need: Form, inner: readonly For[]): boolean {
    const isSize = (it: Variable): boolean => typical.isLarge({ ...need, constant: 0, terms: new Map([[it, 1]]) });
    return (
      inner.some((it) => factorOf(need, it.counter) < 0 && typical.fixedEndOf(it) !== undefined) &&
      [...need.terms].some(([it, factor]) => factor > 0 && it !== counter && !variant.has(it) && isSize(it))
    );
  }

  function accept(variable: Variable, { needs, value }: Assumption, isCheck: boolean, inner: readonly For[]): boolean {
    const bounds = needs.map((need) => leastOver(need, inner, forms));
    const isUsable = (form: Form | undefined): form is Form =>
      !!form && [...form.terms.keys()].every((it) => it === counter || (!variant.has(it) && knowledge.isInteger(it)));
    if (!bounds.every(isUsable)) return false;
    if (!checked.has(variable) && needs.some((need) => meetsSize(need, inner))) return false;
    const isOwn = !inner.some((it) => needs.some(({ terms }) => terms.has(it.counter)));
    if (!bounds.every((bound) => typical.of(bound)[isCheck && isOwn ? 1 : 0] >= 0) && !(isCheck && sure.has(variable)))
      return false;
    const isThroughout = (bound: Form): boolean => {
      const least = leastOver(bound, [loop], forms);
      return !!least && typical.of(least)[0] >= 0;
    };
    const isWhole = isCheck && (sure.has(variable) || bounds.every(isThroughout));
    const moves = bounds.some((bound) => factorOf(bound, counter) !== 0);
    if (!isWhole && !(isCheck || (isLong && (moves || !isOwn)))) return false;
    interior.hasBorder ||= !isWhole;
    interior.bounds.push(...bounds);
    interior.values.set(variable, value);
    definitions.set(variable, value);
    return true;
  }

  /** Takes the invariant parts of a test that should hold. */
  function expect(test: Expression): void {
    if (test.kind !== "variable" || forms.truthOf(test) !== undefined) return;
    const definition = definitions.get(test);
    if (definition?.kind === "operation" && definition.operator === "both") return definition.operands.forEach(expect);
    if (variant.has(test)) return;
    // Under a condition, a test of what an outer loop found may well fail now and then.
    interior.hasBorder ||= !sure.has(test) && !knowledge.isFixed(test);
    interior.tests.add(test);
    definitions.set(test, constant(true));
  }

  function visit(block: Block, inner: readonly For[]): void {
    for (const it of block) {
      if (it.kind === "check" || (it.kind === "if" && it.isLikely)) expect(it.test);
      if (it.kind === "let" && !it.variable.isMutable && it.value?.kind === "operation") {
        const isCheck = it.value.operator === "inside" || it.value.operator === "isInteger";
        assumptionsFor(it.value, forms, typical).some((assumption) => accept(it.variable, assumption, isCheck, inner));
      } else if (it.kind === "if") {
        const test = forms.truthOf(it.test);
        if (test !== false) visit(it.then, inner);
        if (test !== true) visit(it.otherwise, inner);
      } else if ("body" in it) visit(it.body, it.kind === "for" ? [...inner, it] : inner);
    }
  }

  visit(loop.body, []);
  return interior;
}
