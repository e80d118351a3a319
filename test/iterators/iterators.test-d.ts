import {
  Array1D,
  Array2D,
  Array3D,
  range,
  type AnyView,
  type ReadonlyView1D,
  type ReadonlyView2D,
  type View1D,
  type View2D,
} from "rankwise";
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
  type BidirectionalCursor,
  type Cursor,
  type OutputCursor,
  type RandomAccessSource,
  type ReadonlyBidirectionalCursor,
  type ReadonlyCursor,
  type Source,
  type WritableRandomAccessSource,
  type WritableSource,
} from "rankwise/iterators";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

type F64 = Float64Array<ArrayBuffer>;
type Row = View1D<number, F64>;
const m = Array2D.zeros([3, 2]);
const frozen = m.asReadonly();
const v = Array1D.zeros([3]);
declare const list: string[];
declare const fixed: readonly string[];
declare const anyView: AnyView<bigint>;
const some = filter(v, (x) => x > 0);
const someFixed = filter(fixed, Boolean);

// Cursors.
expectType<Cursor<Row>>(cursor(m));
expectType<Cursor<View2D<boolean, Uint8Array<ArrayBuffer>>>>(cursor(Array3D.zeros([1, 1, 1], { dtype: "bool" })));
expectType<ReadonlyCursor<ReadonlyView1D<number, F64>>>(cursor(frozen));
expectType<Cursor<number>>(cursor(m.slice(range(), 1)));
expectType<Cursor<string>>(cursor(list));
expectType<ReadonlyCursor<string>>(cursor(fixed));
expectType<ReadonlyCursor<1 | 2>>(cursor([1, 2] as readonly [1, 2]));
expectType<Cursor<bigint>>(cursor(new BigInt64Array(1)));
expectType<Cursor<Row>>(cursor(cursor(m)));
expectType<BidirectionalCursor<number>>(cursor(some));
expectType<Cursor<number>>(elements(m));
expectType<Cursor<number>>(elements(new Uint8Array(1)));
expectType<ReadonlyCursor<number>>(elements(frozen));
expectType<ReadonlyCursor<bigint>>(elements(anyView));
expectType<Cursor<Row>>(cursor(m).clone().advance(1).increment().decrement().until(cursor(m)));
expectType<Row>(cursor(m).value);
expectType<Row[]>([...cursor(m)]);
expectType<number>(cursor(m).distanceTo(cursor(frozen)));
cursor(m).value = Array1D.zeros([2], { dtype: "int8" }).asReadonly();
expectAssignable<ReadonlyBidirectionalCursor<number>>(cursor(v));
expectAssignable<BidirectionalCursor<number>>(cursor(v));
expectAssignable<Cursor<View1D>>(cursor(m));
expectNotAssignable<Cursor<number>>(counting());
expectNotAssignable<ReadonlyCursor<number>>(some);
// @ts-expect-error: read-only
cursor(frozen).value = v;
// @ts-expect-error: a row of a read-only view
cursor(frozen).value.fill(0);
// @ts-expect-error: read-only
elements(frozen).value = 1;
// @ts-expect-error: read-only
cursor(fixed).value = "";
// @ts-expect-error: the wrong rank
cursor(m).value = m;
// @ts-expect-error: the wrong elements
cursor(m).value = Array1D.zeros([2], { dtype: "int64" });
// @ts-expect-error: text is no source
cursor("abc");
// @ts-expect-error: a set is no source
cursor(new Set([1]));

// Adaptors.
expectType<ReadonlyCursor<number>>(counting(0, 3));
expectType<ReadonlyCursor<string>>(transform(m, (row) => row.get(0).toFixed()));
expectType<ReadonlyBidirectionalCursor<string>>(transform(some, (x) => x.toFixed()));
expectType<BidirectionalCursor<Row>>(filter(m, (row) => row.get(0)));
expectType<ReadonlyBidirectionalCursor<string>>(someFixed);
expectType<BidirectionalCursor<string>>(filter(["a", 1], (x) => typeof x === "string"));
expectType<Cursor<Row>>(reverse(m));
expectType<ReadonlyCursor<number>>(reverse(counting(0, 3)));
expectType<BidirectionalCursor<number>>(reverse(some));
expectType<ReadonlyBidirectionalCursor<string>>(reverse(someFixed));
expectType<Cursor<Row>>(permutation(m, [1, 0]));
expectType<ReadonlyCursor<string>>(permutation(fixed, v));
expectType<BidirectionalCursor<string>>(permutation(list, some));
expectType<ReadonlyBidirectionalCursor<string>>(permutation(fixed, some));
expectType<OutputCursor<string>>(functionOutput((text: string) => list.push(text)));
// @ts-expect-error: no random access
some.advance(1);
// @ts-expect-error: no random access
reverse(some).distanceTo(some);
// @ts-expect-error: no random access
permutation(some, [0]);
// @ts-expect-error: positions are numbers
permutation(v, list);
// @ts-expect-error: read-only
transform(v, (x) => x).value = 1;
// @ts-expect-error: the wrong item
functionOutput((text: string) => text).value = 1;

