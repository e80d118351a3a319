// Draws numbers from distributions.

import { choiceOf, integerOf, numberOf } from "../dynamic/arguments.js";
import { checkDtype } from "../dynamic/casting.js";
import { unsupported } from "../dynamic/errors.js";
import { create } from "../dynamic/results.js";
import { domainOfAnyRank } from "../dynamic/shapes.js";
import { elementType } from "../runtime/dtype-table.js";
import { storedAs, type Dtype } from "../runtime/dtype.js";
import { RankwiseRangeError, show } from "../runtime/errors.js";
import { optionsReader } from "../runtime/options.js";
import { Chain } from "../runtime/selectors/chain.js";
import type { View } from "../runtime/view.js";
import type { Stream } from "./stream.js";

type Options = Record<string, unknown> | undefined;

const SHAPED = { size: "", shape: "" };
const uniformOptions = /* @__PURE__ */ optionsReader(["low", "high", "dtype"], { ...SHAPED, min: "low", max: "high" });
const normalOptions = /* @__PURE__ */ optionsReader(["mean", "std", "dtype"], {
  ...SHAPED,
  loc: "mean",
  mu: "mean",
  scale: "std",
  sigma: "std",
  stddev: "std",
  sd: "std",
});
const integerOptions = /* @__PURE__ */ optionsReader(["dtype"], { endpoint: "" });

const BATCH = 2048;
let batch: Float64Array | undefined;

/** Sorts the arguments of a method whose shape may be left out. */
export function shapeAndOptions(first: unknown, second: unknown): [shape: unknown, options: Options] {
  const isOptions =
    typeof first === "object" && !Array.isArray(first) && !(first instanceof Chain) && second === undefined;
  return (isOptions ? [undefined, first] : [first, second]) as [unknown, Options];
}

/** A new array in index order, or without a shape one number. `fill` draws so many. */
function drawn(shape: unknown, dtype: Dtype, fill: (values: Float64Array, count: number) => void): View | number {
  const values = (batch ??= new Float64Array(BATCH));
  if (shape === undefined) return (fill(values, 1), values[0]!);
  const result = create(undefined, dtype, domainOfAnyRank(shape));
  for (let at = 0; at < result.size; at += BATCH) {
    const count = Math.min(BATCH, result.size - at);
    fill(values, count);
    (result.storage as Float64Array).set(values.subarray(0, count), at);
  }
  return result;
}

const floatDtype = (dtype: unknown): Dtype => choiceOf("dtype", dtype, ["float64", "float32"]);

export function uniform(stream: Stream, first: unknown, second: unknown): unknown {
  const [shape, given] = shapeAndOptions(first, second);
  const options = uniformOptions(given);
  const [low, high, dtype] = [
    numberOf("low", options["low"] ?? 0),
    numberOf("high", options["high"] ?? 1),
    floatDtype(options["dtype"]),
  ];
  const width = high - low;
  const [least, limit] = dtype === "float32" ? [Math.fround(low), Math.fround(high)] : [low, high];
  if (!(width >= 0 && limit - least < Infinity))
    throw new RankwiseRangeError(
      "INVALID_RANGE",
      `uniform needs a range from low to high that is finite in ${dtype}, got ${low} to ${high}`,
    );
  return drawn(shape, dtype, (values, count) => {
    for (let n = 0; n < count; n++) {
      const exact = low + width * stream.share();
      const value = dtype === "float32" ? Math.fround(exact) : exact;
      // Rounding may reach the end, which is left out.
      values[n] = value < limit ? value : low;
    }
  });
}

export function normal(stream: Stream, first: unknown, second: unknown): unknown {
  const [shape, given] = shapeAndOptions(first, second);
  const options = normalOptions(given);
  const [mean, std] = [numberOf("mean", options["mean"] ?? 0), numberOf("std", options["std"] ?? 1)];
  if (!(std >= 0 && Number.isFinite(mean + std)))
    throw new RankwiseRangeError(
      "INVALID_RANGE",
      `normal needs a finite mean, and a finite std of 0 or more, got ${mean} and ${std}`,
    );
  return drawn(shape, floatDtype(options["dtype"]), (values, count) => {
    for (let n = 0; n < count; n++) values[n] = mean + std * stream.normal();
  });
}

export function integers(stream: Stream, from: unknown, to: unknown, shape: unknown, options: unknown): unknown {
  const [low, high, { dtype = "float64" }] = [
    integerOf("low", from),
    integerOf("high", to),
    integerOptions(options as Options),
  ];
  checkDtype(dtype);
  if (elementType(dtype) !== "number") throw unsupported("integers", dtype);
  const most = high - 1 - low;
  if (most < 0 || !Number.isSafeInteger(most))
    throw new RankwiseRangeError(
      "INVALID_RANGE",
      `integers needs from 1 to 2^53 values between low and high, got ${low} to ${high}`,
    );
  const holds = (value: number): boolean =>
    dtype === "float32" ? Math.abs(value) <= 2 ** 24 : storedAs(dtype, value) === value;
  if (dtype !== "float64" && !(holds(low) && holds(high - 1)))
    throw new RankwiseRangeError("TOO_LARGE", `dtype ${dtype} cannot hold all of ${show([low, high - 1])}`);
  return drawn(shape, dtype, (values, count) => {
    for (let n = 0; n < count; n++) values[n] = low + stream.upTo(most);
  });
}
