import { show } from "../runtime/errors.js";
import { product } from "../runtime/integer.js";
import { sameList } from "../runtime/layout.js";
import { View } from "../runtime/view.js";
import { differenceOf, type Match } from "./difference.js";
import { clipped, elementText, excerpt } from "./excerpt.js";
import { tableOfExpected, tableOfView, type Table } from "./table.js";
import { closenessOf, isClose, type Tolerance } from "./tolerance.js";

/** What Vitest and Jest give a matcher or an equality tester as `this`, as far as it is used here. */
interface Runner {
  equals(a: unknown, b: unknown, testers?: never): boolean;
  readonly customTesters?: unknown;
  readonly utils?: object;
}

/** What a matcher answers. */
interface Verdict {
  pass: boolean;
  message: () => string;
}

/** The longest text of the first element that differs. */
const ELEMENT_WIDTH = 200;

/** `===`, but NaN matches NaN, and objects are left to the runner, which knows its own asymmetric matchers. */
function equality(runner: Runner): Match {
  // Without the runner's tester of iterables, any two sets or maps would be equal.
  const { iterableEquality } = (runner.utils ?? {}) as { iterableEquality?: unknown };
  const testers = [...((runner.customTesters ?? []) as unknown[]), arrayEquality, iterableEquality].filter(Boolean);
  return (received, expected) => {
    if (received === expected || Object.is(received, expected)) return true;
    return typeof expected === "object" && runner.equals(received, expected, testers as never);
  };
}

const sides = (expected: string, received: string): string => `\n\nExpected: ${expected}\n\nReceived: ${received}`;

function compareTables(received: Table, expected: Table, match: Match, relation: string): Verdict {
  if (!sameList(received.shape, expected.shape)) {
    const summary = `expected shape ${show(expected.shape)}, got ${show(received.shape)}`;
    return { pass: false, message: () => summary + sides(excerpt(expected), excerpt(received)) };
  }
  const difference = differenceOf(received, expected, match);
  if (!difference) {
    return { pass: true, message: () => `expected arrays that are not ${relation}\n\nReceived: ${excerpt(received)}` };
  }
  const { first, count } = difference;
  const message = (): string => {
    const index = show(first.map((i, axis) => i + received.bases[axis]!));
    const [wanted, got] = [expected, received].map((table) => clipped(elementText(table.at(first)), ELEMENT_WIDTH));
    const grid = (table: Table): string =>
      excerpt(table, first, (place) => !match(received.at(place), expected.at(place)));
    return (
      `arrays first differ at index ${index}: expected ${wanted}, got ${got}\n` +
      `${count} of ${product(received.shape)} elements ${count === 1 ? "is" : "are"} not ${relation}` +
      sides(grid(expected), grid(received))
    );
  };
  return { pass: false, message };
}

function judge(received: unknown, expected: unknown, match: Match, relation: string): Verdict {
  const view = received instanceof View ? (received as View) : undefined;
  const table = tableOfExpected(expected, view);
  // An asymmetric matcher meets values of every kind, so this is no error.
  if (!view) return { pass: false, message: () => `expected a rankwise array or view, got ${show(received)}` };
  return compareTables(tableOfView(view), table, match, relation);
}

/**
 * The matchers `toEqualArray` and `toBeCloseToArray`, for `expect.extend(matchers)` in Vitest or Jest.
 * Importing this entry declares their types.
 * @example
 * expect.extend(matchers);
 * expect(Array1D.from([1, 2])).toEqualArray([1, 2]);
 */
export const matchers = {
  toEqualArray(this: Runner, received: unknown, expected: unknown): Verdict {
    return judge(received, expected, equality(this), "equal");
  },

  toBeCloseToArray(this: Runner, received: unknown, expected: unknown, tolerance?: Tolerance | number): Verdict {
    const closeness = closenessOf(tolerance);
    const equal = equality(this);
    return judge(received, expected, (a, b) => isClose(closeness, a, b) || equal(a, b), `close, ${closeness.text}`);
  },
};

/**
 * For `expect.addEqualityTesters([arrayEquality])` in Vitest or Jest. With it, `toEqual` and its like go by the dtype,
 * shape and elements of any two arrays, even where one is named or generated and the other is not.
 * @example
 * expect.addEqualityTesters([arrayEquality]);
 */
export function arrayEquality(this: Runner, a: unknown, b: unknown, testers?: unknown): boolean | undefined {
  if (!(a instanceof View && b instanceof View)) return undefined;
  if (a.dtype !== b.dtype || !sameList(a.shape, b.shape)) return false;
  // As everywhere in `toEqual`, 0 is not -0.
  const match: Match = (x, y) => Object.is(x, y) || (a.dtype === "generic" && this.equals(x, y, testers as never));
  return !differenceOf(tableOfView(a as View), tableOfView(b as View), match);
}
