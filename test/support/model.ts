// A naive model of a view. It knows no strides: it is a function from an index to a cell { value }.
import { upTo } from "./arrays.ts";

/** Every index of a model, in index order. */
export function indicesOf({ shape, bases }) {
  return shape.reduce(
    (all, extent, axis) => all.flatMap((index) => upTo(extent).map((n) => [...index, bases[axis] + n])),
    [[]],
  );
}

export function createModel(shape, bases, valueAt) {
  const cells = new Map(indicesOf({ shape, bases }).map((index, n) => [String(index), { value: valueAt(n) }]));
  return { shape, bases, cell: (index) => cells.get(String(index)) };
}

export const cellsOf = (model) => indicesOf(model).map(model.cell);
export const valuesOf = (model) => cellsOf(model).map((cell) => cell.value);

/** The indices that `{ start, finish, stride }` picks from an axis. */
function picked({ start, finish, stride }, base, extent) {
  const result = [];
  if (stride > 0) for (let i = start ?? base; i < (finish ?? base + extent); i += stride) result.push(i);
  else for (let i = start ?? base + extent - 1; i > (finish ?? base - 1); i += stride) result.push(i);
  return result;
}

export const operations = {
  slice({ shape, bases, cell }, selectors) {
    const picks = selectors.map((s, axis) => (typeof s === "number" ? s : picked(s, bases[axis], shape[axis])));
    const kept = picks.filter(Array.isArray);
    const source = ([...index]) => picks.map((pick) => (Array.isArray(pick) ? pick[index.shift()] : pick));
    return { shape: kept.map((pick) => pick.length), bases: kept.map(() => 0), cell: (index) => cell(source(index)) };
  },
  sub: ({ shape, bases, cell }, i) => ({
    shape: shape.slice(1),
    bases: bases.slice(1),
    cell: (index) => cell([i, ...index]),
  }),
  transpose: ({ shape, bases, cell }, axes) => ({
    shape: axes.map((axis) => shape[axis]),
    bases: axes.map((axis) => bases[axis]),
    cell: (index) => cell(axes.map((_, axis) => index[axes.indexOf(axis)])),
  }),
  flip: ({ shape, bases, cell }, axis) => ({
    shape,
    bases,
    cell: (index) => cell(index.with(axis, 2 * bases[axis] + shape[axis] - 1 - index[axis])),
  }),
  reindex: ({ shape, bases, cell }, next) => ({
    shape,
    bases: next,
    cell: (index) => cell(index.map((i, axis) => i - next[axis] + bases[axis])),
  }),
};
