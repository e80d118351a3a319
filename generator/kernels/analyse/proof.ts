// Decides which index checks can be made once, on entry, and what a call must satisfy for that.

import { constant, isInvariant, type Builder } from "../builder.js";
import {
  Unsupported,
  type Access,
  type Check,
  type Expression,
  type Kernel,
  type Statement,
  type Variable,
} from "../ir.js";
import { escapes, partsOf } from "../walk.js";
import { Bounds } from "./bounds.js";
import type { Linearizer } from "./linear.js";

export interface Proof {
  readonly bounds: Bounds;
  /** For each check, the axes that are still checked where they are used. */
  readonly remaining: ReadonlyMap<Check, readonly number[]>;
}

/** Whether nothing is left to check for an access. */
export function isProved({ remaining }: Proof, { checks }: Access): boolean {
  return checks.every((check) => remaining.get(check)!.length === 0);
}

/** What decides whether a statement runs. */
interface Guards {
  /** The counters that conditions around it, or exits before it, have looked at. */
  readonly counters: ReadonlySet<Variable>;
  /** The conditions around it that are known on entry. */
  readonly when: Expression;
}

export function prove(kernel: Kernel, build: Builder, linear: Linearizer): Proof {
  const bounds = new Bounds(build, linear);
  const remaining = new Map<Check, number[]>();
  const influences = new Map<Variable, Variable[]>();

  /** The counters that a value depends on, other than through the elements that it loads. */
  function countersOf(expression: Expression): Variable[] {
    const variables = partsOf(expression).flatMap((part) => (part.kind === "read" ? part.variable : []));
    return [...new Set(variables.flatMap((it) => (it.role === "counter" ? it : (influences.get(it) ?? []))))];
  }

  function hoist(check: Check, axis: number, { counters, when }: Guards): boolean {
    const index = check.index[axis]!;
    // In `if (i > 0) a.get(i - 1)`, the loop's range would fail a check that the source never fails.
    const form = !countersOf(index).some((counter) => counters.has(counter)) && bounds.assumed(index);
    if (!form) return false;
    const base = build.base(check.array, axis);
    const end = build.apply("+", base, build.extent(check.array, axis));
    for (const inside of [build.apply("<=", base, bounds.of(form, -1)), build.apply("<", bounds.of(form, 1), end)]) {
      bounds.require(build.apply("||", build.apply("not", when), inside));
    }
    return true;
  }

  /** Returns the counters that decided whether `body` is left early. */
  function visit(body: readonly Statement[], outer: Guards): Variable[] {
    const deciding: Variable[] = [];
    for (const statement of body) {
      const guards = { ...outer, counters: new Set([...outer.counters, ...deciding]) };
      switch (statement.kind) {
        case "declare":
        case "assign": {
          const { variable, value } = statement;
          const control = statement.kind === "assign" ? guards.counters : [];
          influences.set(variable, [
            ...new Set([...(influences.get(variable) ?? []), ...countersOf(value), ...control]),
          ]);
          break;
        }
        case "require":
          bounds.require(build.apply("||", build.apply("not", guards.when), statement.condition));
          break;
        case "check": {
          const axes = statement.index.flatMap((_, axis) =>
            axis < statement.from || hoist(statement, axis, guards) ? [] : axis,
          );
          if (statement.unchecked && axes.length > 0) {
            throw new Unsupported(
              "an unchecked index cannot be proved inside its axis: use get and set",
              statement.line,
            );
          }
          remaining.set(statement, axes);
          break;
        }
        case "if": {
          const { condition, yes, no } = statement;
          const looked = countersOf(condition);
          const counters = new Set([...guards.counters, ...looked]);
          const under = (test: Expression): Guards => ({
            counters,
            when: isInvariant(test) ? build.apply("&&", guards.when, test) : guards.when,
          });
          const inner = [...visit(yes, under(condition)), ...visit(no, under(build.apply("not", condition)))];
          if (escapes([statement])) deciding.push(...looked, ...inner);
          break;
        }
        case "counted":
        case "repeat":
        case "block": {
          if (statement.kind === "counted") bounds.enter(statement);
          const inner = visit(statement.body, guards);
          if (escapes([statement])) deciding.push(...inner);
          break;
        }
        default:
      }
    }
    return deciding;
  }

  for (const array of kernel.parameters.filter((parameter) => parameter.kind === "array")) {
    // An empty array, or one whose buffer has been transferred, is left to the source.
    const fits = `${array.name}.size > 0 && ${array.name}.storage.length > 0 && ${array.name}.storage.length < 2 ** 31`;
    bounds.require(build.input("other", fits, "fits", "boolean"));
    for (let axis = 0; axis < array.rank; axis++) {
      bounds.requireInteger(build.base(array, axis));
      bounds.requireInteger(build.extent(array, axis));
    }
  }
  visit(kernel.body, { counters: new Set(), when: constant(true) });
  return { bounds, remaining };
}
