import type { Label, Variable } from "./nodes.js";

/** Gives each variable and label a distinct name that is close to its own. */
export function createNamer(spell: (name: string, count: number) => string): (thing: Variable | Label) => string {
  const names = new Map<Variable | Label, string>();
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return (thing) => {
    let name = names.get(thing);
    if (name !== undefined) return name;
    const stem = thing.name.replace(/\W/g, "").replace(/^(?=\d|$)/, "t");
    let count = counts.get(stem) ?? 0;
    do name = spell(stem, count++);
    while (taken.has(name));
    counts.set(stem, count);
    taken.add(name);
    names.set(thing, name);
    return name;
  };
}
