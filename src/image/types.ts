// The types that the functions share.

import type { Solid } from "../runtime/option-types.js";
import type {
  Arrayed,
  DtypeIn,
  FloatOf,
  ItemIn,
  Lifted,
  List,
  Made,
  NoArray,
  PerAxis,
  Seen,
  Typed,
} from "../dynamic/operand-types.js";
import type { OverflowOption } from "../dynamic/overflow.js";
import type { NumberDtype } from "../runtime/dtype.js";
import type { Mode } from "./borders.js";

/** Numbers or booleans. */
export type Pixels = Arrayed<number> | Arrayed<boolean>;

/** One value for all axes, or one for each. */
export type Each<N extends number> = number | PerAxis<number, NoInfer<N>>;

/** A small array of the rank `N`. */
export type Mask<T, N extends number> = Seen<T, NoInfer<N>> | List<T>;

/** A new array like `A`, in the dtype `D` if that is given. */
export type Filtered<A, N extends number, D = undefined> =
  Solid<D> extends infer Given
    ? Given extends NumberDtype
      ? Made<N, number, Given>
      : Made<N, ItemIn<A>, Typed<DtypeIn<Lifted<A>>, ItemIn<A>>>
    : never;

/** The same for a derivative, which is a float unless `D` is given. */
export type Derived<A, N extends number, D> = Made<N, number, D extends undefined ? FloatOf<A> : D>;

/** What lies beyond the ends. */
export interface BorderOptions extends NoArray {
  /** For `a b c`, what comes before is `c b a` in `"reflect"`, `c b` in `"mirror"`, `a a` in `"nearest"`, `b c` in `"wrap"`, and `value` in `"constant"`. */
  readonly mode?: Mode | undefined;
  /** The constant, by default 0. */
  readonly value?: number | boolean | undefined;
}

/** The choice of the result's dtype. */
export interface DtypeOption<D> {
  /** The default is the operand's, but float64 for a derivative of integers. Results are rounded to an integer dtype. */
  readonly dtype?: D;
  /** For a result that its integer dtype cannot hold, `"saturate"`, the default, keeps the nearest value, and `"wrap"` the low bits. */
  readonly overflow?: OverflowOption["overflow"];
}

/** Where a window lies. */
export interface OriginOption<N extends number> {
  /** How far after the window's middle the element itself is. The default is 0. */
  readonly origin?: Each<N> | undefined;
}

/** The neighbours of an element: a box, or any shape. */
export interface WindowOptions<N extends number> extends OriginOption<N> {
  /** The extents of a box. */
  readonly size?: Each<N> | undefined;
  /** Is true, or not 0, for the neighbours that count. */
  readonly footprint?: Mask<number | boolean, N> | undefined;
}
