// Puts the one loop that the plug-in has compiled for a chain of calls in place of its steps.
// The plug-in only reads names, so the loop is taken once the steps that the calls have really made are seen to be its own.

import { elementType, fitsFloat32 } from "../dtype-table.js";
import type { Dtype } from "../dtype.js";
import { isCurrent } from "../version.js";
import { defer, fuse, offered } from "./fusion.js";

/** The name of an operation and its operands, or the number of an operand of the whole chain. */
type Pattern = number | readonly (string | Pattern)[];

/** A `Step` of src/math/engine/lazy-expression.ts, but for its operands. Every number in between is rounded to `dtype`. */
interface ChainLoop {
  readonly dtype: "float32" | "float64";
  readonly takes: readonly string[];
  readonly gives: string;
  readonly kernel: object;
  readonly folds: object;
}

type Chain = readonly [pattern: Pattern, ...loops: ChainLoop[]];

/** An array, or a result that is lazy. */
interface Operand {
  readonly dtype?: Dtype;
  readonly step?: { readonly name?: string; readonly operands: readonly unknown[] };
}

interface Routes {
  readonly $fuse: typeof fuse;
  readonly $defer: typeof defer;
}

/** Whether a loop's dtype, which is bool or a float, holds another exactly. */
function holds(wanted: string, dtype: Dtype | undefined): boolean {
  if (!dtype || wanted === "bool") return dtype === "bool";
  return elementType(dtype) === "number" && (wanted === "float64" || fitsFloat32(dtype));
}

/** The operands of the whole chain, if the loop gives the values of these steps. */
function operandsFor(whole: Pattern, { dtype, takes }: ChainLoop, last: Operand): unknown[] | undefined {
  const operands: unknown[] = [];
  function matches(pattern: Pattern, value: unknown): boolean {
    const { step, dtype: own } = (value ?? {}) as Operand;
    if (typeof pattern !== "number") {
      if (!step || step.name !== pattern[0] || (own !== dtype && own !== "bool")) return false;
      return step.operands.every((it, n) => matches(pattern[n + 1] as Pattern, it));
    }
    const wanted = takes[pattern];
    if (!Object.is((operands[pattern] ??= value), value)) return false;
    if (typeof value !== "number") return !!wanted && holds(wanted, typeof value === "boolean" ? "bool" : own);
    return wanted !== "bool" && (dtype === "float64" || Object.is(Math.fround(value), value));
  }
  return matches(whole, last) ? operands : undefined;
}

const made = new WeakMap<() => Chain, Routes>();

/** `fuse` and `defer` for the last call of a chain. `describe` runs once, and only under the version that wrote it. */
export function chain(describe: () => Chain, version: string): Routes {
  const known = made.get(describe);
  if (known) return known;
  const [pattern, ...loops]: Chain = isCurrent(version) ? describe() : [0];
  function loopFor(step: object, dtype: string): object | undefined {
    for (const loop of loops) {
      const operands = operandsFor(pattern, loop, { step, dtype } as Operand);
      if (operands) return { kernel: loop.kernel, operands, takes: loop.takes, gives: loop.gives, folds: loop.folds };
    }
    return undefined;
  }
  const offering =
    (route: typeof fuse): typeof fuse =>
    (...values) => {
      offered.loopFor = loopFor;
      try {
        return route(...values);
      } finally {
        offered.loopFor = undefined;
      }
    };
  return made.set(describe, { $fuse: offering(fuse), $defer: offering(defer) }).get(describe)!;
}
