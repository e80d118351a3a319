// Compiled code goes over a list by index. These give it something to index where a value has an iterator of its own.

const listValues = Array.prototype.values;
const typedValues = (Int8Array.prototype as { values: unknown }).values;
const listIterator = /* @__PURE__ */ Object.getPrototypeOf(/* @__PURE__ */ [].values()) as { next: unknown };
const listNext = listIterator.next;

/** Whether a value's `Symbol.iterator` goes from index 0 up to its length. */
export const isByIndex = (iterate: unknown): boolean =>
  (iterate === listValues || iterate === typedValues) && listIterator.next === listNext;

/** Whether a value is a typed array, and not one of a subclass. */
export const isOfBuiltInClass = (value: unknown): boolean =>
  ArrayBuffer.isView(value) &&
  Object.getPrototypeOf(Object.getPrototypeOf(value)) === Object.getPrototypeOf(Int8Array.prototype);

/** The first items of an iterator, which is then closed, as destructuring does it. */
function first(iterator: Iterator<unknown>, count: number): unknown[] {
  const items: unknown[] = [];
  while (items.length < count) {
    const step = iterator.next();
    if (step.done) return items;
    items.push(step.value);
  }
  iterator.return?.();
  return items;
}

/** A list that takes one more step of an iterator each time that its length is read. It keeps only the latest item. */
function stepwise(iterator: Iterator<unknown>): ArrayLike<unknown> {
  let count = 0;
  const items: Record<number, unknown> & { length: number } = {
    get length() {
      const step = iterator.next();
      Reflect.deleteProperty(items, count - 1);
      if (!step.done) items[count++] = step.value;
      return count;
    },
  };
  return items;
}

/** What `for…of` goes over, or with `count`, a pattern of so many items. */
export function iterated(items: Iterable<unknown>, count?: number): ArrayLike<unknown> {
  if (typeof items === "string") return spread(items);
  const iterate = items[Symbol.iterator];
  // The iterator of a typed array does not ask for its `length`.
  if (isByIndex(iterate) && (iterate === listValues || isOfBuiltInClass(items))) return items as unknown[];
  return count === undefined ? stepwise(iterate.call(items)) : first(iterate.call(items), count);
}

export const spread = (items: Iterable<unknown>): unknown[] => [...items];
