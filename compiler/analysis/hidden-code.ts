// Whether code of the user's may run behind an operation: a getter, a setter, a Proxy's trap or a `valueOf`.
// Such code could see or change what a region has captured, so each operation needs a proof that there is none.

import type { Expression, Host, Region, Statement, Variable } from "../ir/nodes.js";
import { expressionsOf, nodesOf, statementsIn } from "../ir/rewrite.js";
import { converts, sourcesOf } from "./effects.js";

/** The variables of which every value passes a test, which may ask the same of other variables. */
function closure(
  sources: ReadonlyMap<Variable, readonly Expression[]>,
  given: ReadonlySet<Expression>,
  test: (node: Expression) => boolean,
): (node: Expression) => boolean {
  const failed = new Set<Expression>();
  const holds = (node: Expression): boolean => {
    if (node.kind === "variable") return !failed.has(node);
    const isSelect = node.kind === "operation" && node.operator === "select";
    return isSelect ? node.operands.slice(1).every(holds) : test(node);
  };
  for (let count = -1; count !== failed.size;) {
    count = failed.size;
    for (const [variable, values] of sources) if (!given.has(variable) && !values.every(holds)) failed.add(variable);
  }
  return holds;
}

/** The first statement behind which such code may run. */
export function findHiddenCode(region: Region): Statement | undefined {
  const sources = sourcesOf(region);
  const objectsOf = (kind: string): Expression[] =>
    region.memories.filter((it) => it.kind === kind).map(({ object }) => object);
  const guarded = region.entry.flatMap((it) =>
    it.kind === "check" && it.test.kind === "host" && it.test.names[0] === "isPlainValue" ? it.test.operands : [],
  );
  const isTyped = closure(sources, new Set(objectsOf("typed")), (it) => it.kind === "host" && it.proof === "typed");
  const isOfTyped = ({ action, names, operands }: Host): boolean =>
    (/^(element|setElement)$/.test(action) || (action === "member" && names[0] === "length")) && isTyped(operands[0]!);
  const isPrimitive = closure(
    sources,
    new Set([...guarded, ...objectsOf("string")]),
    (it) =>
      it.kind !== "host" ||
      it.type !== "any" ||
      it.proof === "primitive" ||
      /^(typeof|template)$/.test(it.action) ||
      isOfTyped(it),
  );

  function isInert(node: Expression): boolean {
    if (node.kind === "operation") return !converts(node.operator) || node.operands.every(isPrimitive);
    if (node.kind !== "host" || node.effect === "none") return true;
    const { action, operands, proof } = node;
    if (/^(array|object|proved|all)$/.test(action)) return true;
    if (proof) return !/^(element|construct)$/.test(action) || operands.slice(1).every(isPrimitive);
    if (isOfTyped(node)) return operands.slice(1).every(isPrimitive);
    return /^(member|element|template|looseEquals)$/.test(action) && operands.every(isPrimitive);
  }

  return statementsIn(region.body).find((it) => {
    // The value of an exit is evaluated when the region has ended, and a fault only throws.
    if (it.kind === "exit") return false;
    const converted = it.kind === "store" ? [it.value] : it.kind === "for" ? [it.start, it.end] : [];
    const parts = it.kind === "check" ? [it.test] : expressionsOf(it);
    return !converted.every(isPrimitive) || !parts.every((part) => nodesOf(part).every(isInert));
  });
}
