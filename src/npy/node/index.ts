export { inspectNpyFile, loadNpy, loadNpySlice, loadNpz } from "./load.js";
export { saveNpy, saveNpz } from "./save.js";
