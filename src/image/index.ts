export type { Mode } from "./borders.js";
export { convolve, correlate, gaussianFilter, sobel, uniformFilter } from "./linear.js";
export { medianFilter } from "./median.js";
export { dilate, erode } from "./morphology.js";
export { getClamped, getWrapped } from "./reads.js";
export { distanceTransform, label } from "./regions.js";
export { sampleLinear } from "./points.js";
export { resample } from "./sampling.js";
