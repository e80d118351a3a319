// The options of each kind of function, and what NumPy, PyTorch and the Array API call them.

import type { Dtype } from "../runtime/dtype.js";
import { checkFixed, optionsReader, type ForeignNames, type OptionsReader } from "../runtime/options.js";

/** Options of theirs that change a result. Any that a function here lacks is refused. */
const LACKING = `axis keepdims out dtype where initial casting weights mode descending reverse retstep k decimals
  includeinitial alpha roundingmode`;

const AXIS: ForeignNames = { dim: "axis", dims: "axis", dimension: "axis" };

/** `dtype` and `order` pass, unless they ask for what the result does not have. */
function reader(names: readonly string[], foreign: ForeignNames = {}, fixed = ["dtype"]): OptionsReader {
  const own = names.map((name) => name.toLowerCase());
  const lacking = LACKING.split(/\s+/).filter((name) => !own.includes(name));
  return optionsReader(names, { ...Object.fromEntries(lacking.map((name) => [name, ""])), ...foreign }, fixed);
}

/** Checks that options which no function here has ask only for what its new array has anyway. */
export function checkResult(options: object | undefined, dtype: Dtype): void {
  const given = options as { dtype?: unknown; order?: unknown } | undefined;
  checkFixed("dtype", given?.dtype, dtype, "convert with from, or where there is one, use the option out");
  checkFixed("order", given?.order, "c", "copy the result with clone");
}

const REDUCING: ForeignNames = { ...AXIS, skipna: "skipNaN", nanpolicy: "skipNaN", ignorenan: "skipNaN" };
const SPREAD: ForeignNames = { ...REDUCING, correction: "ddof", unbiased: "ddof", mean: "" };

export const outOptions = /* @__PURE__ */ reader(["out"]);
export const zipOptions = /* @__PURE__ */ reader(["out", "dtype"], { otypes: "dtype" });
export const axisOptions = /* @__PURE__ */ reader(["axis"], AXIS);
export const reduceOptions = /* @__PURE__ */ reader(["axis", "keepDims", "skipNaN"], REDUCING);
export const spreadOptions = /* @__PURE__ */ reader(["axis", "keepDims", "skipNaN", "ddof"], SPREAD);
export const scanOptions = /* @__PURE__ */ reader(["axis", "skipNaN"], REDUCING);
export const makingOptions = /* @__PURE__ */ reader(["dtype"], { step: "" });
export const likeOptions = /* @__PURE__ */ reader(["dtype"], { shape: "", order: "" });
export const spacingOptions = /* @__PURE__ */ reader(["dtype", "endpoint"]);
export const windowOptions = /* @__PURE__ */ reader(["step"], { stride: "step", strides: "step" }, []);
export const diagonalOptions = /* @__PURE__ */ reader(
  ["axes", "offset"],
  { axis: "axes", axis1: "axes", axis2: "axes", dim1: "axes", dim2: "axes", dims: "axes", k: "offset" },
  [],
);
export const padOptions = /* @__PURE__ */ reader(["mode", "value"], {
  constantvalues: "value",
  constantvalue: "value",
  fill: "value",
  fillvalue: "value",
  paddingmode: "mode",
  reflecttype: "",
});
export const toleranceOptions = /* @__PURE__ */ reader(["rtol", "atol", "equalNaN"], {
  tol: "atol",
  tolerance: "atol",
  abstol: "atol",
  reltol: "rtol",
});
