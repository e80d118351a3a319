// What the compiler needs for both kinds of pattern.

import type { Tuple } from "../../runtime/types.js";

/** Whether some of a pattern's text is not known: it is a `string`, or a template with a hole. */
export type IsOpen<P extends string> = Record<never, 0> extends Record<P, 0> ? true : false;

/** `Mistake`, or if there is none, `Otherwise`. */
export type Unless<Mistake, Otherwise> = [Mistake] extends [never] ? Otherwise : Mistake;

/** One item for each axis that rank `N` has beyond those of `Fixed`, or `never` if it has fewer. */
export type Beyond<N extends number, Fixed extends 0[]> =
  Tuple<0, N> extends readonly [...Fixed, ...infer Rest extends 0[]] ? Rest : never;
