import type { Budget } from "../compiler/versions.js";

/** Bundles should stay small, so an open dtype gets WebAssembly only for the likeliest few. */
export const BUDGET: Budget = { dtypes: ["float64", "float32", "uint8"], modules: 3, size: 4000 };
