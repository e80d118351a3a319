import { dtypes, type AnyStorage, type Dtype } from "./dtype.js";
import { RankwiseTypeError, show } from "./errors.js";
import { product } from "./integer.js";
import { checkBases, denseLayout, orderOf, type Domain, type Layout, type Order } from "./layout.js";
import { allocate, type Allocator } from "./memory/allocator.js";
import { optionsReader } from "./options.js";
import type { View } from "./view.js";

/** The generated class of one rank and dtype. Its constructor checks nothing and copies the lists. */
export interface ViewClass<S = never> {
  new (
    storage: S,
    offset: number,
    shape: readonly number[],
    strides: readonly number[],
    bases: readonly number[],
    order?: Order,
  ): View;
  readonly prototype: View;
}

/** The generated classes of one rank, by dtype. */
export type Family = {
  readonly rank: number;
  /** The families that were generated with it, by rank. */ readonly ranks: Family[];
} & { readonly [D in Dtype]?: ViewClass };

/** The families that are loaded, from the package and from any generated output. */
export const families: Family[] = [];

/** The family's class for a user's dtype. */
export function classOf(family: Family, dtype: unknown): ViewClass {
  const known = dtypes.includes(dtype as Dtype);
  if (known && family[dtype as Dtype]) return family[dtype as Dtype]!;
  throw new RankwiseTypeError(
    "UNSUPPORTED_DTYPE",
    `dtype ${show(dtype)} is not one of ${dtypes.filter((name) => family[name]).join(", ")}${known ? `; add it to "dtypes" and generate again` : ""}`,
  );
}

/** A view of existing storage; with an `order`, an array. */
export function place(
  Class: ViewClass,
  storage: AnyStorage,
  layout: Layout,
  bases: readonly number[],
  order?: Order,
): View {
  checkBases(bases, layout.strides);
  return new Class(storage as never, layout.offset, layout.shape, layout.strides, bases, order);
}

/** What users may choose about a new array. */
export interface NewOptions {
  readonly dtype?: Dtype | undefined;
  readonly order?: unknown;
  readonly allocator?: Allocator | undefined;
}

export const newOptionsOf = /* @__PURE__ */ optionsReader(
  ["dtype", "order", "allocator"],
  {
    datatype: "dtype",
    memoryformat: "order",
  },
  [],
  true,
);

/** A new dense array. Everything is checked before the allocator is asked, since an arena takes nothing back. */
export function blank(Class: ViewClass, { shape, bases }: Domain, order: unknown, allocator?: Allocator): View {
  const checkedOrder = orderOf(shape.length, order);
  const layout = denseLayout(shape, checkedOrder);
  checkBases(bases, layout.strides);
  const storage = allocate(Class.prototype.dtype, product(shape), allocator);
  return new Class(storage as never, layout.offset, shape, layout.strides, bases, checkedOrder);
}
