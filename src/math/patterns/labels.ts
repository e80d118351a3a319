// Lays a pattern of einsum over its operands. Every mistake of rank or shape shows here, and nothing is allocated.

import { axesOf, domainOf, type Domain, type Layout } from "../../runtime/layout.js";
import type { Axis } from "./axes.js";
import { checkRank, malformed, wrongAxis, wrongExtent } from "./mistakes.js";
import type { Subscripts } from "./subscripts.js";

export interface LabelledAxis extends Axis {
  readonly label: string;
}

export interface Labelling {
  /** The axes of each operand. A diagonal is one axis. Those of extent 1 are left out, and so broadcast. */
  readonly inputs: readonly (readonly LabelledAxis[])[];
  readonly output: readonly string[];
  readonly domain: Domain;
}

/** Gives each axis that `...` stands for its own label. They count from the last, as they broadcast. */
function expanded(labels: readonly string[], width: number): string[] {
  return labels.flatMap((label) => (label === "..." ? axesOf(width).map((n) => `...${width - n}`) : label));
}

/** How many axes `...` stands for in each operand. */
function widthsOf({ inputs }: Subscripts, operands: readonly Domain[]): number[] {
  if (inputs.length !== operands.length) {
    const needed = inputs.length === 1 ? "1 operand" : `${inputs.length} operands`;
    throw malformed(`the pattern needs ${needed}, but got ${operands.length}`);
  }
  return inputs.map((labels, n) => {
    const isOpen = labels.includes("...");
    const [fixed, rank] = [labels.length - Number(isOpen), operands[n]!.shape.length];
    checkRank(labels.join(""), fixed, isOpen, `operand ${n}`, rank);
    return rank - fixed;
  });
}

export function labellingOf(subscripts: Subscripts, operands: readonly (Domain & Layout)[]): Labelling {
  const widths = widthsOf(subscripts, operands);
  const width = Math.max(...widths);
  if (width > 0 && !subscripts.output.includes("..."))
    throw wrongAxis("axis ... is missing on the right of the pattern: einsum sums only over letters");

  // Each label has the extent and the base of the first operand in which it does not broadcast.
  const found = new Map<string, { extent: number; base: number; operand: number }>();
  const inputs = operands.map(({ shape, strides, bases }, operand) => {
    const labels = expanded(subscripts.inputs[operand]!, widths[operand]!);
    const axes = [...new Set(labels)].map((label): LabelledAxis => {
      const places = axesOf(labels.length).filter((axis) => labels[axis] === label);
      const [extent, name, before] = [shape[places[0]!]!, label.replace(/\d+/, ""), found.get(label)];
      const odd = places.find((axis) => shape[axis] !== extent);
      if (odd !== undefined)
        throw wrongExtent(`axis ${name} has the extents ${extent} and ${shape[odd]} in operand ${operand}`);
      if (!before || (before.extent === 1 && extent !== 1))
        found.set(label, { extent, base: places.length === 1 ? bases[places[0]!]! : 0, operand });
      else if (extent !== 1 && extent !== before.extent) {
        throw wrongExtent(
          `axis ${name} has extent ${before.extent} in operand ${before.operand}, but ${extent} in operand ${operand}`,
        );
      }
      return { label, extent, stride: places.reduce((sum, axis) => sum + strides[axis]!, 0) };
    });
    return axes.filter(({ extent }) => extent !== 1);
  });

  const output = expanded(subscripts.output, width);
  const [shape, bases] = (["extent", "base"] as const).map((key) => output.map((label) => found.get(label)![key]));
  return { inputs, output, domain: domainOf(output.length, shape, bases) };
}
