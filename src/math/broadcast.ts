import { RankwiseRangeError, show } from "../runtime/errors.js";
import type { Domain, Layout } from "../runtime/layout.js";

/** The indices that operands broadcast to, as in NumPy, with the bases of the first that has the highest rank. */
export function broadcastDomain(operands: readonly Domain[]): Domain {
  const widest = operands.reduce((a, b) => (b.shape.length > a.shape.length ? b : a));
  const shape = widest.shape.slice();
  for (const operand of operands) {
    operand.shape.forEach((extent, n) => {
      const axis = n + shape.length - operand.shape.length;
      if (shape[axis] === 1) shape[axis] = extent;
      else if (extent !== 1 && extent !== shape[axis]) {
        const shapes = operands.map((it) => show(it.shape)).join(" and ");
        throw new RankwiseRangeError(
          "SHAPE_MISMATCH",
          `shapes ${shapes} do not broadcast: from the last axis, extents must match or be 1`,
        );
      }
    });
  }
  return { shape, bases: widest.bases };
}

/** A layout stretched to a shape that it broadcasts to. */
export function stretched({ offset, shape: own, strides }: Layout, shape: readonly number[]): Layout {
  const added = shape.length - own.length;
  return {
    offset,
    shape,
    strides: shape.map((extent, axis) => (own[axis - added] === extent ? strides[axis - added]! : 0)),
  };
}
