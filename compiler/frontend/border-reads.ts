// `getWrapped` and `getClamped` of rankwise/image, as the arithmetic of src/image/reads.ts, which `partition` then splits off.

import type { ts } from "ts-morph";
import { op } from "../ir/build.js";
import type { Expression } from "../ir/nodes.js";
import type { Lowering } from "./lowering.js";
import { viewMethod, type Callback } from "./methods.js";
import { libraryValue } from "./ranges.js";
import { realise } from "./slots.js";
import { isScalar } from "./values.js";

const PLACES: Record<string, (cx: Lowering, step: Expression, extent: Expression) => Expression> = {
  getWrapped: (cx, step, extent) => cx.op("rem", cx.op("add", cx.op("rem", step, extent), extent), extent),
  getClamped: (cx, step, extent) => cx.op("min", cx.op("max", step, 0), cx.op("sub", extent, 1)),
};

/** A way to call the function that a name stands for, if it is one of these. */
export function borderReadOf(cx: Lowering, node: ts.Expression, site: ts.Node): Callback | undefined {
  for (const [name, place] of Object.entries(PLACES)) {
    const callee = libraryValue(cx, node, name, /image\/reads(\.d)?\.ts$/);
    if (!callee) continue;
    return (values) => {
      const [view, ...index] = values;
      if (view?.kind !== "view" || view.isUnsure || index.length !== view.axes.length || !index.every(isScalar))
        return cx.host("call", [], [callee, ...values.map((it) => realise(cx, it))], "writes");
      const placed = view.axes.map(({ base, extent }, axis) => {
        const given = index[axis]!;
        const step = cx.op("add", cx.op("sub", given.type === "any" ? op("notBigint", given) : given, base), 0);
        return cx.op("add", base, place(cx, step, extent));
      });
      return viewMethod(cx, view, "get", placed, site)!;
    };
  }
  return undefined;
}
