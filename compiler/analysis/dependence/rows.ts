// Which rows of its arrays one iteration of a loop touches.

import type { Expression, For, Memory, Variable } from "../../ir/nodes.js";
import { factorOf, fixed, integerOf, minus, plus, replaced, type Form } from "../affine.js";
import { declaredIn, sourcesOf } from "../effects.js";
import { variablesIn } from "./inequalities.js";
import type { Access, Nests } from "./nests.js";

/** From `first` to `halo` past it. */
export interface Rows {
  readonly first: Form;
  readonly halo: number;
}

/** The most rows that an array may advance in one iteration, and that may lie between those of one. */
const MAX_STRIDE = 8;
const MAX_HALO = 64;

export class RowFinder {
  private readonly nests: Nests;
  private readonly captured: ReadonlySet<Variable>;
  private readonly sources: ReadonlyMap<Variable, readonly Expression[]>;

  constructor(nests: Nests) {
    [this.nests, this.captured] = [nests, declaredIn(nests.region.entry)];
    this.sources = sourcesOf({ ...nests.region, entry: nests.region.entry.filter(({ kind }) => kind === "assign") });
  }

  /** The index of an access on the first axis of a captured array. A view that the region makes has none. */
  rowOf({ place, origins }: Access): Form | undefined {
    const { offset, axes } = this.nests.subscriptsOf(place.position) ?? {};
    if (!axes || [offset, ...axes.keys()].some((it) => it && !this.rootsOf(it))) return undefined;
    const isFirst = (root: Variable): boolean => origins.some(({ stride }: Memory) => stride === root);
    const strides = [...axes.keys()].filter((it) => it && this.rootsOf(it)!.some(isFirst));
    if (strides.length > 1 || strides.some((it) => !this.rootsOf(it!)!.every(isFirst))) return undefined;
    const hasRows = origins.some(({ stride }) => stride?.role === "stride");
    return strides.length > 0 || !hasRows ? axes.get(strides[0]) : undefined;
  }

  /** The rows of all these accesses, if they move evenly with the counter, and stay near each other. */
  rowsOf(accesses: readonly Access[], loop: For): Rows | undefined {
    const ends = accesses.flatMap((it) => this.endsOf(it, loop) ?? [fixed(NaN)]);
    const [own, one] = [declaredIn(loop.body), ends[0]!];
    const gaps = ends.map((it) => minus(it, one)).map((gap) => (variablesIn(gap).length === 0 ? gap.constant : NaN));
    const [halo, stride] = [Math.max(...gaps) - Math.min(...gaps), Math.abs(factorOf(one, loop.counter))];
    const isPlain = variablesIn(one).every((it) => it.type === "int" && !own.has(it));
    return isPlain && stride > 0 && stride <= MAX_STRIDE && halo <= MAX_HALO
      ? { first: plus(one, Math.min(...gaps)), halo }
      : undefined;
  }

  /** The least and the greatest row of an access, in one iteration of `loop`. */
  private endsOf(access: Access, loop: For): Form[] | undefined {
    const row = this.rowOf(access);
    const inner = access.loops.slice(access.loops.indexOf(loop) + 1).filter((it) => it.kind === "for");
    const at = (form: Form, { counter, start, end }: For, side: number): Form => {
      const [from, to] = [integerOf(start), integerOf(end)];
      if (from === undefined || to === undefined) return form;
      const value = side * factorOf(form, counter) > 0 ? Math.max(from, to) : Math.min(from, to);
      return replaced(form, counter, fixed(value));
    };
    return row && [-1, 1].map((side) => inner.reduce((form, it) => at(form, it, side), row));
  }

  /** The captured variables of which a variable is always a copy. */
  private rootsOf(variable: Variable): Variable[] | undefined {
    const reached = new Set<Expression>([variable]);
    for (const it of reached) {
      if (it.kind !== "variable") return undefined;
      for (const source of this.sources.get(it) ?? []) reached.add(source);
    }
    return ([...reached] as Variable[]).filter((it) => this.captured.has(it) && !it.isMutable);
  }
}
