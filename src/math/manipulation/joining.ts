import { axisOf } from "../../dynamic/arguments.js";
import type {
  Axis,
  AxisOption,
  Checked,
  ElementIn,
  ListMistake,
  Plus1,
  RankOf,
  Seen,
  Unless,
} from "../../dynamic/operand-types.js";
import { create, part, replaced, withAxis, without } from "../../dynamic/results.js";
import { copy } from "../../runtime/bulk.js";
import { invalidArgument, RankwiseRangeError, show } from "../../runtime/errors.js";
import { sameList } from "../../runtime/layout.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView, type View } from "../../runtime/view.js";
import { axisOptions, checkResult } from "../options.js";
import { promote } from "../promotion.js";
import type { Result } from "../result.js";

/** Only a tuple tells its first view from the others. Of a mere list, `T` and `N` are already those of every view. */
type Others<Views, T, N extends number> = Unless<
  Views extends readonly [unknown, ...unknown[]] ? readonly Seen<T, N>[] : never,
  unknown
>;

/** Views that all have the rank and the type of element of the first. */
type Alike<Views extends readonly unknown[], T, N extends number> = Checked<
  Views,
  { readonly 0?: Seen<T, N> } & Others<Views, T, N>,
  | ListMistake<readonly AnyView<T>[], Views>
  | (RankOf<Views[number]> extends N ? never : `all the arrays must have the rank of the first, which is ${N}`),
  T
>;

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

export function join(views: readonly View[], axis: number): View {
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
 * @throws RangeError if the shapes differ on another axis; TypeError for an empty list.
 * @example
 * concat([arange(2), arange(1)]).toNested(); // [0, 1, 0]
 */
export function concat<
  const Views extends readonly AnyView[],
  const Given extends Axis<Views[0]> = number,
  T = ElementIn<Views[0]>,
  N extends number = RankOf<Views[0]>,
>(views: Alike<Views, T, N>, options?: AxisOption<Given, N>): Result<AnyView<T>, "concat", Views[0], Views>;
export function concat(list: unknown, options?: { axis?: unknown }): unknown {
  const views = viewsOf(list);
  const axis = axisOf(views[0], axisOptions(options).axis ?? 0);
  checkShapes("concat", views, [axis]);
  checkResult(options, promote(views));
  return join(views, axis);
}

/**
 * A new array of views of one shape, side by side along a new axis, by default the first.
 * @throws RangeError if the shapes differ; TypeError for an empty list.
 * @example
 * stack([arange(2), arange(2)], { axis: 1 }).toNested(); // [[0, 0], [1, 1]]
 */
export function stack<
  const Views extends readonly AnyView[],
  Given extends number = number,
  T = ElementIn<Views[0]>,
  N extends number = RankOf<Views[0]>,
>(views: Alike<Views, T, N>, options?: AxisOption<Given, Plus1<N>>): Result<AnyView<T>, "stack", Views[0], Views>;
export function stack(list: unknown, options?: { axis?: unknown }): unknown {
  const views = viewsOf(list);
  const { axis = 0 } = axisOptions(options);
  checkShapes("stack", views, []);
  checkResult(options, promote(views));
  const raised = views.map((view) => withAxis(view, axis));
  return join(raised, axisOf(raised[0]!, axis));
}
