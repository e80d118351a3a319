// Calls that a Python script has recorded with their answers. Each operand gets random orders, strides and bases.
import { readFileSync } from "node:fs";
import { range } from "rankwise";
import { arrayClass, upTo } from "./arrays.ts";
import { createRandom } from "./random.ts";

const random = createRandom(11);

export const casesIn = (url) =>
  readFileSync(url, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

export function valuesOf({ dtype, data }) {
  const parse = dtype === "bool" ? (word) => word === "true" : dtype.endsWith("int64") ? BigInt : Number;
  return data
    .split(" ")
    .filter(Boolean)
    .map((word) => parse(word));
}

export function laidOut(argument, isBased) {
  if (Array.isArray(argument)) return argument.map((item) => laidOut(item, isBased));
  if (typeof argument !== "object") return argument;
  if (argument.data === undefined)
    return Object.fromEntries(Object.entries(argument).map(([key, it]) => [key, laidOut(it, isBased)]));
  const { dtype, shape } = argument;
  const Class = arrayClass(shape.length);
  const values = valuesOf(argument).values();
  const source = Class.generate(shape, () => values.next().value, { dtype });
  if (random.chance(0.3)) return source;
  const ordering = upTo(shape.length)
    .map((axis) => [random.next(), axis])
    .sort()
    .map(([, axis]) => axis);
  const steps = shape.map(() => random.pick([1, 1, 2, -1]));
  const order = { ordering, ascending: shape.map(() => random.chance(0.7)) };
  const wide = Class.zeros(
    shape.map((extent, axis) => extent * Math.abs(steps[axis])),
    { dtype, order },
  );
  const view = wide.slice(...steps.map((step) => range().stride(step))).assign(source);
  return isBased ? view.reindex(shape.map(() => random.between(-3, 3))) : view;
}
