import fc from "fast-check";
import { range } from "rankwise";
import { expect, test } from "vitest";
import * as arrays from "../support/arrays.ts";
import { IS_FULL } from "../support/mode.ts";
import { cellsOf, createModel, indicesOf, operations, valuesOf } from "../support/model.ts";

const { anyBases, anyOrder, anyShape, anySpec, arrayClass, build, expectError, holds, permutation, valueOf } = arrays;

function anySelector(base, extent) {
  const between = (min, max) => fc.option(fc.integer({ min, max }), { nil: undefined, freq: 2 });
  const [low, high] = [base, base + extent - 1];
  const up = fc.record({
    start: between(low, high + 1),
    finish: between(low, high + 1),
    stride: fc.constantFrom(1, 1, 2, 3),
  });
  if (extent === 0) return up;
  const down = fc.record({
    start: between(low, high),
    finish: between(low - 1, high),
    stride: fc.constantFrom(-1, -2),
  });
  const whole = fc.record({ stride: fc.constantFrom(1, -1) });
  return fc.oneof(whole, whole, whole, up, down, fc.integer({ min: low, max: high }));
}

function anyStep({ shape, bases }) {
  const rank = shape.length;
  const selectors = fc.tuple(...shape.map((extent, axis) => anySelector(bases[axis], extent)));
  const choices = {
    slice: selectors.filter((list) => list.some((s) => typeof s !== "number")),
    transpose: permutation(rank),
    flip: fc.nat(rank - 1),
    reindex: anyBases(rank),
    ...(rank > 1 && shape[0] > 0 && { sub: fc.integer({ min: bases[0], max: bases[0] + shape[0] - 1 }) }),
  };
  return fc.oneof(...Object.entries(choices).map(([name, argument]) => fc.tuple(fc.constant(name), argument)));
}

function apply(view, name, argument) {
  if (name === "slice")
    return view.slice(...argument.map((s) => (typeof s === "number" ? s : range(s.start, s.finish, s.stride))));
  return name === "transpose" ? view.transpose(...argument) : view[name](argument);
}

/** Checks a property of an array, a random chain of views on it, and the models of both. */
function forAnyView(check) {
  holds(
    [fc.noBias(anySpec), fc.noBias(fc.gen())],
    (spec, draw) => {
      const array = build(spec);
      const whole = createModel(spec.shape, spec.bases, (n) => valueOf(spec.dtype, n));
      let [view, model] = [array, whole];
      for (let left = draw(fc.nat, 4); left > 0; left--) {
        const [name, argument] = draw(anyStep, { shape: model.shape, bases: model.bases });
        view = apply(view, name, argument);
        model = operations[name](model, argument);
      }
      check({ array, whole, view, model, draw, dtype: spec.dtype, rank: model.shape.length });
    },
    IS_FULL ? 600 : 150,
  );
}

test("every way of reading a chain of views agrees with the model", () => {
  forAnyView(({ view, model, dtype, rank }) => {
    const values = valuesOf(model);
    const indices = indicesOf(model);
    const entries = indices.map((index, n) => [index, values[n]]);
    expect([view.rank, view.dtype, view.shape, view.bases, view.size]).toEqual([
      rank,
      dtype,
      model.shape,
      model.bases,
      values.length,
    ]);
    expect([...view.values()]).toEqual(values);
    expect([...view.entries()]).toEqual(entries);
    for (const method of ["get", "getUnchecked", "slice"])
      expect(indices.map((index) => view[method](...index))).toEqual(values);
    expect(view.toNested().flat(rank - 1)).toEqual(values);
    expect([...view].flatMap((part) => (rank === 1 ? part : [...part.values()]))).toEqual(values);
    const visited = [];
    view.forEach((value, ...index) => visited.push([index, value]));
    expect(visited).toEqual(entries);
    const mapped = view.map((value, ...index) => [index, value], { dtype: "generic" });
    expect([mapped.bases, mapped.data]).toEqual([model.bases, entries]);
    expect([...view.strides, ...view.bases, view.offset, view.origin].some((n) => Object.is(n, -0))).toBe(false);
  });
});

