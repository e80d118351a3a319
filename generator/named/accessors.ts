import { denseLayout } from "../../src/runtime/layout.js";
import { axesOf, joinTerms, noBigints } from "../classes/expressions.js";
import type { NamedArray } from "./declarations.js";

/** `term` plus a constant, as a person would write it. */
function plus(term: string, constant: number): string {
  return constant === 0 ? term : `${term} ${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`;
}

/** The pieces of a named array's accessors, with every constant of its layout written in. */
export interface FoldedAccessors {
  readonly indexParameters: string;
  /** The statements that throw for an index outside the array. */
  readonly checks: string;
  /** The place of an element in storage, after `checks`. */
  readonly checkedPosition: string;
  /** The same, without them. */
  readonly position: string;
}

export function foldedAccessors({ axes, order }: NamedArray): FoldedAccessors {
  // An open extent is NaN here, and so is every stride or offset that depends on it.
  const { offset, strides } = denseLayout(
    axes.map(({ extent = NaN }) => extent),
    order,
  );
  const origin = axes.reduce((sum, { base }, axis) => (base === 0 ? sum : sum - base * strides[axis]!), offset);
  const indices = axesOf(axes.length).map(({ index }) => index);
  const relative = axes.map(({ base }, axis) => (base === 0 ? indices[axis]! : `at${axis}`));

  const position = (terms: readonly string[], start: number, field: string): string => {
    const scaled = strides.map((stride, axis) => {
      return stride === 1 ? terms[axis]! : `${terms[axis]} * ${Number.isNaN(stride) ? `this.stride${axis}` : stride}`;
    });
    return Number.isSafeInteger(start) ? plus(joinTerms(scaled, " + "), start) : joinTerms([field, ...scaled], " + ");
  };

  const tests = axes.map(({ extent }, axis) => {
    const at = relative[axis]!;
    return axes.length > 1
      ? `${at} in this.guard${axis}`
      : `${at} === ${at} >>> 0 && ${at} < ${extent ?? "this.extent0"}`;
  });
  const shifts = axes.flatMap(({ base }, axis) =>
    base === 0 ? [] : `const at${axis} = ${plus(indices[axis]!, -base)};`,
  );

  const refuseUnless = (test: string): string => `if (!(${test})) throw this.outside(${indices.join(", ")});`;

  return {
    indexParameters: indices.map((index) => `${index}: number`).join(", "),
    checks: [refuseUnless(noBigints(indices)), ...shifts, refuseUnless(joinTerms(tests, " && "))].join("\n"),
    checkedPosition: position(relative, offset, "this.offset"),
    position: position(indices, origin, "this.origin"),
  };
}
