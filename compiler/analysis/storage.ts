// Which captured arrays a buffer variable may stand for. There are several where a loop swaps them.

import type { Expression, Memory, Region } from "../ir/nodes.js";
import { assignedBy, expressionsOf, nodesIn, operandsOf, statementsIn, variablesOf } from "../ir/rewrite.js";
import { mayFail, readsElements, writesElements } from "../ir/traits.js";
import { isLoop, sourcesOf } from "./effects.js";

export function createOrigins(region: Region): (buffer: Expression) => Memory[] {
  const sources = sourcesOf(region);
  return (buffer) => {
    const reached = new Set(variablesOf(buffer));
    for (const variable of reached) {
      for (const source of variable.type === "buffer" ? (sources.get(variable) ?? []) : [])
        for (const it of variablesOf(source)) reached.add(it);
    }
    return region.memories.filter((memory) => reached.has(memory.buffer));
  };
}

/** The arrays whose elements a region touches, and whether it writes them. */
export function touchedBy(region: Region): Map<Memory, boolean> {
  const originsOf = createOrigins(region);
  const buffers = (places: readonly { buffer: Expression }[]): Set<Memory> =>
    new Set([...new Set(places.map(({ buffer }) => buffer))].flatMap(originsOf));
  const written = buffers(statementsIn(region.body).filter(writesElements));
  const read = buffers(nodesIn(region.body).filter(readsElements));
  return new Map(region.memories.filter((it) => read.has(it) || written.has(it)).map((it) => [it, written.has(it)]));
}

/** The arrays whose elements have a part in a position, a guard or the bounds of a loop. */
export function steeredBy(region: Region): Set<Memory> {
  const [originsOf, sources, statements] = [createOrigins(region), sourcesOf(region), statementsIn(region.body)];
  const places = [...statements.filter(writesElements), ...nodesIn(region.body).filter(readsElements)];
  const reached = new Set([
    ...places.flatMap(({ buffer, position, step }) => [buffer, position, step ?? position]),
    ...statements.flatMap((it) => (mayFail(it) || it.kind === "for" ? expressionsOf(it) : [])),
  ]);
  // Outside loops, a copy of a variable holds none of the values that it is given later.
  const inLoops = new Set(statementsIn(statements.filter(isLoop)));
  statements.forEach((it, n) => {
    if (it.kind !== "let" || it.variable.isMutable || it.value?.kind !== "variable" || inLoops.has(it)) return;
    const later = statements.slice(n).flatMap((each) => (assignedBy(each) ? expressionsOf(each) : []));
    const earlier = statements.slice(0, n).flatMap(expressionsOf);
    const values = sources.get(it.value) ?? [];
    sources.set(
      it.variable,
      values.filter((value) => earlier.includes(value) || !later.includes(value)),
    );
  });
  for (const node of reached)
    for (const it of node.kind === "variable" ? (sources.get(node) ?? []) : operandsOf(node)) reached.add(it);
  return new Set([...reached].flatMap((it) => (readsElements(it) ? originsOf(it.buffer) : [])));
}
