export { inspectNpyFile, loadNpy, loadNpyComplex, loadNpySlice, loadNpz } from "./load.js";
export { saveNpy, saveNpz } from "./save.js";
