// What the plug-in makes of nested calls to rankwise/math. `add(multiply(a, x), b)` becomes
// `fuse(add, defer(multiply, a, x), b)`, in which the product is checked at once, and worked out together with the sum.

import { View } from "../view.js";
import { isData } from "./guards.js";

type Call = (...values: never[]) => unknown;

/** Checks a call, and gives its result; or a stand-in for that, and what works it out after all. */
type Deferrer = (...values: unknown[]) => [result: unknown, force?: () => unknown];

/** The functions that take stand-ins, and change nothing but their `out`. */
const known = new WeakMap<Call, Deferrer | undefined>();

/** What works out each stand-in. */
const forces = new WeakMap<object, () => unknown>();

/** The stand-ins that no function has taken yet. */
const waiting = new Set<unknown>();

function forceAll(): void {
  for (const it of waiting) forces.get(it as object)!();
}

/** While a call that ends a chain runs, it gives the one loop that the plug-in has made for those steps. See chains.ts. */
export const offered: { loopFor?: ((step: object, dtype: string) => object | undefined) | undefined } = {};

/** Marks a function that takes stand-ins. With `deferrer`, it gives them too. */
export function fusible<Own extends Call>(call: Own, deferrer?: Deferrer): Own {
  known.set(call, deferrer);
  return call;
}

const writes = (values: readonly unknown[]): boolean =>
  (values.at(-1) as { out?: unknown } | undefined)?.out !== undefined;

function invoke(call: Call, given: unknown[], isLast: boolean): unknown {
  try {
    const takesThem = known.has(call);
    const values = given.map((it) => {
      const force = forces.get(it as object);
      return (waiting.delete(it), force && !takesThem ? force() : it);
    });
    // It may change what the others are still to read.
    if (!takesThem || writes(values)) forceAll();
    const deferrer = isLast ? undefined : known.get(call);
    const [result, force] = deferrer ? deferrer(...values) : [(call as (...values: unknown[]) => unknown)(...values)];
    if (force) forces.set(result as object, force);
    if (force) waiting.add(result);
    return result;
  } catch (error) {
    waiting.clear();
    throw error;
  }
}

/**
 * Stands around the object of each access that comes after a deferred call. A getter or a method of the user's may change what
 * that call is still to read. Without a `key`, the access is by brackets.
 */
export function reading<Owner>(owner: Owner, key?: string, isCalled?: boolean): Owner {
  if (waiting.size === 0 || owner === undefined || owner === null) return owner;
  const isView = owner instanceof View;
  const isInert =
    key === undefined
      ? isView || Array.isArray(owner) || ArrayBuffer.isView(owner)
      : isData(owner, key) && (!isCalled || (isView && Reflect.get(owner, key) === owner.builtIn[key]));
  if (!isInert) forceAll();
  return owner;
}

/** A call whose result is an argument of another. Nothing but such calls runs until that one does. */
export const defer = (call: Call, ...values: unknown[]): unknown => invoke(call, values, false);

/** The outermost call of a chain. */
export function fuse(call: Call, ...values: unknown[]): unknown {
  try {
    return invoke(call, values, true);
  } finally {
    // An argument that threw may have left some.
    waiting.clear();
  }
}
