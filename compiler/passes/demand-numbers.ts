// Refuses a version for WebAssembly that still holds anything but numbers, and says what.

import { sourcesOf } from "../analysis/effects.js";
import { Refusal, type Expression, type Host, type Region } from "../ir/nodes.js";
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
  // The one other kind of value is a captured array that is only passed around, as when two are swapped.
  const sources = sourcesOf(region);
  const arrays = new Set<Expression>(region.memories.map(({ object }) => object));
  const isArray = (node: Expression, seen = new Set<Expression>()): boolean => {
    if (arrays.has(node) || seen.has(node)) return true;
    seen.add(node);
    const values =
      node.kind === "variable"
        ? sources.get(node)
        : node.kind === "operation" && node.operator === "select"
          ? node.operands.slice(1)
          : undefined;
    return !!values?.every((value) => isArray(value, seen));
  };
  for (const it of statements) {
    const isCopy = "variable" in it && it.value?.type === "any" && isArray(it.variable);
    const other = isCopy
      ? undefined
      : expressionsOf(it)
          .flatMap((node) => nodesOf(node))
          .find(({ type }) => type === "any");
    const mixed = "variable" in it && it.variable.type === "any" && !isArray(it.variable) ? it.variable : undefined;
    const name = (mixed ?? (other && variablesOf(other).at(-1)))?.name;
    if (other ?? mixed)
      throw new Refusal(`${name && name !== "t" ? name : "a value"} may be other than a number`, it.site);
    if (it.kind === "store" && it.value.type === "bool")
      throw new Refusal("it stores a boolean among numbers", it.site);
  }
  const held = region.results.flatMap(variablesOf).find((it) => it.isMutable && it.type === "any" && !isArray(it));
  if (held) throw new Refusal(`${held.name} may be other than a number`, undefined);
  return region;
}
