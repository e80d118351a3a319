// Random stacks of adaptors over random views, against a plain list of the cells that each item covers.
import fc from "fast-check";
import { Array1D, range } from "rankwise";
import {
  adapt,
  copy,
  counting,
  cursor,
  elements,
  filter,
  indirect,
  permutation,
  projection,
  reverse,
  sortRange,
  transform,
} from "rankwise/iterators";
import { expect, test } from "vitest";
import { anySpec, build, count, expectError, holds, upTo } from "../support/arrays.ts";
import { createRandom } from "../support/random.ts";

const flat = (item) => (typeof item === "object" ? [...item.values()] : [item]);
const shuffled = (list, random) =>
  list
    .map((item) => [random.next(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
const hash = (values) => [...values.join()].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 1009, 0);

function lexicographic(a, b) {
  const n = a.findIndex((value, i) => value !== b[i]);
  return n < 0 ? 0 : a[n] < b[n] ? -1 : 1;
}

/** Each gives the adapted cursor, and its items as lists of cell numbers. */
const STEPS = {
  reverse: (at, items) => [reverse(at), items.toReversed()],
  filter(at, items, read) {
    const test = (values) => hash(values) % 3 > 0;
    return [filter(at, (item) => test(flat(item))), items.filter((cells) => test(read(cells)))];
  },
  skip: (at, items) => (items.length > 0 ? [at.clone().increment(), items.slice(1)] : [at, items]),
  until(at, items, _, random) {
    const [length, last] = [random.between(items.length >> 1, items.length), at.clone()];
    for (let n = 0; n < length; n++) last.increment();
    return [at.until(last), items.slice(0, length)];
  },
  indirect(at, items) {
    const walker = at.clone();
    const references = items.map(() => [walker.clone(), walker.increment()][0]);
    return [indirect(references), items];
  },
  projection(at, items) {
    const walker = at.clone();
    const references = items.map(() => [walker.clone(), walker.increment()][0]);
    return [
      projection(
        references,
        (it) => it.value,
        (it, value) => (it.value = value),
      ),
      items,
    ];
  },
  rewrite: (at, items) => [
    adapt(at, { read: (base) => base.value, write: (base, value) => (base.value = value) }),
    items,
  ],
  permutation(at, items, _, random) {
    const positions = shuffled(upTo(items.length), random).slice(random.between(0, 1));
    return [permutation(at, positions), positions.map((n) => items[n])];
  },
  evens: (at, items) => [
    adapt(at, { length: (n) => Math.ceil(n / 2), position: (n) => 2 * n }),
    items.filter((_, n) => n % 2 === 0),
  ],
};

/** A view, the list of its elements, and a way to draw adapted cursors on it. */
function scene(spec, seed) {
  const random = createRandom(seed);
  const array = build(spec, seed % 100);
  const view = random.chance(0.5)
    ? array
    : array.slice(...spec.shape.map(() => range().stride(random.pick([1, -1, 2]))));
  const memory = [...view.values()];
  const read = (cells) => cells.map((cell) => memory[cell]);
  const isFlat = random.chance(0.3);
  const [length, width] = isFlat ? [view.size, 1] : [view.shape[0], count(view.shape.slice(1))];
  function draw() {
    let at = isFlat ? elements(view) : cursor(view);
    let items = upTo(length).map((n) => upTo(width).map((i) => n * width + i));
    let hasGaps = false;
    for (let left = random.between(0, 4); left > 0; left--) {
      const name = random.pick(Object.keys(STEPS).slice(0, hasGaps ? -2 : undefined));
      [at, items] = STEPS[name](at, items, read, random);
      hasGaps = name === "filter" || (hasGaps && name !== "indirect" && name !== "projection");
    }
    return { at, items, hasGaps };
  }
  const write = (items, values) =>
    values.forEach((value, n) => items[n].forEach((cell, i) => (memory[cell] = value[i])));
  return { random, draw, read, write, expectInStep: () => expect([...view.values()]).toEqual(memory) };
}

const forScenes = (check) => holds([anySpec, fc.nat()], (spec, seed) => check(scene(spec, seed)), 500);

test("a cursor iterates, steps both ways and jumps as an index does in the model", () => {
  forScenes(({ draw, read, random }) => {
    const { at, items, hasGaps } = draw();
    const values = items.map(read);
    expect([...at].map(flat)).toEqual(values);
    expect([...transform(at, flat)]).toEqual(values);
    const walker = at.clone();
    for (const value of values)
      expect([flat(walker.value), walker.done, walker.increment()]).toEqual([value, false, walker]);
    expect([walker.done, walker.equals(at)]).toEqual([true, items.length === 0]);
    for (const value of values.toReversed()) expect(flat(walker.decrement().value)).toEqual(value);
    expect(walker.equals(at)).toBe(true);
    if (hasGaps) return expectError(() => at.advance(0), "INVALID_ARGUMENT", "random access");
    const n = random.between(0, items.length);
    walker.advance(n);
    expect([at.distanceTo(walker), walker.distanceTo(at), walker.remaining]).toEqual([n, 0 - n, items.length - n]);
    expect([...walker].map(flat)).toEqual(values.slice(n));
  });
});

test("sortRange sorts the items that a cursor covers, stably, and no others", () => {
  forScenes(({ draw, read, write, random, expectInStep }) => {
    const { at, items } = draw();
    const coarse = random.chance(0.5) && ((a, b) => (hash(a) % 3) - (hash(b) % 3));
    sortRange(at, coarse ? (a, b) => coarse(flat(a), flat(b)) : undefined);
    write(items, items.map(read).sort(coarse || lexicographic));
    expectInStep();
  });
});

test("copy between two cursors on one view acts as if the source were copied first, or changes nothing", () => {
  forScenes(({ draw, read, write, expectInStep }) => {
    const [source, target] = [draw(), draw()];
    if (source.items.length > target.items.length) expectError(() => copy(source.at, target.at), "SHAPE_MISMATCH");
    else {
      expect(copy(source.at, target.at)).toBe(source.items.length);
      write(target.items, source.items.map(read));
    }
    expectInStep();
  });
});

test("assigning value writes one item", () => {
  forScenes(({ draw, read, write, expectInStep }) => {
    const [source, target] = [draw(), draw()];
    const assign = () => (target.at.value = source.at.value);
    if (source.items.length === 0 || target.items.length === 0) return expectError(assign, "INDEX_OUT_OF_BOUNDS");
    assign();
    write(target.items, [read(source.items[0])]);
    expectInStep();
  });
});

test("counting gives the integers of a loop, and counts that meet have a distance", () => {
  const small = fc.integer({ min: -9, max: 9 });
  holds([small, small, small.filter(Boolean), fc.nat(5)], (start, finish, stride, n) => {
    const looped = [];
    for (let i = start; stride > 0 ? i < finish : i > finish; i += stride) looped.push(i);
    expect([...counting(start, finish, stride)]).toEqual(looped);
    expect(counting(start, undefined, stride).distanceTo(counting(start + n * stride, undefined, stride))).toBe(n);
  });
});

test("plain and typed arrays sort as their own sort does, with NaN last", () => {
  holds([fc.array(fc.double().map((x) => x + 0))], (values) => {
    const sorted = [...Float64Array.from(values).sort()];
    for (const items of [values.slice(), Float64Array.from(values), Array1D.from(values)]) {
      sortRange(items);
      expect([...items]).toEqual(sorted);
    }
  });
});
