export { inspectNpy, readNpy, readNpyScalar, type NpyInfo } from "./read.js";
export { readNpyComplex } from "./complex.js";
export { writeNpy } from "./write.js";
export { readNpz, writeNpz, type Npz } from "./npz.js";
