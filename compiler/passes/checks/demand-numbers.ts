// Refuses a version for WebAssembly that still holds anything but numbers, and says what.

import { sourcesOf } from "../../analysis/effects.js";
import { Refusal, type Expression, type Host, type Region, type Site } from "../../ir/nodes.js";
import { expressionsOf, nodesOf, statementsIn, variablesOf } from "../../ir/rewrite.js";
import { needsHost } from "../../ir/traits.js";

function refusalFor({ action, names }: Host, site: Site | undefined): Refusal {
  const refusal = (reason: string, advice: string): Refusal => new Refusal(reason, site, advice);
  if (action === "runtime" && names[0] === "iterated")
    return refusal("it takes lists apart", "read the items by their indices");
  if (action === "outer" && names[0] === "Math")
    return refusal("it calls Math.random", "fill an array from rankwise/random before the loop, and read that");
  if (action === "method" || action === "runtime" || action === "callOuter" || action === "call") {
    const callee = action === "call" ? "a function" : names.join(".");
    return refusal(
      `it calls ${action === "method" ? `the method ${callee} of a list, a Map or another object` : callee}`,
      "call it outside the loops over elements",
    );
  }
  if (action === "member" || action === "setMember")
    return refusal(
      `it uses the property ${names[0]} of objects that it could not capture`,
      "keep that property of all of them in an array",
    );
  if (action === "outer" || action === "setOuter")
    return refusal(
      `it changes ${names.join(".")}, or a property of that name`,
      "use a variable in the loop, and copy it afterwards",
    );
  if (action === "element" || action === "setElement")
    return refusal(
      "it indexes something other than a captured list of numbers",
      "put a typed array or a list of numbers in a constant before the loop",
    );
  if (action === "array" || action === "object" || action === "construct")
    return refusal("it makes objects that escape", "write their numbers to arrays");
  return refusal("it works on values other than numbers", "move that work out of the loop");
}

export function demandNumbers(region: Region): Region {
  const statements = statementsIn(region.body).filter(({ kind }) => kind !== "exit");
  for (const it of statements) {
    const found = expressionsOf(it)
      .flatMap((node) => nodesOf(node))
      .find(needsHost);
    if (found) throw refusalFor(found, it.site);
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
    const name = variablesOf(node).findLast((it) => it.type === "any" && it.name !== "t" && it.name !== "global")?.name;
    throw new Refusal(
      `${name ?? "a value"} may be other than a number`,
      site,
      "give it the type `number`, and a number as its first value",
    );
  };
  for (const it of statements) {
    if (it.kind === "store" && it.value.type === "bool")
      throw new Refusal("it stores a boolean among numbers", it.site, "store 1 or 0");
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
demandNumbers.needs = ["flat", "machine"] as const;
