// Runs in the worker: gives the user's code its imports, and describes its result.
import * as rankwise from "rankwise";
import * as math from "rankwise/math";

const MODULES = new Map([
  ["rankwise", rankwise],
  ["rankwise/math", math],
]);
const MAX_CELLS = 2000;
const MAX_LINES = 100;

const isView = (value) => value instanceof Object && value instanceof (rankwise[`View${value.rank}D`] ?? class {});
const textOf = (value) => (Object(value) === value && !isView(value) ? JSON.stringify(value) : String(value));
const positionOf = ({ origin, strides }, index) => index.reduce((sum, i, axis) => sum + i * strides[axis], origin);

/** The planes of the last two axes of `whole`, with the cells of `part` lit. */
function planesOf(whole, part) {
  const lit = new Set(Array.from(part.entries(), ([index]) => positionOf(part, index)));
  const planes = new Map();
  for (const [index, value] of whole.entries()) {
    const caption = `[${index.map((i, axis) => (axis < index.length - 2 ? i : "…")).join(", ")}]`;
    if (!planes.has(caption)) planes.set(caption, []);
    const rows = planes.get(caption);
    if (index.at(-1) === whole.bases.at(-1)) rows.push([]);
    const text = typeof value === "number" && !Number.isInteger(value) ? String(+value.toPrecision(4)) : textOf(value);
    rows.at(-1).push({ text, isLit: lit.has(positionOf(whole, index)) });
  }
  return Array.from(planes, ([caption, rows]) => ({ caption, rows }));
}

function describe(exports, lines) {
  const result = exports.default;
  if (!isView(result)) return { lines: result === undefined ? lines : [...lines, textOf(result)] };
  if (result.size > MAX_CELLS) return { lines: [...lines, String(result)] };
  const isWhole = (value) =>
    value !== result && isView(value) && value.storage === result.storage && value.size <= MAX_CELLS;
  return {
    lines: [...lines, String(result).split("\n")[0]],
    planes: planesOf(Object.values(exports).find(isWhole) ?? result, result),
  };
}

function require(name) {
  if (!MODULES.has(name)) throw new Error(`The playground has ${[...MODULES.keys()].join(" and ")}, not ${name}.`);
  return MODULES.get(name);
}

self.runModule = async (body) => {
  const [exports, lines] = [{}, []];
  console.log = (...values) => lines.length < MAX_LINES && lines.push(values.map(textOf).join(" "));
  try {
    await body(require, exports);
    postMessage(describe(exports, lines));
  } catch (error) {
    postMessage({ lines, error: String(error) });
  }
};
