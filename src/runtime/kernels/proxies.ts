// The language has no test for a Proxy. Node, Bun and Deno have one.

interface Host {
  readonly process?: { getBuiltinModule?(name: "util"): { types: { isProxy: (value: unknown) => boolean } } };
}

let test: ((value: unknown) => boolean | undefined) | undefined;

/** Gives nothing where the engine cannot tell, as in a browser. */
export const isProxy = (value: unknown): boolean | undefined =>
  (test ??= (globalThis as Host).process?.getBuiltinModule?.("util").types.isProxy ?? (() => undefined))(value);
