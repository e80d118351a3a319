/** A glob, relative to the working directory, a regular expression for the path, or a list of them. */
export type Pattern = string | RegExp | readonly (string | RegExp)[];

/** The options of the plug-in, for every bundler. */
export interface PluginOptions {
  /** The files to look at. By default, all JavaScript and TypeScript outside `node_modules`. */
  readonly include?: Pattern | undefined;
  /** The files to leave as written. */
  readonly exclude?: Pattern | undefined;
  /** Prints what each loop got, and what keeps it from being faster. */
  readonly explain?: boolean | undefined;
  /** Also compiles the loops with the C compiler, for Node on this kind of machine. */
  readonly native?: boolean | undefined;
}

const isPattern = (value: unknown): boolean =>
  [value].flat().every((it) => (typeof it === "string" && it !== "") || it instanceof RegExp);
const isBoolean = (value: unknown): boolean => typeof value === "boolean";

const CHECKS = new Map([
  ["include", [isPattern, "a glob, a regular expression or a list of them"] as const],
  ["exclude", [isPattern, "a glob, a regular expression or a list of them"] as const],
  ["explain", [isBoolean, "true or false"] as const],
  ["native", [isBoolean, "true or false"] as const],
]);

export function checked(options: unknown = {}): PluginOptions {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new TypeError("rankwise: the plug-in's options must be an object");
  for (const [name, value] of Object.entries(options)) {
    const [isValid, expected] = CHECKS.get(name) ?? [];
    if (!isValid)
      throw new TypeError(
        `rankwise: the plug-in has no option ${JSON.stringify(name)}; it has ${[...CHECKS.keys()].join(", ")}`,
      );
    if (value !== undefined && !isValid(value))
      throw new TypeError(`rankwise: the plug-in's option ${name} must be ${expected}`);
  }
  return options;
}

type JsonPattern = readonly (string | { readonly source: string; readonly flags: string })[];

export type JsonOptions = Readonly<Record<string, boolean | JsonPattern>>;

export function toJson(options: PluginOptions): JsonOptions {
  const plain = (_: string, it: unknown): unknown =>
    it instanceof RegExp ? { source: it.source, flags: it.flags } : it;
  return JSON.parse(JSON.stringify(options, plain)) as JsonOptions;
}

export function fromJson(options: JsonOptions): PluginOptions {
  const revive = (_: string, it: Partial<RegExp>): unknown => (it.source ? new RegExp(it.source, it.flags) : it);
  return JSON.parse(JSON.stringify(options), revive) as PluginOptions;
}

/** `require` gives the function itself. An import that was compiled to CommonJS looks for its `default`. */
export function forRequire(entry: object): void {
  Object.assign(entry, { default: entry });
}