declare const points: readonly { x: number; readonly id: string; note?: string }[];
expectType<Cursor<number>>(projection(points, "x"));
expectType<Cursor<string | undefined>>(projection(points, "note"));
expectType<ReadonlyCursor<string>>(projection(points, "id"));
expectType<ReadonlyCursor<number>>(projection(list, "length"));
expectType<BidirectionalCursor<number>>(projection(filter(points, Boolean), "x"));
expectType<ReadonlyBidirectionalCursor<string>>(projection(filter(points, Boolean), "id"));
expectType<Cursor<number>>(projection(m, 1));
expectType<ReadonlyCursor<number>>(projection(frozen, 1));
expectType<ReadonlyCursor<number>>(projection(m, "size"));
expectType<Cursor<number>>(projection([[1], [2]], 0));
expectType<ReadonlyCursor<number>>(projection(m, (row) => row.get(0)));
expectType<Cursor<number>>(
  projection(
    m,
    (row) => row.get(0),
    (row, x) => row.set(0, x),
  ),
);
expectType<BidirectionalCursor<number>>(
  projection(
    filter(m, Boolean),
    (row) => row.get(0),
    (row, x) => row.set(0, x),
  ),
);
// @ts-expect-error: no such member
projection(points, "z");

expectType<Cursor<number>>(indirect([{ value: 1 }]));
expectType<Cursor<Row>>(indirect([cursor(m)]));
expectType<ReadonlyCursor<number>>(indirect([counting()]));
expectType<BidirectionalCursor<number>>(indirect(filter([cursor(v)], Boolean)));
expectType<ReadonlyBidirectionalCursor<number>>(indirect(filter([counting()], Boolean)));
// @ts-expect-error: no references
indirect([1]);

expectType<Cursor<Row>>(adapt(m, {}));
expectType<Cursor<Row>>(adapt(m, { length: (n) => n >> 1, position: (n) => 2 * n }));
expectType<ReadonlyCursor<string>>(adapt(fixed, { position: (n, length) => (n + 1) % length }));
expectType<ReadonlyCursor<string>>(adapt(v, { read: (base) => base.value.toFixed() }));
expectType<Cursor<string>>(
  adapt(v, { read: (base) => base.value.toFixed(), write: (base, text) => (base.value = text.length) }),
);
expectType<Cursor<number>>(adapt(v, { write: (base, x) => (base.value += x) }));
expectType<BidirectionalCursor<number>>(adapt(v, { keep: (base) => base.value > 0 }));
expectType<ReadonlyBidirectionalCursor<boolean>>(adapt(some, { read: (base) => base.value > 1 }));
// @ts-expect-error: the source is read-only
adapt(fixed, { write: (base, text) => (base.value = text) });
// @ts-expect-error: no random access
adapt(some, { position: (n: number) => n });
// @ts-expect-error: no such operation
adapt(v, { dereference: () => 1 });

// Algorithms.
expectType<number>(copy(frozen, m));
copy(Array2D.zeros([3, 2], { dtype: "uint8" }), reverse(m));
copy(new Set([1]), some);
copy(
  m,
  functionOutput((row) => expectType<Row>(row)),
);
sortRange(m, (a, b) => (expectType<Row>(a), b.get(0)));
sortRange(some);
// @ts-expect-error: read-only
copy(m, frozen);
// @ts-expect-error: read-only
copy(v, counting());
// @ts-expect-error: the wrong items
copy(list, v);
// @ts-expect-error: some items are wrong
copy(["a", 1], v);
// @ts-expect-error: rows are not elements
copy(m, v);
declare const texts: OutputCursor<string>;
// @ts-expect-error: the wrong items
copy(v, texts);
// @ts-expect-error: read-only
sortRange(frozen);
// @ts-expect-error: read-only
sortRange(transform(v, (x) => x));

// Generic code.
export function rows<T>(table: View2D<T>, from: ReadonlyView2D<T>, item: T) {
  expectType<Cursor<View1D<T>>>(cursor(table));
  expectType<ReadonlyCursor<T>>(elements(from));
  cursor(table).value = from.sub(0);
  elements(table).value = item;
  copy(from, reverse(table));
  copy(elements(from), elements(table));
  sortRange(table);
}
export function sortBy<T, K extends keyof T>(items: T[], key: K, references: { value: T }[]) {
  expectType<Cursor<T[K]>>(projection(items, key));
  expectType<Cursor<T>>(indirect(references));
  sortRange(projection(items, key));
}
export function anyMatrix<A extends View2D<number>>(table: A) {
  expectType<Cursor<View1D<number>>>(cursor(table));
  expectType<Cursor<number>>(elements(table));
}
export function sources<T>(
  a: WritableRandomAccessSource<T>,
  b: RandomAccessSource<T>,
  c: WritableSource<T>,
  d: Source<T>,
) {
  expectType<Cursor<T>>(adapt(a, { position: (n) => n }));
  expectType<ReadonlyCursor<T>>(reverse(b));
  expectType<BidirectionalCursor<T>>(reverse(c));
  expectType<ReadonlyBidirectionalCursor<T[]>>(transform(d, (item) => [item]));
  copy(d, c);
}
