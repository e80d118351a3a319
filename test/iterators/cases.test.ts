import { inspect } from "node:util";
import { Array1D, Array2D, Array3D, range, View2D } from "rankwise";
import {
  adapt,
  copy,
  counting,
  cursor,
  elements,
  filter,
  functionOutput,
  indirect,
  permutation,
  projection,
  reverse,
  sortRange,
  transform,
} from "rankwise/iterators";
import { expect, test, vi } from "vitest";
import { expectError } from "../support/arrays.ts";

// prettier-ignore
const ROWS = [[3, 30], [1, 10], [2, 20]];
const matrix = () => Array2D.from(ROWS).reindex([5, -1]);

test("adaptors call nothing until an item is asked for, and then only what it needs", () => {
  const spy = vi.fn((n) => n % 2);
  const odd = transform(filter(counting(), spy), (n) => n * n);
  [reverse(filter([1], spy)), permutation([1], transform([0], spy)), projection([1], spy), adapt([1], { keep: spy })];
  expect(spy).not.toHaveBeenCalled();
  expect([odd.value, odd.value, odd.increment().value]).toEqual([1, 1, 9]);
  expect(spy.mock.calls).toEqual([[0], [1], [2], [3]]);
});

test("a filter stays on an item that a write takes out of it", () => {
  const list = [1, 0, 2];
  for (const at = filter(list, Boolean); !at.done; at.increment()) at.value--;
  expect(list).toEqual([0, 0, 1]);
});

test("cursors that were made apart on the same items have a distance, and others have none", () => {
  const m = matrix();
  expect(cursor(m.sub(5)).distanceTo(elements(m.sub(5)).advance(2))).toBe(2);
  expect(reverse(m).advance(1).distanceTo(reverse(m))).toBe(-1);
  expect(transform(m, String).distanceTo(transform(cursor(m).advance(2), String))).toBe(2);
  for (const other of [cursor(m.clone()), elements(m), reverse(m), cursor(m.flip(0))]) {
    expectError(() => cursor(m).distanceTo(other), "INVALID_ARGUMENT", "different sequences");
    expect(cursor(m).equals(other)).toBe(false);
  }
});

test("a cursor prints as its type", () => {
  expect(inspect(cursor(matrix()).advance(1))).toBe("[Cursor, 2 remaining]");
  expect(inspect(filter(counting(), () => false))).toBe("[ReadonlyBidirectionalCursor]");
});

test("a refused move leaves the cursor where it was", () => {
  const at = cursor([1, 2, 3]).advance(1);
  for (const n of [3, -2, 0.5, NaN, "1", 1n, undefined])
    expectError(() => at.advance(n), "INDEX_OUT_OF_BOUNDS", "from -1 to 2");
  expect(at.value).toBe(2);
  const odd = filter([2, 3], (n) => n % 2);
  expectError(() => odd.decrement(), "INDEX_OUT_OF_BOUNDS");
  expect(odd.value).toBe(3);
  expectError(() => odd.increment().increment(), "INDEX_OUT_OF_BOUNDS", "at the end");
});

test("a comparator that throws, or an item that does not fit, changes nothing", () => {
  const m = matrix();
  let calls = 0;
  const failing = (a, b) => (++calls < 2 ? a.compare(b) : JSON.parse("{"));
  expect(() => sortRange(m, failing)).toThrow(SyntaxError);
  expectError(() => sortRange(m, (a, b) => a.get(0) > b.get(0)), "INVALID_ARGUMENT", "a number from the comparator");
  const row = Array1D.from([7, 7]);
  expectError(() => copy([row, Array1D.zeros([3])], m), "SHAPE_MISMATCH");
  expectError(() => copy([row, m], m), "RANK_MISMATCH");
  expectError(() => copy([row, Array1D.zeros([2], { dtype: "bool" })], m), "DTYPE_MISMATCH");
  expectError(() => copy([row, row], permutation(m, [0, 3])), "INDEX_OUT_OF_BOUNDS", "position 3");
  for (const target of [elements(m), m.data, projection(m, 0), indirect([elements(m), elements(m).advance(1)])]) {
    expectError(() => copy([7, "8"], target), "DTYPE_MISMATCH");
  }
  expect(m.toNested()).toEqual(ROWS);
  const points = [{ x: 2 }, Object.freeze({ x: 1 })];
  expectError(() => sortRange(projection(points, "x")), "INVALID_ARGUMENT", 'cannot assign the member "x"');
  expect(points).toEqual([{ x: 2 }, { x: 1 }]);
});

