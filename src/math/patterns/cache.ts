import { invalidArgument } from "../../runtime/errors.js";

/** The most patterns that one parser remembers. */
const CAPACITY = 256;

/** A parser that remembers its latest results. A program may make patterns without end, so the oldest give way. */
export function cached<Parsed>(parse: (pattern: string) => Parsed): (pattern: unknown) => Parsed {
  const known = new Map<string, Parsed>();
  return (pattern) => {
    if (typeof pattern !== "string") throw invalidArgument("a pattern as text", pattern);
    let parsed = known.get(pattern);
    if (parsed === undefined) {
      known.set(pattern, (parsed = parse(pattern)));
      if (known.size > CAPACITY) known.delete(known.keys().next().value!);
    }
    return parsed;
  };
}
