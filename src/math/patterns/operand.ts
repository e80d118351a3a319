// The first argument of a pattern of einops: a view, or a list of views that stands for their stack.

import { create, asStrided } from "../../dynamic/results.js";
import { copy } from "../../runtime/bulk.js";
import type { Dtype } from "../../runtime/dtype.js";
import { invalidArgument, show } from "../../runtime/errors.js";
import { product } from "../../runtime/integer.js";
import { denseLayout, sameList, type Domain } from "../../runtime/layout.js";
import { checkView, type View } from "../../runtime/view.js";
import { promote } from "../promotion.js";
import { wrongExtent } from "./mistakes.js";

export interface Operand extends Domain {
  readonly strides: readonly number[];
  readonly dtype: Dtype;
  readonly isList: boolean;
  /** The view whose classes the result uses. */
  readonly like: View;
  /** A view that starts at the first element. A list is stacked only now, once the call is known to be right. */
  source(): View;
}

function stacked(list: readonly unknown[]): Operand {
  const [like] = list;
  if (list.length === 0) throw invalidArgument("a list of one array or more", list);
  checkView(like);
  const views = Array.from(list, (view, n) => {
    checkView(view, like.rank);
    if (sameList(view.shape, like.shape)) return view;
    throw wrongExtent(`cannot stack shape ${show(view.shape)}, of array ${n}, with ${show(like.shape)}`);
  });
  const [dtype, shape] = [promote(views), [views.length, ...like.shape]];
  const source = (): View => {
    const all = create(like, dtype, { shape: [product(shape)], bases: [0] });
    const layout = denseLayout(like.shape, "c");
    views.forEach((view, n) => copy(asStrided(all, { ...layout, offset: n * like.size }, like.bases), view));
    return all;
  };
  return { ...denseLayout(shape, "c"), bases: [0, ...like.bases], dtype, isList: true, like, source };
}

export function operandOf(a: unknown): Operand {
  if (Array.isArray(a)) return stacked(a);
  checkView(a);
  const { shape, strides, bases, dtype } = a;
  return { shape, strides, bases, dtype, isList: false, like: a, source: () => a };
}
