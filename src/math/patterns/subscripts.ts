// Reads a pattern of einsum, such as "...ij,jk->...ik". subscript-types.ts does the same for the compiler.

import { cached } from "./cache.js";
import { malformed, plain, twice, unknown } from "./mistakes.js";

/** The labels of each operand and of the result. A label is a letter or `...`. */
export interface Subscripts {
  readonly inputs: readonly (readonly string[])[];
  readonly output: readonly string[];
}

function labelsOf(text: string, where: string, mayRepeat: boolean): string[] {
  const labels: string[] = text.match(/\.\.\.|[^]/gu) ?? [];
  labels.forEach((label, n) => {
    if (!/^(?:[a-zA-Z]|\.\.\.)$/.test(label)) throw malformed(`einsum names axes by letters, not by ${plain(label)}`);
    if ((label === "..." || !mayRepeat) && labels.indexOf(label) < n) throw twice(label, where);
  });
  return labels;
}

export const subscriptsOf = /* @__PURE__ */ cached((pattern): Subscripts => {
  const [left, right, extra] = pattern.replaceAll(" ", "").split("->");
  if (extra !== undefined) throw malformed("a pattern has at most one arrow, as in ij,jk->ik");
  const inputs = left!.split(",").map((text, n) => labelsOf(text, `in operand ${n}`, true));
  const labels = inputs.flat();
  if (right === undefined) {
    const once = labels.filter((label) => label !== "..." && labels.indexOf(label) === labels.lastIndexOf(label));
    return { inputs, output: ["...", ...once.sort()] };
  }
  const output = labelsOf(right, "on the right", false);
  const added = output.find((label) => label !== "..." && !labels.includes(label));
  if (added) throw unknown(added);
  return { inputs, output };
});
