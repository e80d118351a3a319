import { recordBuiltIn } from "./built-in.js";
import { checkConvertible, copy, fill, type Loops } from "./bulk.js";
import { markComparedByContent } from "./by-content.js";
import { ascending, compareViews } from "./compare.js";
import { elementType } from "./dtype-table.js";
import { checkValue, type AnyStorage, type Dtype } from "./dtype.js";
import { checkCount, invalidArgument, listOf, OWN, RankwiseRangeError, RankwiseTypeError, show } from "./errors.js";
import {
  blank,
  classOf,
  families,
  newOptionsOf,
  place,
  type Family,
  type NewOptions,
  type ViewClass,
} from "./family.js";
import { product, unboxed } from "./integer.js";
import { jsonOf } from "./json.js";
import { denseLayout, domainOf, integersOf, isPermutation, itemsOf, sameList, type Order } from "./layout.js";
import { allocatorLike } from "./memory/allocator.js";
import { checkFixed, optionsReader } from "./options.js";
import { print } from "./print.js";
import { Chain } from "./selectors/chain.js";
import { catchBrackets, INSPECT } from "./selectors/key.js";
import { range, type Range } from "./selectors/range.js";
import { indexError, isInside, zeros } from "./selectors/slice.js";
import { checkWhole } from "./storage.js";
import { mayOverlap } from "./traversal.js";

/** V8 cannot grow a plain array much past this length, and may end the process if it is made to. */
const MAX_LIST = 112e6;

const resizeOptionsOf = /* @__PURE__ */ optionsReader(["fill"], { fillvalue: "fill", value: "fill" });

function checkListLength(method: string, length: number): void {
  if (length > MAX_LIST)
    throw new RankwiseRangeError("TOO_LARGE", `${method} makes lists of up to ${MAX_LIST} elements, got ${length}`);
}

/**
 * The members that are the same at every rank and dtype. The generated subclasses add the rest.
 * Arrays, views and read-only views are one class, so that a user's loop meets a single `get`.
 * The public types, with their documentation, are the generated interfaces.
 */
export abstract class View<T = unknown, S extends AnyStorage = AnyStorage> {
  // On each subclass's prototype.
  declare readonly rank: number;
  declare readonly dtype: Dtype;
  declare readonly family: Family;
  declare readonly loops: Loops<AnyStorage, unknown>;
  declare readonly holdsNumbers: boolean;
  declare readonly builtIn: Readonly<Record<string, unknown>>;

  // Set by each subclass's constructor. Native class fields would slow the accessors.
  declare storage: S;
  declare offset: number;
  declare origin: number;
  declare shape: readonly number[];
  declare size: number;
  /** Only an array has an order. */
  declare order: Order | undefined;

  abstract get strides(): readonly number[];
  abstract get bases(): readonly number[];
  abstract get(...index: number[]): T;
  abstract set(...indexAndValue: unknown[]): void;
  abstract slice(...selectors: unknown[]): unknown;
  /** What `view[index]` gives: the subarray, or at rank 1 the element. */
  abstract sub(index: number): unknown;
  /** Stores `make(...index)` in each element, in index order. */
  abstract fillWith(make: (...index: number[]) => T): this;

  [OWN](): void {}

  get data(): S | undefined {
    return this.order && this.storage;
  }

  get extents(): Range[] {
    return this.bases.map((base, axis) => range(base, base + this.shape[axis]!));
  }

  at(index: unknown): T {
    return this.get(...(listOf(this.rank, "indices", index) as number[]));
  }

  setAt(index: unknown, value: T): void {
    this.set(...(listOf(this.rank, "indices", index) as number[]), value);
  }

  contains(...index: unknown[]): boolean {
    return index.length === this.rank && firstOutside(this, index) < 0;
  }

  transpose(...axes: unknown[]): View {
    if (axes.length === 0) axes = this.shape.map((_, axis) => this.rank - 1 - axis);
    checkCount(this.rank, "axes", axes.length);
    if (!isPermutation(axes)) {
      throw new RankwiseRangeError("INVALID_AXIS", `axes ${show(axes)} must name each of 0 to ${this.rank - 1} once`);
    }
    const order = axes;
    const pick = (list: readonly number[]): number[] => order.map((axis) => list[axis]!);
    return this.rearranged(this.offset, pick(this.shape), pick(this.strides), pick(this.bases));
  }

  flip(axis: number): View {
    checkAxis(this, axis);
    const strides = this.strides.slice();
    const offset = this.offset + (this.size && strides[axis]! * (this.shape[axis]! - 1));
    strides[axis] = 0 - strides[axis]!;
    return this.rearranged(offset, this.shape, strides, this.bases);
  }

  asReadonly(): this {
    return this;
  }

  reindex(bases: unknown): View {
    return place(
      this.classFor(this.dtype),
      this.storage,
      this,
      integersOf(this.rank, "bases", typeof bases === "number" ? this.shape.map(() => bases) : bases),
      this.order,
    );
  }

