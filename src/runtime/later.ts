// Views that earlier releases generated must stay assignable to today's types, so a member that came later cannot be
// required. They all have it at run time, from `View`, so it must not read as `undefined` either.

type Boxed<Members> = { [Key in keyof Members]: [Members[Key]] };

/**
 * Members that are optional to a check of assignability, and always there to a reader. Each is given as an optional
 * tuple of one. Inferring through a mapped type is the one way to keep the `?` without the `undefined`.
 * `| object` ends the check before it looks into the members, which may name the very type that extends this.
 */
export type Later<Given> = Given extends Boxed<infer Members> | object
  ? [keyof Members] extends [never]
    ? object
    : Members
  : never;

type Helpers<T> = Omit<IteratorObject<T, undefined, unknown>, keyof IterableIterator<unknown>>;

/** An iterator with `map`, `filter` and the other helpers, as far as the project's `lib` has them. */
export interface Values<T> extends IterableIterator<T>, Later<Partial<Boxed<Helpers<T>>>> {}
