// An elementwise result that is checked, but not yet worked out.

import type { Dtype } from "../../runtime/dtype.js";
import { product } from "../../runtime/integer.js";
import type { Domain } from "../../runtime/layout.js";
import { View } from "../../runtime/view.js";
import type { Kernel } from "./kernel.js";

export interface Step {
  readonly kernels: readonly [runs: Kernel, still?: Kernel];
  /** Views that broadcast to the result, results of its own shape, and scalars. */
  readonly operands: readonly unknown[];
  /** The dtypes in which the loop takes each operand, and gives its result. */
  readonly takes: readonly Dtype[];
  readonly gives: Dtype;
}

export class Pending implements Domain {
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
    this.kernels = [kernelOf(step)];
    for (const it of step.operands) {
      if (it instanceof View) this.views.push(it as View);
      this.weight += it instanceof Pending ? it.weight : 1;
      if (!(it instanceof Pending)) continue;
      this.views.push(...it.views);
      this.kernels.push(...it.kernels);
    }
  }
}

export const isStill = ({ kernels, operands }: Step): boolean =>
  !!kernels[1] && !isSource(operands[1]) && !isSource(operands[2]);

export const kernelOf = (step: Step): Kernel => step.kernels[Number(isStill(step))]!;

export type Source = View | Pending;

export const isSource = (value: unknown): value is Source => value instanceof View || value instanceof Pending;

export const likeOf = (source: Source): View | undefined => (source instanceof Pending ? source.like : source);
