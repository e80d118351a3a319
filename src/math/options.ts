// The options of each kind of function, and what NumPy, PyTorch and the Array API call them.

import type { Dtype } from "../runtime/dtype.js";
import { checkFixed, optionsReader, type ForeignNames } from "../runtime/options.js";

/**
 * Options that their function of this kind has and ours lacks, and that change a result. Those of other kinds must pass,
 * since one object may serve several calls.
 */
const lacking = (names: string): ForeignNames => Object.fromEntries(names.split(" ").map((name) => [name, ""]));

const AXIS: ForeignNames = { dim: "axis", dims: "axis", dimension: "axis" };

/** These keys pass a reader, and `checkResult` then refuses a value that the result does not have. */
const FIXED = ["dtype"];

/** Checks that options which no function here has ask only for what its new array has anyway. */
export function checkResult(options: object | undefined, dtype: Dtype): void {
  const given = options as { dtype?: unknown; order?: unknown } | undefined;
  checkFixed("dtype", given?.dtype, dtype, "convert with from, or where there is one, use the option out");
  checkFixed("order", given?.order, "c", "copy the result with clone");
}

const SKIPPING: ForeignNames = { ...AXIS, skipna: "skipNaN", nanpolicy: "skipNaN", ignorenan: "skipNaN" };
const REDUCING: ForeignNames = { ...SKIPPING, ...lacking("out where initial weights") };
const SPREAD: ForeignNames = { ...REDUCING, correction: "ddof", unbiased: "ddof", mean: "" };

export const outOptions = /* @__PURE__ */ optionsReader(
  ["out"],
  lacking("where casting decimals alpha roundingmode"),
  FIXED,
);
export const zipOptions = /* @__PURE__ */ optionsReader(["out", "dtype"], { otypes: "dtype" });
export const axisOptions = /* @__PURE__ */ optionsReader(
  ["axis"],
  { ...AXIS, ...lacking("out mode casting descending reverse") },
  FIXED,
);
export const reduceOptions = /* @__PURE__ */ optionsReader(["axis", "keepDims", "skipNaN"], REDUCING, FIXED);
export const spreadOptions = /* @__PURE__ */ optionsReader(["axis", "keepDims", "skipNaN", "ddof"], SPREAD, FIXED);
export const scanOptions = /* @__PURE__ */ optionsReader(
  ["axis", "skipNaN"],
  { ...SKIPPING, ...lacking("out reverse includeinitial") },
  FIXED,
);
export const makingOptions = /* @__PURE__ */ optionsReader(["dtype"], lacking("step k"));
export const likeOptions = /* @__PURE__ */ optionsReader(["dtype"], lacking("shape order"));
export const spacingOptions = /* @__PURE__ */ optionsReader(["dtype", "endpoint"], lacking("retstep"));
export const windowOptions = /* @__PURE__ */ optionsReader(["step"], { stride: "step", strides: "step", axis: "" });
export const diagonalOptions = /* @__PURE__ */ optionsReader(["axes", "offset"], {
  axis: "axes",
  axis1: "axes",
  axis2: "axes",
  dim1: "axes",
  dim2: "axes",
  dims: "axes",
  k: "offset",
});
export const padOptions = /* @__PURE__ */ optionsReader(
  ["mode", "value"],
  {
    constantvalues: "value",
    constantvalue: "value",
    fill: "value",
    fillvalue: "value",
    paddingmode: "mode",
    reflecttype: "",
    axis: "",
  },
  FIXED,
);
export const toleranceOptions = /* @__PURE__ */ optionsReader(
  ["rtol", "atol", "equalNaN"],
  { tol: "atol", tolerance: "atol", abstol: "atol", reltol: "rtol" },
  FIXED,
);
