// Keeps what the passes made of each region, so that an edit elsewhere in its file does not run them again.

import type { Region, Site } from "./ir/nodes.js";

interface Entry<Result> {
  readonly sites: readonly Site[];
  readonly result: Result;
}

/** A text that two regions share if they differ only in where they stand, and the places that it leaves out. */
function describe(region: Region): { key: string; sites: Site[] } {
  const [identities, places] = [new Map<unknown, number>(), new Map<string, number>()];
  const sites = new Set<Site>();
  const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number =>
    numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const key = JSON.stringify(region, (name, value: unknown) => {
    if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0)))
      return [Object.is(value, -0) ? "-0" : `${value}`];
    if (value === undefined && name === "value") return [];
    if (typeof value !== "object" || value === null) return value;
    if (name === "site") {
      const { line, column } = value as Site;
      return [numberIn(places, `${line}:${column}`), sites.add(value as Site).size, numberIn(identities, value)];
    }
    if (name !== "label" && (value as { kind?: string }).kind !== "variable") return value;
    return identities.has(value) ? identities.get(value) : (numberIn(identities, value), value);
  });
  return { key, sites: [...sites] };
}

/** The results for one file. Those that a compilation of it does not ask for are dropped at the next. */
export class Memo {
  private earlier = new Map<string, Entry<unknown>[]>();
  private current = new Map<string, Entry<unknown>[]>();

  start(): void {
    this.earlier = this.current;
    this.current = new Map();
  }

  /** What `make` gives for a region. An earlier result shares its sites with the region that it came from, and they are moved. */
  of<Result>(region: Region, make: (region: Region) => Result): Result {
    const described = describe(region);
    const [key, { sites }] = [make.name + described.key, described];
    const taken = this.current.get(key) ?? [];
    const isHere = (it: Entry<unknown>): boolean =>
      it.sites.every(({ line, column }, n) => line === sites[n]!.line && column === sites[n]!.column);
    let entry = taken.find(isHere);
    if (!entry) {
      entry = this.earlier.get(key)?.shift() ?? { sites, result: make(region) };
      entry.sites.forEach((site, n) => Object.assign(site, sites[n]));
      this.current.set(key, [...taken, entry]);
    }
    return entry.result as Result;
  }
}
