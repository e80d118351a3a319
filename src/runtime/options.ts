// How every function reads its options. A key that looks like a slip for an option is refused. Any other
// unknown key is allowed, since a program may pass an object that also serves something else.

import { invalidArgument, RankwiseTypeError, show } from "./errors.js";

/** Checks an argument that holds options, and gives it back. */
export type OptionsReader = <Options extends object>(options: Options | undefined) => Partial<Options>;

/**
 * What other libraries call options, in lower case and without underscores. Each leads to our name
 * for the option, or to "" where there is none.
 */
export type ForeignNames = Readonly<Record<string, string>>;

const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");

/** Whether two names differ by at most one letter, or one swap of letters, after the first. */
function isNear(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agree = (i: number, j: number): boolean => a.slice(at + i) === b.slice(at + j);
  return (
    a === b ||
    (at > 0 &&
      b.length > 3 &&
      ((a[at] === b[at + 1] && a[at + 1] === b[at] && agree(2, 2)) || agree(1, 0) || agree(0, 1) || agree(1, 1)))
  );
}

/**
 * Makes the reader for a function with these options. Once it has seen a key, that costs one lookup.
 * @param fixed Keys that it lets pass, since the function checks them with `checkFixed`.
 * @param borrows Whether an array may stand for the options, to lend its own dtype and layout to a new one.
 */
export function optionsReader(
  names: readonly string[],
  foreign: ForeignNames = {},
  fixed: readonly string[] = [],
  borrows = false,
): OptionsReader {
  // The most unrelated keys that it remembers.
  const mostCleared = 64;
  const cleared = new Set([...names, ...fixed]);

  function checkKey(options: Record<string, unknown>, key: string): void {
    const given = plain(key);
    const meant = Object.hasOwn(foreign, given) ? foreign[given] : names.find((name) => isNear(given, plain(name)));
    if (meant === undefined) return void (cleared.size < mostCleared && cleared.add(key));
    if (options[key] === undefined || options[meant] !== undefined) return;
    throw new RankwiseTypeError(
      "INVALID_ARGUMENT",
      `there is no option ${show(key)} here: ${meant ? `use ${meant}` : `the options are ${names.join(", ")}`}`,
    );
  }

  return <Options extends object>(given: Options | undefined): Partial<Options> => {
    if (given === undefined) return {};
    if (typeof given === "object" && given && !(Symbol.iterator in given)) {
      for (const key in given) if (!cleared.has(key)) checkKey(given as Record<string, unknown>, key);
    } else if (!borrows || !(given as { dtype?: unknown } | null)?.dtype)
      throw invalidArgument(`an options object, such as { ${names[0]} }`, given);
    return given;
  };
}

/** An option that is true or false. Text is refused, since "false" would count as true. */
export function flagOf(name: string, value: unknown, usual = false): boolean {
  if (typeof value === "string") throw invalidArgument(`true or false as ${name}`, value);
  return Boolean(value ?? usual);
}

/** Refuses an option that asks for another value than the only one that a function can give. */
export function checkFixed(name: string, asked: unknown, actual: unknown, advice: string): void {
  if (asked !== undefined && JSON.stringify(asked) !== JSON.stringify(actual)) {
    throw new RankwiseTypeError(
      "INVALID_ARGUMENT",
      `the ${name} here is ${show(actual)}, not ${show(asked)}: ${advice}`,
    );
  }
}