test("copy takes any iterable, and refuses one that is too long before it writes", () => {
  const target = [0, 0, 0];
  function* endless() {
    for (;;) yield 1;
  }
  expectError(() => copy(endless(), target), "SHAPE_MISMATCH", "room for 3 items, but the source has more");
  const spy = vi.fn();
  expectError(() => copy(transform(counting(0, 4), spy), target), "SHAPE_MISMATCH", "the source has 4");
  expect([target, spy.mock.calls]).toEqual([[0, 0, 0], []]);
  expect(copy(new Set([4, 5]), target)).toBe(2);
  expect(target).toEqual([4, 5, 0]);
});

test("copy is right when the positions, or another typed array, share the target's memory", () => {
  const order = [2, 0, 3, 1];
  copy(counting(0, 4), permutation(order, order));
  expect(order).toEqual([1, 3, 0, 2]);
  const bytes = Uint8Array.of(1, 2, 3, 4);
  copy(bytes.subarray(0, 3), new Int8Array(bytes.buffer, 1));
  expect([...bytes]).toEqual([1, 1, 2, 3]);
});

test("a plain array of views is sorted by moving the views, not their elements", () => {
  const m = matrix();
  const rows = [...m];
  const first = rows[0];
  sortRange(rows);
  expect(rows[2]).toBe(first);
  expect(m.toNested()).toEqual(ROWS);
});

test("projections reach an index of each subarray, and lose no part of one", () => {
  const m = matrix();
  sortRange(projection(m, 0));
  expect(m.toNested()).toEqual([
    [3, 10],
    [1, 20],
    [2, 30],
  ]);
  const cube = Array3D.from([
    [[4], [9]],
    [[3], [8]],
  ]);
  sortRange(projection(cube, 0));
  const part = (plane) => plane.slice(range(1, 2), 0);
  const parts = projection(cube, part, (plane, value) => part(plane).assign(value));
  sortRange(indirect([parts.clone(), parts.advance(1)]));
  expect([...cube.values()]).toEqual([3, 8, 4, 9]);
  const lists = [
    [2, 0],
    [1, 0],
  ];
  sortRange(projection(lists, 0));
  expect(lists).toEqual([
    [1, 0],
    [2, 0],
  ]);
});

test("functionOutput gets each item as it is read, and as a written value", () => {
  const log = [];
  const output = functionOutput((item) => log.push(item));
  expect(
    copy(
      transform([1, 2], (n) => (log.push("read"), n)),
      output,
    ),
  ).toBe(2);
  output.increment().value = 3;
  expect(log).toEqual(["read", 1, "read", 2, 3]);
});

test("adapt hands each operation a cursor of its own, and can repeat without end", () => {
  const steps = adapt([1, 4, 9], { length: (n) => n - 1, read: (base) => -base.value + base.advance(1).value });
  expect([[...steps], steps.writable]).toEqual([[3, 5], false]);
  expect(adapt("ab".split(""), { length: () => Infinity, position: (n, length) => n % length }).advance(7).value).toBe(
    "b",
  );
  expect([...adapt([1, 2, 3, 4], { position: (n) => 3 - n, keep: (base) => base.value !== 3 })]).toEqual([4, 2, 1]);
});

test("dates and text have an order, and undefined goes last", () => {
  const [dates, words] = [
    [new Date(2), new Date(1)],
    ["b", undefined, "a"],
  ];
  sortRange(dates);
  sortRange(words);
  expect([dates.map(Number), words]).toEqual([
    [1, 2],
    ["a", "b", undefined],
  ]);
});

