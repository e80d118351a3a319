// A property key is a string or a symbol, so `indices[range(0, 4)]` cannot pass the range itself.
// The engine converts the key immediately before the lookup: the conversion parks the object here
// and returns a constant, and the Proxy that meets the constant collects the object.

const OBJECT_KEY = "[rankwise key]";

let parked: unknown;

/** The `Symbol.toPrimitive` of an object that can stand in brackets. */
export function park(value: object): string {
  parked = value;
  return OBJECT_KEY;
}

/** Returned by {@link fromKey} for the name of an ordinary property. */
export const NAME: unique symbol = Symbol();

/** The value that was written in brackets: a number, a parked object, `undefined`, `null` or the text of a mistake. */
export function fromKey(key: string | symbol): unknown {
  if (typeof key === "symbol") return NAME;
  if (key === OBJECT_KEY) return parked;
  if (key === "undefined") return undefined;
  if (key === "null") return null;
  const number = +key;
  // A mistake is the text of a mask or another object, of a list of indices, or of a slice as Python writes it.
  return String(number) === key ? number : /]$|^(-?[\d.]*|true|false)[,:]/.test(key) ? key : NAME;
}

/**
 * Puts a Proxy behind `prototype`, to receive the bracket forms that no real member answers.
 * Members cost nothing extra, as long as each of the instances' `fields` is also found before the
 * Proxy; otherwise every store in a constructor would go through it.
 */
export function catchBrackets<Self>(
  prototype: object,
  fields: readonly string[],
  read: (self: Self, key: unknown) => unknown,
  write: (self: Self, key: unknown, value: unknown) => void,
): void {
  for (const field of fields) Object.defineProperty(prototype, field, { value: undefined, writable: true });
  const handler: ProxyHandler<object> = {
    get(target, name, self: Self): unknown {
      const key = fromKey(name);
      return key === NAME ? Reflect.get(target, name, self) : read(self, key);
    },
    set(target, name, value, self: Self): boolean {
      const key = fromKey(name);
      if (key === NAME) return Reflect.set(target, name, value, self);
      write(self, key, value);
      return true;
    },
  };
  Object.setPrototypeOf(prototype, new Proxy({}, handler));
}

/** The method that Node, Deno and Bun call to print an object. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
