// Refuses a version for WebAssembly that still holds anything but numbers, and says what.

import { sourcesOf } from "../analysis/effects.js";
import { Refusal, type Expression, type Host, type Region, type Site } from "../ir/nodes.js";
import { expressionsOf, nodesOf, statementsIn, variablesOf } from "../ir/rewrite.js";

function reasonFor({ action, names }: Host): string {
  if (action === "method" || action === "runtime")
    return names[0] === "itemsOf" ? "it takes lists apart" : `it calls ${names[0]}`;
  if (action === "member" || action === "setMember")
    return `it uses the property ${names[0]} of objects that it could not capture`;
  if (action === "element" || action === "setElement")
    return "it indexes something other than a captured list of numbers";
  if (action === "array" || action === "object" || action === "construct") return "it makes objects that escape";
  return action === "call" ? "it calls a function" : "it works on values other than numbers";
}

export function demandNumbers(region: Region): Region {
  const statements = statementsIn(region.body).filter(({ kind }) => kind !== "exit");
  for (const it of statements) {
    const found = expressionsOf(it)
      .flatMap((node) => nodesOf(node))
      .find((node) => node.kind === "host");
    if (found) throw new Refusal(reasonFor(found), it.site);
  }
  // Other values can be numbered: captured arrays that are only passed around, as when two are
  // swapped, and constants such as strings, which can be compared too.
  const sources = sourcesOf(region);
  const arrays = new Set<Expression>(region.memories.map(({ object }) => object));
  const isToken = (node: Expression, takesArrays: boolean, seen = new Set<Expression>()): boolean => {
    if (node.type !== "any" || arrays.has(node)) return node.type === "any" && takesArrays;
    if (node.kind === "constant" || seen.has(node)) return true;
    seen.add(node);
    const isSelect = node.kind === "operation" && node.operator === "select";
    const values = node.kind === "variable" ? sources.get(node) : isSelect ? node.operands.slice(1) : undefined;
    return !!values?.every((value) => isToken(value, takesArrays, seen));
  };
  const refuse = (node: Expression, site: Site | undefined): never => {
    const name = variablesOf(node).findLast((it) => it.type === "any" && it.name !== "t")?.name;
    throw new Refusal(`${name ?? "a value"} may be other than a number`, site);
  };
  for (const it of statements) {
    if (it.kind === "store" && it.value.type === "bool")
      throw new Refusal("it stores a boolean among numbers", it.site);
    if ("variable" in it && it.variable.type === "any") {
      if (!isToken(it.variable, true)) refuse(it.variable, it.site);
      continue;
    }
    for (const node of expressionsOf(it)) {
      const isComparison =
        node.kind === "operation" && node.operator === "eq" && node.operands.every((side) => isToken(side, false));
      if (!isComparison && nodesOf(node).some(({ type }) => type === "any")) refuse(node, it.site);
    }
  }
  for (const it of region.results.flatMap(variablesOf))
    if (it.isMutable && it.type === "any" && !isToken(it, true)) refuse(it, undefined);
  return region;
}
