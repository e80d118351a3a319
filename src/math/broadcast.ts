import { RankwiseRangeError, show } from "../runtime/errors.js";
import type { Domain } from "../runtime/layout.js";

/** The indices that operands broadcast to, as in NumPy, with the bases of the first that has the highest rank. */
export function broadcastDomain(operands: readonly Domain[]): Domain {
  const widest = operands.reduce((a, b) => (b.shape.length > a.shape.length ? b : a));
  const shape = widest.shape.slice();
  for (const operand of operands) {
    for (let n = 0; n < operand.shape.length; n++) {
      const extent = operand.shape[n]!;
      const axis = n + shape.length - operand.shape.length;
      if (shape[axis] === 1) shape[axis] = extent;
      else if (extent !== 1 && extent !== shape[axis]) {
        const shapes = operands.map((it) => show(it.shape)).join(" and ");
        throw new RankwiseRangeError(
          "SHAPE_MISMATCH",
          `shapes ${shapes} do not broadcast: from the last axis, extents must match or be 1`,
        );
      }
    }
  }
  return { shape, bases: widest.bases };
}

/** Checks that a shape broadcasts to another. */
export function checkStretches(own: readonly number[], shape: readonly number[]): void {
  const added = shape.length - own.length;
  if (added < 0 || own.some((extent, axis) => extent !== 1 && extent !== shape[axis + added]))
    throw new RankwiseRangeError("SHAPE_MISMATCH", `shape ${show(own)} does not broadcast to ${show(shape)}`);
}
