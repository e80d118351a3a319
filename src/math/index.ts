export { cumsum } from "./cumsum.js";
export {
  abs,
  add,
  clamp,
  divide,
  equal,
  exp,
  greater,
  greaterEqual,
  less,
  lessEqual,
  log,
  logicalAnd,
  logicalNot,
  logicalOr,
  logicalXor,
  maximum,
  minimum,
  multiply,
  notEqual,
  pow,
  round,
  sqrt,
  subtract,
  where,
} from "./elementwise.js";
export { concat, stack } from "./joining.js";
export { astype, fullLike, zerosLike } from "./like.js";
export { dot, matmul, outer } from "./linear-algebra.js";
export { arange, identity, linspace } from "./making.js";
export { allClose, zip } from "./pairs.js";
export { einsum, rearrange, reduce, repeatAxes } from "./patterns/index.js";
export { compress, sort, take } from "./picking.js";
export { project } from "./project.js";
export { all, any, count, max, mean, min, product, std, sum, variance } from "./reductions.js";
export { broadcastTo, toShape } from "./reshaping.js";
export { argmax, argmin } from "./searches.js";
export { pad, roll } from "./shifting.js";
export { chunks, diagonal, insertAxis, lanes, windows } from "./views.js";
export type {} from "./result-types.js";
