// Compiled code inlines the methods of arrays, and so must notice when a subclass or a spy has replaced one.

/** Records the members of one of the library's classes as its `builtIn`. Those of the class that it extends must be recorded. */
export function recordBuiltIn(prototype: { readonly builtIn?: object }): void {
  const value: unknown = Object.create(prototype.builtIn ?? null, Object.getOwnPropertyDescriptors(prototype));
  Object.defineProperty(prototype, "builtIn", { value });
}
