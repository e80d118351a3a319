export type { Complex } from "../dynamic/operand-types.js";
export { matmul, matrixTranspose, outer, tensorDot, vecDot } from "../math/index.js";
export { cholesky, lu, qr } from "./factors.js";
export { lstsq, matrixRank, pinv, type Fit } from "./least-squares.js";
export { matrixNorm, vectorNorm } from "./norms.js";
export { cross, diagonal, trace } from "./products.js";
export { eig, eigh, eigvals, eigvalsh, svd, svdvals } from "./spectra.js";
export { det, inv, matrixPower, slogdet, solve } from "./systems.js";
