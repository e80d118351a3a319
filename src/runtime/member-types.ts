// Members that every view has from `View`, and whose types follow from `this`. later.ts says why they are boxed.

import type { Later } from "./later.js";

/** What an index of a view is as a list: a tuple of its rank, where that is known. */
interface Indexed<T, Index> {
  readonly bases: Index;
  values(): Iterable<T>;
}

export type Reading = Later<{
  /**
   * The element at an index that is held in a tuple.
   * @throws RangeError if an index is outside its axis; TypeError if there is not one for each axis.
   * @example
   * a.at(a.bases); // the first element
   */
  readonly at?: [<T, Index>(this: Indexed<T, Index>, index: NoInfer<Index>) => T];
}>;

export type Writing = Later<{
  /**
   * Stores a value at an index that is held in a tuple.
   * @throws RangeError if an index is outside its axis; TypeError if there is not one for each axis.
   * @example
   * a.setAt(a.bases, 1);
   */
  readonly setAt?: [<T, Index>(this: Indexed<T, Index>, index: NoInfer<Index>, value: NoInfer<T>) => void];
}>;
