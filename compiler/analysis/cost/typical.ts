// A guess at the values of a typical run, which tells the interior of a loop from its borders.
// A wrong guess costs speed, never correctness.

import type { Block, For, Variable } from "../../ir/nodes.js";
import { statementsIn } from "../../ir/rewrite.js";
import type { Form, Forms } from "../affine.js";

export type Span = readonly [low: number, high: number];

const LARGE: Span = [1000, 1000];
const RADIUS: Span = [3, 3];
const UNKNOWN: Span = [-2, 2];

export class Typical {
  private readonly spans = new Map<Variable, Span>();
  private readonly forms: Forms;
  /** The counters of loops over a neighbourhood, which are added to an outer counter. */
  private readonly offsets = new Set<Variable>();
  private readonly loops = new Map<Variable, For>();
  /** That of an extent. Where a loop over an axis has a larger constant as its end, it is that. */
  private large = LARGE;

  constructor(body: Block, forms: Forms) {
    this.forms = forms;
    const statements = statementsIn(body);
    for (const it of statements) if (it.kind === "for") this.loops.set(it.counter, it);
    const order = [...this.loops.keys()];
    for (const it of statements) {
      if (it.kind !== "let" || it.value?.kind !== "operation" || !["add", "sub"].includes(it.value.operator)) continue;
      const terms = forms.of(it.variable)?.terms;
      const [first, ...others] = order.filter((each) => terms?.get(each));
      for (const counter of others) this.offsets.add(counter);
      const end = first && this.fixedEndOf(this.loops.get(first)!);
      if (end && end > this.large[0]) this.large = [end, end];
    }
    for (const isOffset of [true, false]) {
      for (const { counter, start, end, step } of this.loops.values()) {
        if (this.offsets.has(counter) !== isOffset) continue;
        const [far, near] = (step > 0 ? [end, start] : [start, end]).map((it) => forms.of(it)?.terms);
        const sizes = [...(far ?? [])].filter(
          ([it, factor]) => factor > 0 && it.role !== "base" && (isOffset || !near?.has(it)),
        );
        if (sizes.some(([it]) => this.loops.has(it))) continue;
        for (const [size] of sizes.slice(0, 1)) this.spans.set(size, isOffset ? RADIUS : this.large);
      }
    }
  }

  /** The upper end of a loop that is not over a neighbourhood, if it is a constant. */
  fixedEndOf({ counter, start, end, step }: For): number | undefined {
    const form = this.forms.of(step > 0 ? end : start);
    return form?.terms.size === 0 && !this.offsets.has(counter) ? form.constant : undefined;
  }

  isLarge(form: Form): boolean {
    return this.of(form)[0] >= LARGE[0] / 4;
  }

  /** Counters are taken to be in the middle half of their loops. */
  of(form: Form): Span {
    let [low, high] = [form.constant, form.constant];
    for (const [variable, factor] of form.terms) {
      const ends = this.ofVariable(variable).map((it) => it * factor);
      low += Math.min(...ends);
      high += Math.max(...ends);
    }
    return [low, high];
  }

  private ofVariable(variable: Variable): Span {
    const loop = this.loops.get(variable);
    if (!loop)
      return (
        this.spans.get(variable) ??
        (variable.role === "extent" ? this.large : variable.role === "base" ? [0, 0] : UNKNOWN)
      );
    if (!this.spans.has(variable)) {
      const [start, end] = [loop.start, loop.end].map((it) => this.forms.of(it));
      const ends = start && end ? [...this.of(start), ...this.of(end)] : [0, LARGE[0]];
      const [low, high] = [Math.min(...ends), Math.max(...ends)];
      const margin = this.offsets.has(variable) ? 0 : (high - low) / 4;
      this.spans.set(variable, [low + margin, high - margin]);
    }
    return this.spans.get(variable)!;
  }
}
