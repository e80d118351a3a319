// Compiled code inlines the methods of arrays, and so must notice when a subclass or a spy has replaced one.

const INLINED =
  "get set getUnchecked setUnchecked contains sub slice transpose flip asReadonly fill assign forEach fillWith map values entries at setAt";

/** Records the methods of one of the library's classes as its `builtIn`. */
export function recordBuiltIn(prototype: object): void {
  const value = Object.fromEntries(INLINED.split(" ").map((name) => [name, Reflect.get(prototype, name)]));
  Object.defineProperty(prototype, "builtIn", { value });
}
