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
} from "./elementwise/arithmetic.js";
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
} from "./elementwise/transcendental.js";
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
} from "./elementwise/logic.js";
export { broadcastArrays, broadcastShapes, broadcastTo, toShape } from "./manipulation/reshaping.js";
export { flip, matrixTranspose, moveAxis, permuteDims, squeeze, unstack } from "./manipulation/axes.js";
export { diff, gradient, interp } from "./calculus.js";
export { corrcoef, cov } from "./reductions/covariance.js";
export { asArray, eye, full, meshGrid, ones, tril, triu, zeros } from "./creation/creation.js";
export { canCast, finfo, iinfo, isDtype, resultType } from "./dtypes.js";
export { bincount, histogram } from "./reductions/histograms.js";
export { concat, stack } from "./manipulation/joining.js";
export { astype, fullLike, onesLike, zerosLike } from "./creation/like.js";
export { dot, matmul, outer, tensorDot, vecDot } from "./linear-algebra.js";
export { arange, identity, linspace } from "./creation/making.js";
export { allClose, zip } from "./elementwise/pairs.js";
export { einsum, rearrange, reduce, repeatAxes } from "./patterns/index.js";
export { compress, nonzero, take, takeAlongAxis } from "./indexing/picking.js";
export { project } from "./manipulation/project.js";
export { putMask, scatterAdd } from "./indexing/putting.js";
export { median, quantile } from "./reductions/quantiles.js";
export { all, any, count, max, mean, min, product, std, sum, variance } from "./reductions/reductions.js";
export { repeat, tile } from "./manipulation/repeating.js";
export { cumsum, cumulativeProd } from "./reductions/scans.js";
export { argmax, argmin } from "./reductions/searches.js";
export { isIn, unique, uniqueAll, uniqueCounts, uniqueInverse, uniqueValues } from "./indexing/sets.js";
export { pad, roll } from "./manipulation/shifting.js";
export { logSumExp, softmax } from "./reductions/softmax.js";
export { argsort, searchSorted, sort, topK } from "./indexing/sorting.js";
export { chunks, diagonal, insertAxis, lanes, windows } from "./manipulation/views.js";
export type {} from "../internal.js";
