// Compiled code inlines the methods of arrays, and so must notice when a subclass or a spy has replaced one.

/** Records the members of one of the library's classes as its `builtIn`. Those of the class that it extends must be recorded. */
export function recordBuiltIn(prototype: { readonly builtIn?: object }): void {
  // It is a function, since Jest copies any other object, and would then call the getters on it.
  const value = Object.defineProperties(() => 0, Object.getOwnPropertyDescriptors(prototype));
  Object.setPrototypeOf(value, prototype.builtIn ?? null);
  Object.defineProperty(prototype, "builtIn", { value });
}
