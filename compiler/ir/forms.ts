// The forms that IR can be in. A pass declares those that it needs, and a stage those that it gives.

import type { Expression, Region, Statement } from "./nodes.js";
import { expressionsOf, hasNode, operandsOf, statementsIn } from "./rewrite.js";
import { isMachine } from "./target.js";
import { exits, needsHost } from "./traits.js";

const isAtom = ({ kind }: Expression): boolean => kind === "variable" || kind === "constant";

/** A fault, an exit's value and the operands of `all` are evaluated late, and so stay whole. A guard's test may be nested. */
function isFlat(it: Statement): boolean {
  if (it.kind !== "let" && it.kind !== "perform")
    return exits(it) || (it.kind === "check" ? !it.fault || isAtom(it.test) : expressionsOf(it).every(isAtom));
  return !it.value || (needsHost(it.value) && it.value.action === "all") || operandsOf(it.value).every(isAtom);
}

const never = (region: Region, test: (node: Expression) => boolean): boolean =>
  statementsIn(region.body).every((it) => exits(it) || !expressionsOf(it).some((root) => hasNode(root, test)));

export const FORMS = {
  /** Each operation has a variable of its own, and its operands are variables or constants. `simplify` gives this. */
  flat: (region: Region): boolean => statementsIn(region.body).every(isFlat),
  /** There are no vectors yet. */
  scalar: (region: Region): boolean => never(region, ({ lanes }) => !!lanes),
  /** Each vector has the format of its lanes. */
  formatted: (region: Region): boolean => never(region, (it) => it.kind === "variable" && !!it.lanes && !it.format),
  /** Only an exit needs JavaScript. */
  numeric: (region: Region): boolean => never(region, needsHost),
  /** The target is machine code, so a guard may stand anywhere. */
  machine: isMachine,
  javascript: (region: Region): boolean => !isMachine(region),
};

export type Form = keyof typeof FORMS;
