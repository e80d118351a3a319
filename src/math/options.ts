// The options of each kind of function, and what NumPy, PyTorch and the Array API call them.

import type { Dtype } from "../runtime/dtype.js";
import { invalidArgument } from "../runtime/errors.js";
import { checkFixed, optionsReader, type ForeignNames, type OptionsReader } from "../runtime/options.js";

/**
 * Options that their function of this kind has and ours lacks, and that change a result. Those of other kinds must pass,
 * since one object may serve several calls.
 */
const lacking = (names: string, others?: ForeignNames): ForeignNames => ({
  ...others,
  ...Object.fromEntries(names.split(" ").map((name) => [name, ""])),
});

const AXIS: ForeignNames = { dim: "axis", dims: "axis", dimension: "axis" };

/** These keys pass a reader, and `checkResult` then refuses a value that the result does not have. */
const FIXED = ["dtype"];

/** Checks that options which no function here has ask only for what its new array has anyway. */
export function checkResult(options: object | undefined, dtype: Dtype): void {
  const given = options as { dtype?: unknown; order?: unknown } | undefined;
  checkFixed("dtype", given?.dtype, dtype, "convert with from, or where there is one, use the option out");
  checkFixed("order", given?.order, "c", "copy the result with clone");
}

const REDUCED = ["axis", "keepDims", "skipNaN", "dtype", "out", "overflow"];
const SKIPPING: ForeignNames = { ...AXIS, skipna: "skipNaN", nanpolicy: "skipNaN", ignorenan: "skipNaN" };
const REDUCING: ForeignNames = /* @__PURE__ */ lacking("where initial weights", SKIPPING);
const ALONG: ForeignNames = /* @__PURE__ */ lacking("out mode casting descending reverse", AXIS);
const SPREAD: ForeignNames = { ...REDUCING, correction: "ddof", unbiased: "ddof", mean: "" };

/** The reader of a reduction, to which people pass a second operand by mistake. */
function reductionReader(names: readonly string[], foreign: ForeignNames): OptionsReader {
  const read = optionsReader(names, foreign);
  return (given) => {
    if (given === undefined || (Object(given) === given && !(Symbol.iterator in given))) return read(given);
    throw invalidArgument(
      "options such as { axis }, since a reduction takes one array (for two, use maximum, minimum or add; for a mask, compress)",
      given,
    );
  };
}

export const outOptions = /* @__PURE__ */ optionsReader(
  ["out", "overflow"],
  /* @__PURE__ */ lacking("where casting decimals alpha roundingmode"),
  FIXED,
);
export const productOptions = /* @__PURE__ */ optionsReader(
  ["out", "precision", "overflow"],
  /* @__PURE__ */ lacking("where casting decimals alpha roundingmode"),
  FIXED,
);
export const zipOptions = /* @__PURE__ */ optionsReader(["out", "dtype"], { otypes: "dtype" });
export const axisOptions = /* @__PURE__ */ optionsReader(["axis"], ALONG, FIXED);
export const summingOptions = /* @__PURE__ */ optionsReader(["axis", "overflow"], ALONG, FIXED);
export const reduceOptions = /* @__PURE__ */ reductionReader(REDUCED, REDUCING);
export const spreadOptions = /* @__PURE__ */ reductionReader(/* @__PURE__ */ REDUCED.concat("ddof"), SPREAD);
export const scanOptions = /* @__PURE__ */ optionsReader(
  ["axis", "skipNaN", "includeInitial", "dtype", "out", "overflow"],
  /* @__PURE__ */ lacking("reverse", SKIPPING),
);
export const makingOptions = /* @__PURE__ */ optionsReader(["dtype"], /* @__PURE__ */ lacking("step k"), [], true);
export const likeOptions = /* @__PURE__ */ optionsReader(["dtype"], /* @__PURE__ */ lacking("shape order"), [], true);
export const spacingOptions = /* @__PURE__ */ optionsReader(
  ["dtype", "endpoint"],
  /* @__PURE__ */ lacking("retstep"),
  [],
  true,
);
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
export const sortOptions = /* @__PURE__ */ optionsReader(
  ["axis", "descending"],
  /* @__PURE__ */ lacking("out reverse ascending", AXIS),
  FIXED,
);
export const topOptions = /* @__PURE__ */ optionsReader(["axis", "largest"], /* @__PURE__ */ lacking("out mode", AXIS));
export const searchOptions = /* @__PURE__ */ optionsReader(["side", "sorter"], { right: "side" }, FIXED);
export const memberOptions = /* @__PURE__ */ optionsReader(["invert"]);
export const uniqueOptions = /* @__PURE__ */ optionsReader(
  ["equalNaN"],
  /* @__PURE__ */ lacking("axis dim returncounts returnindex returninverse"),
);
export const quantileOptions = /* @__PURE__ */ reductionReader(
  /* @__PURE__ */ REDUCED.concat("method"),
  /* @__PURE__ */ lacking("weights", { ...SKIPPING, interpolation: "method" }),
);
export const histogramOptions = /* @__PURE__ */ optionsReader(
  ["bins", "range", "weights", "density"],
  { min: "range", max: "range", edges: "bins", normed: "density", axis: "" },
  FIXED,
);
export const binOptions = /* @__PURE__ */ optionsReader(["weights", "minLength"], { length: "minLength" }, FIXED);
export const covarianceOptions = /* @__PURE__ */ optionsReader(
  ["rowVar", "ddof"],
  { bias: "ddof", correction: "ddof", axis: "rowVar", fweights: "", aweights: "", y: "" },
  FIXED,
);
export const gradientOptions = /* @__PURE__ */ optionsReader(
  ["axis", "spacing"],
  { dim: "axis", dx: "spacing", step: "spacing", edgeorder: "" },
  FIXED,
);
export const differenceOptions = /* @__PURE__ */ optionsReader(
  ["axis", "n", "prepend", "append", "overflow"],
  AXIS,
  FIXED,
);
export const interpolationOptions = /* @__PURE__ */ optionsReader(["left", "right"], { period: "" }, FIXED);
export const triangleOptions = /* @__PURE__ */ optionsReader(["offset"], { k: "offset", diagonal: "offset" }, FIXED);
export const eyeOptions = /* @__PURE__ */ optionsReader(["offset", "dtype"], { k: "offset" });
export const gridOptions = /* @__PURE__ */ optionsReader(["indexing"], { sparse: "" });
export const contractionOptions = /* @__PURE__ */ optionsReader(
  ["axes", "overflow"],
  { axis: "axes", dims: "axes" },
  FIXED,
);
export const adoptionOptions = /* @__PURE__ */ optionsReader(["dtype", "copy"], {}, [], true);
export const softmaxOptions = /* @__PURE__ */ optionsReader(["axis", "out", "overflow"], AXIS, FIXED);
