// The command that `CC` names, such as `ccache gcc`.

import { existsSync } from "node:fs";

/** The flags with which gcc and clang round or reorder otherwise than JavaScript does. */
const INEXACT =
  /^(@|-Ofast|-m(fpmath|no-sse|daz|recip)|-f.*(math|fp-|float|precision|signed-zeros|honor|approx|denormal))/;

/** A program and its first arguments. Quotes and backslashes group words as in a shell, and nothing is expanded. */
export function commandIn(text: string): string[] {
  if (existsSync(text)) return [text];
  const words = (text.match(/("[^"]*"|'[^']*'|\\.|\S)+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'|\\(.)/g, "$1$2$3"),
  );
  const flag = words.slice(1).find((it) => INEXACT.test(it));
  if (flag) throw new Error(`CC has ${flag}, which could change results: leave it out`);
  return words;
}
