// What the plug-in makes of nested calls to rankwise/math. `add(multiply(a, x), b)` becomes
// `fuse(add, defer(multiply, a, x), b)`, in which the product is checked at once, and worked out together with the sum.

type Call = (...values: never[]) => unknown;

/** Checks a call, and gives its result; or a stand-in for that, and what works it out after all. */
type Deferrer = (...values: unknown[]) => [result: unknown, force?: () => unknown];

/** The functions that take stand-ins, and change nothing but their `out`. */
const known = new WeakMap<Call, Deferrer | undefined>();

/** The stand-ins that no function has taken yet. */
const waiting = new Map<unknown, () => unknown>();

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
      const force = waiting.get(it);
      return (waiting.delete(it), force && !takesThem ? force() : it);
    });
    // It may change what the others are still to read.
    if (!takesThem || writes(values)) for (const force of waiting.values()) force();
    const deferrer = isLast ? undefined : known.get(call);
    const [result, force] = deferrer ? deferrer(...values) : [(call as (...values: unknown[]) => unknown)(...values)];
    if (force) waiting.set(result, force);
    return result;
  } catch (error) {
    waiting.clear();
    throw error;
  }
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
