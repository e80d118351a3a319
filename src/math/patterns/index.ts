export { einsum } from "./einsum.js";
export { rearrange, repeatAxes } from "./rearrange.js";
export { reduce } from "./reduce.js";
