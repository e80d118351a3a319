// One small class for every rank and dtype, for results whose generated class a bundle lacks. It has all the members and
// fields of those, and slower accessors.

import { loops } from "../../generated/classes/loops.js";
import { recordBuiltIn } from "../runtime/built-in.js";
import type { Loops } from "../runtime/bulk.js";
import { elementType } from "../runtime/dtype-table.js";
import { dtypes, type AnyStorage } from "../runtime/dtype.js";
import { checkFunction } from "../runtime/factories.js";
import type { Family, NewOptions, ViewClass } from "../runtime/family.js";
import { guard } from "../runtime/guard.js";
import { product, unboxed } from "../runtime/integer.js";
import type { Order } from "../runtime/layout.js";
import { isMarker, sliceMarked } from "../runtime/selectors/markers.js";
import { drop, keep, kept } from "../runtime/selectors/slice.js";
import { checkWhole } from "../runtime/storage.js";
import { View } from "../runtime/view.js";

const ranks: Family[] = [];

class Plain extends View {
  declare private lists: readonly [strides: readonly number[], bases: readonly number[]];

  constructor(
    storage: AnyStorage,
    offset: number,
    shape: readonly number[],
    strides: readonly number[],
    bases: readonly number[],
    order?: Order,
  ) {
    super();
    const own = (list: readonly number[]): number[] => list.slice(0, this.rank);
    [this.storage, this.offset, this.shape, this.order] = [storage, unboxed(offset), own(shape), order];
    this.size = unboxed(product(this.shape));
    this.origin = unboxed(own(bases).reduce((sum, base, axis) => sum - base * strides[axis]!, offset));
    this.lists = [own(strides), own(bases)];
    // Compiled loops read these.
    const fields = this as unknown as Record<string, unknown>;
    this.shape.forEach((extent, axis) => {
      [fields[`base${axis}`], fields[`stride${axis}`]] = [bases[axis], strides[axis]];
      fields[this.rank === 1 ? "extent0" : `guard${axis}`] = this.rank === 1 ? extent : guard(extent);
    });
  }

  get strides(): number[] {
    return this.lists[0].slice();
  }

  get bases(): number[] {
    return this.lists[1].slice();
  }

  get(...index: number[]): unknown {
    return this.read(this.positionOf(index));
  }

  set(...values: unknown[]): void {
    this.write(this.positionOf(values), values[this.rank]);
  }

  getUnchecked(...index: number[]): unknown {
    return this.get(...index);
  }

  setUnchecked(...values: unknown[]): void {
    this.set(...values);
  }

  sub(index: number): unknown {
    if (this.rank === 1) return this.get(index);
    const [{ shape }, [strides, bases]] = [this, this.lists];
    const offset = this.offset + this.placeOn(0, [index]) * strides[0]!;
    return this.ofRank(this.rank - 1, offset, shape.slice(1), strides.slice(1), bases.slice(1));
  }

  slice(...selectors: unknown[]): unknown {
    if (selectors.length !== this.rank || selectors.some(isMarker)) return sliceMarked(this, selectors);
    const [{ shape }, [strides, bases]] = [this, this.lists];
    let [offset, rank] = [this.offset, 0];
    selectors.forEach((it, axis) => {
      const given = [bases[axis]!, shape[axis]!, strides[axis]!] as const;
      offset += typeof it === "number" ? drop(this, axis, it, ...given) : keep(this, axis, it, ...given, rank++);
    });
    return rank === 0 ? this.read(offset) : this.ofRank(rank, offset, kept.shape, kept.strides, kept.bases);
  }

  forEach(visit: (value: unknown, ...index: number[]) => void): void {
    checkFunction(visit);
    this.walk((at, index) => visit(this.read(at), ...index));
  }

  fillWith(make: (...index: number[]) => unknown): this {
    this.walk((at, index) => this.write(at, make(...index)));
    return this;
  }

  map(convert: (value: unknown, ...index: number[]) => unknown, options?: NewOptions): View {
    checkFunction(convert);
    return this.blankLike(options).fillWith((...index) => convert(this.get(...index), ...index));
  }

  private ofRank(
    rank: number,
    offset: number,
    ...lists: [readonly number[], readonly number[], readonly number[]]
  ): View {
    return new (plainFamily(rank)[this.dtype]!)(this.storage as never, offset, ...lists);
  }

  private placeOn(axis: number, index: readonly unknown[]): number {
    const at = typeof index[axis] === "bigint" ? NaN : (index[axis] as number) - this.lists[1][axis]!;
    if (at >>> 0 === at && at < this.shape[axis]!) return at;
    throw this.outside(...index.slice(0, this.rank));
  }

  private positionOf(index: readonly unknown[]): number {
    let at = this.offset;
    for (let axis = 0; axis < this.rank; axis++) at += this.placeOn(axis, index) * this.lists[0][axis]!;
    return at;
  }

  private write(at: number, value: unknown): void {
    (this.storage as unknown[])[at] = this.dtype === "bool" ? Number(Boolean(value)) : value;
  }

  private walk(visit: (at: number, index: readonly number[]) => void): void {
    checkWhole(this);
    const [{ shape, rank }, [strides, bases], index] = [this, this.lists, this.bases];
    const along = (axis: number, start: number): void => {
      for (let n = 0, at = start; n < shape[axis]!; n++, at += strides[axis]!) {
        index[axis] = bases[axis]! + n;
        if (axis === rank - 1) visit(at, index);
        else along(axis + 1, at);
      }
    };
    if (this.size > 0) along(0, this.offset);
  }
}

export function plainFamily(rank: number): Family {
  if (ranks[rank]) return ranks[rank];
  if (ranks.length === 0) recordBuiltIn(Plain.prototype);
  // Its `ranks` stay empty, so that results get generated classes wherever there are any.
  const family: Record<string, unknown> = { rank, ranks: [] };
  for (const dtype of dtypes) {
    const Class: ViewClass = (family[dtype] = class extends Plain {});
    const own = loops[dtype] as Loops<AnyStorage, unknown>;
    // A field that no prototype has would be stored through the Proxy for brackets.
    const members = {
      rank,
      dtype,
      family,
      loops: own,
      holdsNumbers: elementType(dtype) === "number",
      lists: undefined,
    };
    Object.assign(Class.prototype, members);
    recordBuiltIn(Class.prototype);
  }
  return (ranks[rank] = family as Family);
}
