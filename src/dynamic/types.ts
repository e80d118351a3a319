// The types of arrays whose rank is a type parameter.

import type * as arrays from "../../generated/index.js";
import type { AnyStorage } from "../runtime/dtype.js";
import type { AnyView, AxisOf } from "../runtime/types.js";

// prettier-ignore
export interface ByRank<T, S extends AnyStorage> {
  array: [T, arrays.Array1D<T, S>, arrays.Array2D<T, S>, arrays.Array3D<T, S>, arrays.Array4D<T, S>,
    arrays.Array5D<T, S>, arrays.Array6D<T, S>, arrays.Array7D<T, S>, arrays.Array8D<T, S>];
  view: [T, arrays.View1D<T, S>, arrays.View2D<T, S>, arrays.View3D<T, S>, arrays.View4D<T, S>,
    arrays.View5D<T, S>, arrays.View6D<T, S>, arrays.View7D<T, S>, arrays.View8D<T, S>];
  readonly: [T, arrays.ReadonlyView1D<T, S>, arrays.ReadonlyView2D<T, S>, arrays.ReadonlyView3D<T, S>, arrays.ReadonlyView4D<T, S>,
    arrays.ReadonlyView5D<T, S>, arrays.ReadonlyView6D<T, S>, arrays.ReadonlyView7D<T, S>, arrays.ReadonlyView8D<T, S>];
}

/** The type of a kind and rank; at rank 0, the element. The package has no types above rank 8. */
export type OfRank<Kind extends "array" | "view" | "readonly", N extends number, T, S> =
  N extends AxisOf<9>
    ? ByRank<T, Extract<S, AnyStorage>>[Kind][N]
    : AnyView<T, Extract<S, AnyStorage>> & { readonly rank: N };
