// The types of arrays whose rank is a type parameter.

import type * as arrays from "../../generated/index.js";
import type { AnyStorage } from "../runtime/dtype.js";
import type { AnyView } from "../runtime/types.js";

// prettier-ignore
export interface ByRank<T, S extends AnyStorage> {
  array: [T, arrays.Array1D<T, S>, arrays.Array2D<T, S>, arrays.Array3D<T, S>, arrays.Array4D<T, S>,
    arrays.Array5D<T, S>, arrays.Array6D<T, S>, arrays.Array7D<T, S>, arrays.Array8D<T, S>];
  view: [T, arrays.View1D<T, S>, arrays.View2D<T, S>, arrays.View3D<T, S>, arrays.View4D<T, S>,
    arrays.View5D<T, S>, arrays.View6D<T, S>, arrays.View7D<T, S>, arrays.View8D<T, S>];
  readonly: [T, arrays.ReadonlyView1D<T, S>, arrays.ReadonlyView2D<T, S>, arrays.ReadonlyView3D<T, S>, arrays.ReadonlyView4D<T, S>,
    arrays.ReadonlyView5D<T, S>, arrays.ReadonlyView6D<T, S>, arrays.ReadonlyView7D<T, S>, arrays.ReadonlyView8D<T, S>];
}

type Ranks<Kind extends keyof ByRank<0, never>, T, S> = ByRank<T, Extract<S, AnyStorage>>[Kind];

/**
 * The type of a kind and rank; at rank 0, the element. The package has no types above rank 8. It does not index by `N`,
 * for which a comparison in generic code would intersect the types of all ranks, and take half a minute.
 */
// prettier-ignore
export type OfRank<Kind extends "array" | "view" | "readonly", N extends number, T, S> =
  N extends 0 ? Ranks<Kind, T, S>[0] :
  N extends 1 ? Ranks<Kind, T, S>[1] :
  N extends 2 ? Ranks<Kind, T, S>[2] :
  N extends 3 ? Ranks<Kind, T, S>[3] :
  N extends 4 ? Ranks<Kind, T, S>[4] :
  N extends 5 ? Ranks<Kind, T, S>[5] :
  N extends 6 ? Ranks<Kind, T, S>[6] :
  N extends 7 ? Ranks<Kind, T, S>[7] :
  N extends 8 ? Ranks<Kind, T, S>[8] :
  AnyView<T, Extract<S, AnyStorage>> & { readonly rank: N };
