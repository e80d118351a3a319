export {
  abs,
  add,
  ceil,
  clamp,
  copySign,
  divide,
  floor,
  floorDivide,
  maximum,
  minimum,
  multiply,
  negative,
  nextAfter,
  positive,
  reciprocal,
  remainder,
  round,
  sign,
  square,
  subtract,
  trunc,
} from "./arithmetic.js";
export {
  acos,
  acosh,
  asin,
  asinh,
  atan,
  atan2,
  atanh,
  cos,
  cosh,
  exp,
  expm1,
  hypot,
  log,
  log10,
  log1p,
  log2,
  logAddExp,
  pow,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
} from "./transcendental.js";
export {
  bitwiseAnd,
  bitwiseInvert,
  bitwiseLeftShift,
  bitwiseOr,
  bitwiseRightShift,
  bitwiseXor,
  equal,
  greater,
  greaterEqual,
  isFinite,
  isInf,
  isNaN,
  less,
  lessEqual,
  logicalAnd,
  logicalNot,
  logicalOr,
  logicalXor,
  notEqual,
  signBit,
  where,
} from "./logic.js";
export { broadcastArrays, broadcastShapes, broadcastTo, toShape } from "./reshaping.js";
export { flip, matrixTranspose, moveAxis, permuteDims, squeeze, unstack } from "./axes.js";
export { diff, gradient, interp } from "./calculus.js";
export { corrcoef, cov } from "./covariance.js";
export { asArray, eye, full, meshGrid, ones, tril, triu, zeros } from "./creation.js";
export { canCast, finfo, iinfo, isDtype, resultType } from "./dtypes.js";
export { bincount, histogram } from "./histograms.js";
export { concat, stack } from "./joining.js";
export { astype, fullLike, onesLike, zerosLike } from "./like.js";
export { dot, matmul, outer, tensorDot, vecDot } from "./linear-algebra.js";
export { arange, identity, linspace } from "./making.js";
export { allClose, zip } from "./pairs.js";
export { einsum, rearrange, reduce, repeatAxes } from "./patterns/index.js";
export { compress, nonzero, take, takeAlongAxis } from "./picking.js";
export { project } from "./project.js";
export { putMask, scatterAdd } from "./putting.js";
export { median, quantile } from "./quantiles.js";
export { all, any, count, max, mean, min, product, std, sum, variance } from "./reductions.js";
export { repeat, tile } from "./repeating.js";
export { cumsum, cumulativeProd } from "./scans.js";
export { argmax, argmin } from "./searches.js";
export { isIn, unique, uniqueAll, uniqueCounts, uniqueInverse, uniqueValues } from "./sets.js";
export { pad, roll } from "./shifting.js";
export { logSumExp, softmax } from "./softmax.js";
export { argsort, searchSorted, sort, topK } from "./sorting.js";
export { chunks, diagonal, insertAxis, lanes, windows } from "./views.js";
export type {} from "../internal.js";