test("storage that is lost under a cursor is noticed", () => {
  const m = matrix();
  const [rows, all, list] = [cursor(m), elements(m), cursor(m.data)];
  structuredClone(m.data.buffer, { transfer: [m.data.buffer] });
  for (const action of [
    () => cursor(m),
    () => (rows.value = Array1D.zeros([2])),
    () => (all.value = 1),
    () => list.value,
  ]) {
    expectError(action, "INVALID_ARGUMENT", "lost elements");
  }
});

const some = () => filter([1], Boolean);
const huge = View2D.wrap(new Uint8Array(1), { shape: [2 ** 20, 2 ** 20], strides: [0, 0] });

test.each([
  [() => cursor("abc"), "INVALID_ARGUMENT"],
  [() => cursor(new DataView(new ArrayBuffer(1))), "INVALID_ARGUMENT"],
  [() => elements(counting()), "INVALID_ARGUMENT"],
  [() => cursor([]).value, "INDEX_OUT_OF_BOUNDS"],
  [() => cursor([1]).equals([1]), "INVALID_ARGUMENT"],
  [() => (cursor(Object.freeze([1])).value = 2), "INVALID_ARGUMENT"],
  [() => (cursor(matrix()).value = [1, 2]), "INVALID_ARGUMENT"],
  [() => (counting().value = 1), "INVALID_ARGUMENT"],
  [() => counting(5).until(counting(2)), "RANGE_OUT_OF_BOUNDS"],
  [() => counting(0, 2).until(counting(5)), "RANGE_OUT_OF_BOUNDS"],
  [() => counting(0.5), "INVALID_RANGE"],
  [() => counting(0, null), "INVALID_RANGE"],
  [() => counting(0, 5, 0), "INVALID_RANGE"],
  [() => transform([1]), "INVALID_ARGUMENT"],
  [() => filter([1], true), "INVALID_ARGUMENT"],
  [() => some().remaining, "INVALID_ARGUMENT"],
  [() => some().distanceTo(some()), "INVALID_ARGUMENT"],
  [() => reverse(counting()), "INVALID_ARGUMENT"],
  [() => permutation(some(), [0]), "INVALID_ARGUMENT"],
  [() => permutation([1], [-1]).value, "INDEX_OUT_OF_BOUNDS"],
  [() => permutation([1], ["0"]).value, "INDEX_OUT_OF_BOUNDS"],
  [() => projection([1], {}), "INVALID_ARGUMENT"],
  [() => projection([1], "x", String), "INVALID_ARGUMENT"],
  [() => projection([1], String, 1), "INVALID_ARGUMENT"],
  [() => projection([null], "x").value, "INVALID_ARGUMENT"],
  [() => (projection(["a"], "length").value = 1), "INVALID_ARGUMENT"],
  [() => (projection(matrix(), 1).value = 1), "INDEX_OUT_OF_BOUNDS"],
  [() => indirect([1]).value, "INVALID_ARGUMENT"],
  [() => (indirect([counting()]).value = 1), "INVALID_ARGUMENT"],
  [() => functionOutput(), "INVALID_ARGUMENT"],
  [() => functionOutput(String).value, "INVALID_ARGUMENT"],
  [() => adapt([1]), "INVALID_ARGUMENT"],
  [() => adapt([1], { dereference: String }), "INVALID_ARGUMENT"],
  [() => adapt([1], { length: 1 }), "INVALID_ARGUMENT"],
  [() => adapt([1], { length: () => -1 }), "INVALID_SHAPE"],
  [() => adapt([1], { position: () => 1 }).value, "INDEX_OUT_OF_BOUNDS"],
  [() => adapt(some(), { position: () => 0 }), "INVALID_ARGUMENT"],
  [() => copy(1, [1]), "INVALID_ARGUMENT"],
  [() => copy([], counting()), "INVALID_ARGUMENT"],
  [() => copy(counting(), functionOutput(String)), "INVALID_ARGUMENT"],
  [() => copy(elements(huge), elements(huge)), "TOO_LARGE"],
  [() => sortRange(elements(huge)), "TOO_LARGE"],
  [() => sortRange([], null), "INVALID_ARGUMENT"],
  [() => sortRange([[10], [9]]), "INVALID_ARGUMENT"],
  [() => sortRange(transform([], String)), "INVALID_ARGUMENT"],
])("%s is refused with %s", (action, code) => expectError(action, code));