  reshape(extents: unknown): View {
    const order = ownOrder(this, "reshape");
    const { shape } = domainOf(this.rank, integersOf(this.rank, "extents", itemsOf(extents)));
    checkLength(shape, this.size);
    return place(this.classFor(this.dtype), this.storage, denseLayout(shape, order), this.bases, order);
  }

  resize(extents: unknown, options?: { fill?: unknown }): View {
    const order = ownOrder(this, "resize");
    const domain = domainOf(this.rank, extents, this.bases);
    const given = resizeOptionsOf(options);
    checkWhole(this);
    const generic = this.dtype === "generic";
    const fills = generic ? "fill" in given : given.fill !== undefined;
    if (fills) checkValue(this.dtype, given.fill);
    else if (generic) throw new RankwiseTypeError("UNSUPPORTED_DTYPE", "dtype generic has no zero: give resize a fill");
    const result = blank(this.classFor(this.dtype), domain, order, allocatorLike(this.storage));
    if (fills) fill(result, given.fill);
    const common = this.shape.map((extent, axis) => unboxed(Math.min(extent, domain.shape[axis]!)));
    const corner = (view: View): View => view.rearranged(view.offset, common, view.strides, view.bases);
    copy(corner(result), corner(this));
    return result;
  }

  assign(source: unknown): this {
    checkView(source);
    const { shape, rank } = this;
    const added = rank - source.rank;
    if (added < 0) checkView(source, rank);
    if (source.shape.some((extent, axis) => extent !== 1 && extent !== shape[axis + added])) {
      throw new RankwiseRangeError("SHAPE_MISMATCH", `cannot assign shape ${show(source.shape)} to ${show(shape)}`);
    }
    checkConvertible(source, this.dtype);
    copy(this, mayOverlap(this, source) ? source.clone() : source);
    return this;
  }

  fill(value: unknown): this {
    fill(this, value);
    return this;
  }

  clone(options?: NewOptions): View {
    const { dtype, order = this.order, allocator = allocatorLike(this.storage) } = newOptionsOf(options);
    checkFixed("dtype", dtype, this.dtype, "convert with from");
    checkWhole(this);
    const result = blank(this.classFor(this.dtype), this, order, allocator);
    copy(result, this);
    return result;
  }

  equals(other: unknown): boolean {
    checkView(other);
    return sameList(this.shape, other.shape) && compareViews(this, other, (a, b) => Number(a !== b)) === 0;
  }

  compare(other: unknown): number {
    checkView(other, this.rank);
    return compareViews(this, other, ascending);
  }

  *[Symbol.iterator](): Generator<unknown, void> {
    checkWhole(this);
    const base = this.bases[0]!;
    for (let i = 0; i < this.shape[0]!; i++) yield this.sub(base + i);
  }

  values(): Generator<T, void> {
    return walk(this, (_index, value) => value);
  }

  entries(): Generator<[number[], T], void> {
    return walk(this, (index, value) => [index.slice(), value]);
  }

  toNested(): unknown {
    checkListLength("toNested", Math.max(...this.shape));
    const values = this.values();
    const nest = (axis: number): unknown =>
      axis === this.rank ? values.next().value : Array.from({ length: this.shape[axis]! }, () => nest(axis + 1));
    return nest(0);
  }

  toJSON(): object {
    checkListLength("toJSON", this.size);
    const elements = jsonOf(this.values(), this.dtype === "generic");
    return { dtype: this.dtype, shape: this.shape.slice(), bases: this.bases, ...elements };
  }

  toString(): string {
    return print(this);
  }

  [INSPECT](): string {
    return this.toString();
  }

  // The rest serves the generated subclasses and the package's functions, and is in no public type.

  /** The element at a position in storage. */
  read(position: number): T {
    return (this.dtype === "bool" ? this.storage[position] !== 0 : this.storage[position]) as T;
  }

  /** What printing calls this view. */
  title(): string {
    return `${this.order ? "Array" : "View"}${this.rank}D`;
  }

  /** What messages call an axis. */
  axisName(axis: number): string {
    return String(axis);
  }

  /** The error for the first bad part of an index. */
  outside(...index: unknown[]): Error {
    const axis = Math.max(0, firstOutside(this, index));
    return indexError(this, axis, index[axis]);
  }

  /**
   * The same at rank 3, from the two values that its accessors have room to pass: how far past their
   * bases the index on axis 1 is, once axis 0 is accepted, and the last index tried on another axis.
   */
  outsideAt(outer: number, middle: number | undefined): Error {
    const axis = middle === undefined ? 0 : isInside(middle, 0, this.shape[1]!) ? 2 : 1;
    const index = (axis === 1 ? middle! : outer) + this.bases[axis]!;
    return indexError(this, axis, index, Number.isNaN(index) ? "NaN or undefined" : undefined);
  }

