import { copy } from "../runtime/bulk.js";
import { invalidArgument, optionsOf, RankwiseRangeError, show } from "../runtime/errors.js";
import { sameList } from "../runtime/layout.js";
import type { AnyView } from "../runtime/types.js";
import { checkView, type View } from "../runtime/view.js";
import { axisOf } from "./arguments.js";
import { promote } from "./promotion.js";
import { create, part, replaced, withAxis, without } from "../dynamic/results.js";
import type { Axis, AxisOption, DtypeIn, ElementIn, Made, Plus1, Promoted, RankOf } from "./types.js";

/** The dtype that a list of views combines to. */
type DtypeOfAll<Views extends readonly unknown[]> = Views extends readonly [infer Only]
  ? DtypeIn<Only>
  : Views extends readonly [infer First, ...infer Rest]
    ? Promoted<DtypeIn<First>, DtypeOfAll<Rest>>
    : Promoted<DtypeIn<Views[number]>, DtypeIn<Views[number]>>;

/** Views that all have the rank and the type of element of the first. */
type Alike<Views extends readonly unknown[]> = Views &
  readonly (AnyView<NoInfer<ElementIn<Views[0]>>> & { readonly rank: NoInfer<RankOf<Views[0]>> })[];

type Joined<Views extends readonly unknown[], N extends number> = Made<N, ElementIn<Views[number]>, DtypeOfAll<Views>>;

function viewsOf(list: unknown): [View, ...View[]] {
  if (!Array.isArray(list) || list.length === 0) throw invalidArgument("a list of one array or more", list);
  for (const view of list) checkView(view, (list[0] as View | undefined)?.rank);
  return list as [View, ...View[]];
}

function checkShapes(name: string, views: readonly View[], ignored: readonly number[]): void {
  const { shape } = views[0]!;
  const odd = views.findIndex((view) => !sameList(without(view.shape, ignored), without(shape, ignored)));
  if (odd >= 0) {
    throw new RankwiseRangeError(
      "SHAPE_MISMATCH",
      `cannot ${name} shape ${show(views[odd]!.shape)}, of array ${odd}, with ${show(shape)}`,
    );
  }
}

function join(views: readonly View[], axis: number): View {
  const first = views[0]!;
  const extent = views.reduce((sum, { shape }) => sum + shape[axis]!, 0);
  const result = create(first, promote(views), { shape: replaced(first.shape, axis, extent), bases: first.bases });
  let start = 0;
  for (const view of views) {
    copy(part(result, axis, start, view.shape[axis]!), view);
    start += view.shape[axis]!;
  }
  return result;
}

/**
 * A new array of the views end to end along an axis, by default the first, with the bases of the first view.
 * @example
 * concat([arange(2), arange(1)]).toNested(); // [0, 1, 0]
 */
export function concat<const Views extends readonly AnyView[], const Given extends Axis<Views[0]> = number>(
  views: Alike<Views>,
  options?: AxisOption<Given, RankOf<Views[0]>>,
): Joined<Views, RankOf<Views[0]>>;
export function concat(list: unknown, options?: { axis?: unknown }): unknown {
  const views = viewsOf(list);
  const axis = axisOf(views[0], optionsOf(options).axis ?? 0);
  checkShapes("concat", views, [axis]);
  return join(views, axis);
}

/**
 * A new array of views of one shape, side by side along a new axis, by default the first.
 * @example
 * stack([arange(2), arange(2)], { axis: 1 }).toNested(); // [[0, 0], [1, 1]]
 */
export function stack<const Views extends readonly AnyView[], Given extends number = number>(
  views: Alike<Views>,
  options?: AxisOption<Given, Plus1<RankOf<Views[0]>>>,
): Joined<Views, Plus1<RankOf<Views[0]>>>;
export function stack(list: unknown, options?: { axis?: unknown }): unknown {
  const views = viewsOf(list);
  const { axis = 0 } = optionsOf(options);
  checkShapes("stack", views, []);
  return join(
    views.map((view) => withAxis(view, axis)),
    axis as number,
  );
}