test("writes through a chain of views change exactly the elements meant", () => {
  forAnyView(({ array, whole, view, model, dtype }) => {
    for (const [first, method] of [
      [5, "set"],
      [11, "setUnchecked"],
    ]) {
      indicesOf(model).forEach((index, n) =>
        view[method](...index, (model.cell(index).value = valueOf(dtype, first + n))),
      );
      expect([...array.values()]).toEqual(valuesOf(whole));
    }
    view.fill(valueOf(dtype, 126));
    for (const cell of cellsOf(model)) cell.value = valueOf(dtype, 126);
    expect([...array.values()]).toEqual(valuesOf(whole));
  });
});

test("assign copies by position, also from an overlapping view", () => {
  forAnyView(({ array, whole, view, model, dtype, draw, rank }) => {
    const other = build({ dtype, shape: model.shape, bases: draw(anyBases, rank), order: draw(anyOrder, rank) }, 40);
    for (const source of [view.flip(draw(fc.nat, rank - 1)), other]) {
      const values = [...source.values()];
      cellsOf(model).forEach((cell, n) => (cell.value = values[n]));
      expect(view.assign(source)).toBe(view);
      expect([...array.values()]).toEqual(valuesOf(whole));
    }
  });
});

test("clone, from and resize make dense, separate copies", () => {
  forAnyView(({ view, model, dtype, draw, rank }) => {
    const order = draw(anyOrder, rank);
    for (const copy of [view.clone({ order }), arrayClass(rank).from(view, { order })]) {
      expect([copy.dtype, copy.order, copy.bases, copy.data.length]).toEqual([dtype, order, model.bases, view.size]);
      expect([...copy.values()]).toEqual(valuesOf(model));
      expect([copy.equals(view), copy.compare(view), copy.storage === view.storage]).toEqual([true, 0, false]);
    }
    const fill = valueOf(dtype, 99);
    const shape = draw(anyShape, rank);
    const resized = view.clone({ order }).resize(shape, { fill });
    const expected = indicesOf({ shape, bases: model.bases }).map((index) =>
      view.contains(...index) ? model.cell(index).value : fill,
    );
    expect([resized.order, resized.bases, [...resized.values()]]).toEqual([order, model.bases, expected]);
  });
});

test("a bad index on any axis throws, names that axis, and changes nothing", () => {
  forAnyView(({ array, whole, view, model, dtype, draw, rank }) => {
    if (view.size === 0) return;
    const axis = draw(fc.nat, rank - 1);
    const base = model.bases[axis];
    const end = base + model.shape[axis];
    for (const bad of [base - 1, end, base + 0.5, NaN, Infinity, undefined, 2 ** 32 + base]) {
      const index = model.bases.with(axis, bad);
      const message = new RegExp(`^index .*${bad}.* on axis ${axis} is .* \\[${base}, ${end}\\)$`);
      expect(view.contains(...index)).toBe(false);
      expectError(() => view.get(...index), "INDEX_OUT_OF_BOUNDS", message);
      expectError(() => view.set(...index, valueOf(dtype, 77)), "INDEX_OUT_OF_BOUNDS", message);
      expectError(() => index.reduce((part, i) => part[i], view), "INDEX_OUT_OF_BOUNDS", String(bad));
      if (bad !== undefined) expectError(() => view.slice(...index), "INDEX_OUT_OF_BOUNDS", message);
    }
    expect([...array.values()]).toEqual(valuesOf(whole));
  });
});

test("large copies convert as a typed array's store does, across tiles, strips and runs", () => {
  const dtype = fc.constantFrom(...arrays.NUMBER_DTYPES);
  const shape = fc.constantFrom([70, 131, 1], [3, 5000, 1], [41, 103, 3], [2, 67, 130], [4500, 2, 2], [1, 1, 9001]);
  const side = fc.record({ dtype, order: anyOrder(3), stride: fc.constantFrom(1, 1, 2) });
  holds(
    [shape, side, side],
    ([x, y, z], ...sides) => {
      const [source, target] = sides.map(({ dtype, order, stride }) =>
        arrayClass(3)
          .generate([x, y * stride, z], (i, j, k) => (i * 7919 + j * 131 + k) * 1.7 - 300, { dtype, order })
          .slice(range(), range().stride(stride), range()),
      );
      const expected = arrays.NUMBER_STORAGES[target.dtype].from(source.flip(1).values());
      expect([...target.assign(source.flip(1)).values()].join()).toBe(expected.join());
      expect(new Set(target.fill(9).values())).toEqual(new Set([9]));
    },
    150,
  );
});
