// Draws among given items, and shuffles them.

import { axisOf, integerOf, numbersOf, viewOf, type Untyped } from "../dynamic/arguments.js";
import { checkShape } from "../dynamic/errors.js";
import { isList, isTyped, vectorOn } from "../dynamic/lists.js";
import { boundOf, orderOf } from "../dynamic/ordering.js";
import { converted, create, asStrided } from "../dynamic/results.js";
import { domainOfAnyRank } from "../dynamic/shapes.js";
import { take } from "../math/index.js";
import { copy } from "../runtime/bulk.js";
import { invalidArgument, RankwiseRangeError } from "../runtime/errors.js";
import { denseLayout } from "../runtime/layout.js";
import { allocate } from "../runtime/memory/allocator.js";
import { flagOf, optionsReader } from "../runtime/options.js";
import { checkView, type View } from "../runtime/view.js";
import { shapeAndOptions } from "./numbers.js";
import { logOfShare, type Stream } from "./stream.js";

const choiceOptions = /* @__PURE__ */ optionsReader(["replace", "weights"], {
  p: "weights",
  probs: "weights",
  replacement: "replace",
  size: "",
  axis: "",
});
const axisOptions = /* @__PURE__ */ optionsReader(["axis"], { dim: "axis" });

/** By the method of Fisher and Yates, from the end. */
function shuffled<List extends unknown[] | Float64Array>(stream: Stream, list: List): List {
  for (let n = list.length - 1; n > 0; n--) {
    const other = stream.upTo(n);
    const held = list[n];
    list[n] = list[other];
    list[other] = held;
  }
  return list;
}

const permuted = (stream: Stream, count: number): Float64Array =>
  shuffled(
    stream,
    (allocate("float64", count) as Float64Array).map((_, n) => n),
  );

/** A new array of the parts at some positions of an axis, which it spoils. */
function taken(view: View, positions: Float64Array, axis: number): View {
  positions.forEach((it, n) => (positions[n] = it + view.bases[axis]!));
  return (take as unknown as Untyped)(view, vectorOn(positions), { axis });
}

/** The weights as shares of the largest. */
function weightsOf(given: unknown, count: number): Float64Array {
  const view = numbersOf("choice", given, 1);
  checkShape("weights", view.shape, [count]);
  const weights = converted(view, "float64").storage as Float64Array;
  const misfit = weights.find((it) => !(it >= 0 && it < Infinity));
  if (misfit !== undefined) throw invalidArgument("finite weights of 0 or more", misfit);
  const largest = weights.reduce((a, b) => Math.max(a, b), 0);
  return largest > 0 ? weights.map((it) => it / largest) : weights;
}

function positionsOf(
  stream: Stream,
  count: number,
  size: number,
  isReplaced: boolean,
  weights: Float64Array | undefined,
): Float64Array {
  const possible = weights ? weights.filter((it) => it > 0).length : count;
  if (possible < (isReplaced ? Math.min(size, 1) : size))
    throw new RankwiseRangeError("INVALID_SHAPE", `choice cannot draw ${size} from ${possible} possible items`);
  const positions = allocate("float64", size) as Float64Array;
  if (!weights)
    return isReplaced ? positions.map(() => stream.upTo(count - 1)) : permuted(stream, count).slice(0, size);
  if (isReplaced) {
    for (let n = 1; n < count; n++) weights[n]! += weights[n - 1]!;
    const limits = weights.map((it) => it / weights[count - 1]!);
    return positions.map(() => boundOf(limits, stream.share(), true));
  }
  // After Efraimidis and Spirakis: each item waits for an exponential time, at the rate of its weight.
  const order = orderOf(
    weights.map((it) => (it > 0 ? -logOfShare(1 - stream.share()) / it : NaN)),
    count,
  );
  return positions.map((_, n) => order[n]!);
}

export function choice(stream: Stream, from: unknown, first: unknown, second: unknown): unknown {
  const [shape, options] = shapeAndOptions(first, second);
  const { replace, weights } = choiceOptions(options);
  const isOfValues =
    Array.isArray(from) &&
    !(isList(from) && from.every((it) => typeof it === typeof from[0] && typeof it !== "object"));
  const items = typeof from === "number" ? undefined : isOfValues ? vectorOn(from) : viewOf(from);
  if (items) checkView(items, 1);
  const count = items ? items.size : integerOf("a count", from, 0);
  const result = create(items, items?.dtype ?? "float64", domainOfAnyRank(shape ?? [1]));
  const own = weights === undefined ? undefined : weightsOf(weights, count);
  const positions = positionsOf(stream, count, result.size, flagOf("replace", replace, true), own);
  const values = items ? taken(items, positions, 0) : vectorOn(positions);
  copy(result, asStrided(values, denseLayout(result.shape, "c"), result.bases));
  return shape === undefined ? result.get(0) : result;
}

export function permutation(stream: Stream, a: unknown, options: unknown): View {
  if (typeof a === "number") return vectorOn(permuted(stream, integerOf("a count", a, 0)));
  const view = viewOf(a);
  const axis = axisOf(view, axisOptions(options as { axis?: unknown } | undefined).axis ?? 0);
  return taken(view, permuted(stream, view.shape[axis]!), axis);
}

export function shuffle(stream: Stream, a: unknown, options: unknown): unknown {
  if (Array.isArray(a) || isTyped(a)) {
    axisOf({ rank: 1 }, axisOptions(options as { axis?: unknown } | undefined).axis ?? 0);
    return shuffled(stream, a as unknown[]);
  }
  checkView(a);
  copy(a, permutation(stream, a, options));
  return a;
}