  /** A new array with these indices, for `map` to fill. */
  blankLike(options: NewOptions | undefined): View {
    const { dtype = "float64", order, allocator } = newOptionsOf(options);
    checkWhole(this);
    return blank(this.classFor(dtype), this, order, allocator);
  }

  /** A view of the same storage and rank. The caller makes sure that it stays inside. */
  rearranged(offset: number, shape: readonly number[], strides: readonly number[], bases: readonly number[]): View {
    return new (this.classFor(this.dtype))(this.storage as never, offset, shape, strides, bases);
  }

  private classFor(dtype: unknown): ViewClass {
    return dtype === this.dtype ? this.family[this.dtype]! : classOf(this.family, dtype);
  }
}

/** Makes each class of a rank a {@link View}, and tells it its rank, dtype, inner loops and siblings. */
export function defineFamily<Classes extends Omit<Family, "rank" | "ranks">>(
  rank: number,
  loops: { readonly [D in keyof Classes]: object },
  classes: Classes,
  lower?: Family,
): Classes & Pick<Family, "rank" | "ranks"> {
  const family = { ...classes, rank, ranks: lower?.ranks ?? [] };
  families.push((family.ranks[rank] = family));
  for (const dtype of Object.keys(classes) as Dtype[]) {
    const members = { rank, dtype, family, loops: loops[dtype], holdsNumbers: elementType(dtype) === "number" };
    Object.setPrototypeOf(Object.assign(classes[dtype]!.prototype, members), View.prototype);
    recordBuiltIn(classes[dtype]!.prototype);
  }
  return family;
}

function* walk<T, Item>(view: View<T>, item: (index: number[], value: T) => Item): Generator<Item, void> {
  checkWhole(view);
  const { shape, strides, bases } = view;
  const index = bases.slice();
  for (let left = view.size, at = view.offset; left > 0; left--) {
    yield item(index, view.read(at));
    for (let axis = view.rank - 1; axis >= 0; axis--) {
      at += strides[axis]!;
      if (++index[axis]! < bases[axis]! + shape[axis]!) break;
      at -= strides[axis]! * shape[axis]!;
      index[axis] = bases[axis]!;
    }
  }
}

function firstOutside({ bases, shape }: View, index: readonly unknown[]): number {
  return bases.findIndex((base, axis) => !isInside(index[axis], base, shape[axis]!));
}

function ownOrder({ order }: View, method: string): Order {
  if (order) return order;
  throw new RankwiseTypeError("INVALID_ARGUMENT", `${method} needs an array, got a view: clone it first`);
}

/** What `instanceof MultiArray` asks. */
export const anyRank: object = { [Symbol.hasInstance]: (value: unknown) => value instanceof View };

/** Checks that `value` is an array or a view with all its elements, and of this rank if one is given. */
export function checkView(value: unknown, rank?: number): asserts value is View {
  if (!(value instanceof View)) throw invalidArgument("an array or a view", value);
  if (rank !== undefined && value.rank !== rank) {
    throw new RankwiseTypeError("RANK_MISMATCH", `expected rank ${rank}, got rank ${value.rank}`);
  }
  checkWhole(value as View);
}

/** Checks that a view has this axis. */
export function checkAxis({ rank }: View, axis: unknown): asserts axis is number {
  if (!isInside(axis, 0, rank)) {
    throw new RankwiseRangeError("INVALID_AXIS", `axis ${show(axis)} is not one of 0 to ${rank - 1}`);
  }
}

/** Checks that a shape has exactly `length` elements. */
export function checkLength(shape: readonly number[], length: number | "more"): void {
  if (product(shape) !== length) {
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `shape ${show(shape)} needs ${product(shape)} elements, got ${length}`,
    );
  }
}

catchBrackets<View>(
  View.prototype,
  [
    "storage",
    "offset",
    "origin",
    "shape",
    "size",
    "order",
    "extent0",
    ...zeros().flatMap((_, axis) => [`stride${axis}`, `base${axis}`, `guard${axis}`]),
  ],
  (view, key) => {
    if (typeof key === "number" || key === undefined) return view.sub(key!);
    if (key instanceof Chain && key.kind === "indices") return view.slice(...key.items);
    throw new RankwiseTypeError(
      "INVALID_ARGUMENT",
      "brackets take one index or indices[…]: use get or slice, compress for a mask, or take for a list",
    );
  },
  (view, key, value) => {
    // The right-hand side can run between the parking of a key and its lookup, so a slice is refused.
    if (view.rank > 1 || (typeof key !== "number" && key !== undefined)) {
      throw new RankwiseTypeError(
        "INVALID_ARGUMENT",
        "only a[i] at rank 1 can be assigned: use set, fill, assign or putMask",
      );
    }
    view.set(key, value);
  },
);

markComparedByContent(View.prototype);
recordBuiltIn(View.prototype);
