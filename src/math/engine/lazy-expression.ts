// An elementwise result that is checked, but not yet worked out.

import type { Dtype } from "../../runtime/dtype.js";
import { product } from "../../runtime/integer.js";
import type { Domain } from "../../runtime/layout.js";
import { View } from "../../runtime/view.js";
import { kernelsOf, type Guard } from "./guard.js";
import type { Kernel } from "./kernel.js";

/** A loop, and what it reads. */
export interface Feed {
  readonly kernel: Kernel;
  /** Views that broadcast to the result, results of its own shape, and scalars. */
  readonly operands: readonly unknown[];
  /** The dtypes in which it takes the first operands as arrays. It takes the others as numbers. */
  readonly takes: readonly Dtype[];
}

/** One operation, or a chain of which the plug-in has made one loop. */
export interface Step extends Feed {
  readonly gives: Dtype;
  /** That of the one operation. */
  readonly name?: string;
  /** What makes its results fit an integer dtype, or throws. */
  readonly guard?: Guard | undefined;
  /** The chain's loops that fold its values, by the name of the term. They take its operands in place of `a`, numbers first. */
  readonly folds?: Readonly<Record<string, readonly [across: Kernel, down?: Kernel]>>;
}

export class LazyExpression implements Domain {
  readonly step: Step;
  readonly dtype: Dtype;
  readonly shape: readonly number[];
  readonly bases: readonly number[];
  readonly rank: number;
  readonly size: number;
  /** The operand whose classes a result uses. */
  readonly like: View | undefined;
  /** How many steps and operands it has in all. */
  readonly weight: number = 1;
  /** Those of all its steps. The views are in the order of the text. */
  readonly kernels: Kernel[];
  readonly views: View[] = [];
  /** Set once it has been worked out after all. */
  value: View | undefined;

  constructor(step: Step, dtype: Dtype, { shape, bases }: Domain, like: View | undefined) {
    this.step = step;
    this.dtype = dtype;
    this.shape = shape;
    this.bases = bases;
    this.like = like;
    this.rank = shape.length;
    this.size = product(shape);
    this.kernels = step.guard ? [step.kernel, ...kernelsOf(step.guard, step.gives)] : [step.kernel];
    for (const it of step.operands) {
      this.views.push(...viewsOf(it));
      this.weight += it instanceof LazyExpression ? it.weight : 1;
      if (it instanceof LazyExpression) this.kernels.push(...it.kernels);
    }
  }
}

export const viewsOf = (operand: unknown): View[] =>
  operand instanceof LazyExpression ? operand.views : operand instanceof View ? [operand as View] : [];

export type ArrayOperand = View | LazyExpression;

export const isSource = (value: unknown): value is ArrayOperand =>
  value instanceof View || value instanceof LazyExpression;

export const likeOf = (source: ArrayOperand): View | undefined =>
  source instanceof LazyExpression ? source.like : source;
