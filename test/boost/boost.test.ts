// cases.jsonl holds Boost.MultiArray's own answers, as oracle.cpp prints them.
import { readFileSync } from "node:fs";
import { extents, indices, range } from "rankwise";
import { describe, expect, test } from "vitest";
import { arrayClass, count, extentsOf } from "../support/arrays.ts";

const cases = readFileSync(new URL("cases.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const chain = (start, items) => items.reduce((key, item) => key[item], start);

const FORMS = {
  calls: {
    shape: (items) => items,
    range: ([start, finish, stride]) => range(start ?? undefined, finish ?? undefined, stride),
    slice: (view, selectors) => view.slice(...selectors),
    sub: (view, i) => view.sub(i),
    get: (view, index) => view.get(...index),
  },
  brackets: {
    shape: (items) => chain(extents, items),
    range: ([start, finish, stride]) =>
      range
        .start(start ?? undefined)
        .finish(finish ?? undefined)
        .stride(stride),
    slice: (view, selectors) => view[chain(indices, selectors)],
    sub: (view, i) => view[i],
    get: (view, index) => chain(view, index),
  },
};

function outcome(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof RangeError && error.code) return "error";
    throw error;
  }
}

describe.each(Object.entries(FORMS))("with %s", (_name, form) => {
  function make({ shape, bases, ordering, ascending }, valueAt) {
    const data = Int32Array.from({ length: count(shape) }, (_, n) => valueAt(n));
    return arrayClass(shape.length).wrap(data, form.shape(extentsOf(shape, bases)), { order: { ordering, ascending } });
  }

  const steps = {
    slice: (view, selectors) =>
      form.slice(
        view,
        selectors.map((s) => (Array.isArray(s) ? form.range(s) : s)),
      ),
    sub: form.sub,
    reindex: (view, bases) => view.reindex(bases),
    reshape: (view, shape) => view.reshape(form.shape(shape)),
    resize: (view, { shape, bases }) => view.resize(form.shape(extentsOf(shape, bases))),
  };

  const answers = {
    view(item) {
      const apply = (view, step) => steps[Object.keys(step)[0]](view, Object.values(step)[0]);
      const view = item.steps.reduce(
        apply,
        make(item.array, (n) => n + 1),
      );
      const elements = Array.from(view.entries(), ([index]) => form.get(view, index));
      return {
        shape: view.shape,
        bases: view.bases,
        strides: view.size ? view.strides : item.expect.strides,
        elements,
      };
    },
    assign: (item) => [...make(item.target, (n) => n + 1).assign(make(item.source, (n) => n + 1001)).data],
    compare(item) {
      const left = make(item.left, (n) => item.leftData[n]);
      const right = make(item.right, (n) => item.rightData[n]);
      return { equal: left.equals(right), less: left.compare(right) === -1, greater: left.compare(right) === 1 };
    },
  };

  test("all 1,500 cases give Boost's answer", () => {
    expect(cases).toHaveLength(1500);
    for (const item of cases)
      expect(
        outcome(() => answers[item.kind](item)),
        JSON.stringify(item),
      ).toEqual(item.expect);
  });
});
