// Which files the options select.

import { isAbsolute, posix } from "node:path";
import picomatch from "picomatch";
import { slashed } from "./files.js";
import type { Pattern, PluginOptions } from "./options.js";

function matcherOf(pattern: Pattern): (path: string) => boolean {
  const folder = slashed(process.cwd()).replace(/[()[\]{}*?!+@|]/g, "\\$&");
  const tests = [pattern].flat().map((it) => {
    if (typeof it !== "string") return (path: string) => path.search(it) >= 0;
    return picomatch(it.startsWith("**") || isAbsolute(it) ? slashed(it) : posix.join(folder, slashed(it)), {
      dot: true,
    });
  });
  return (path) => tests.some((test) => test(path));
}

export function selectionOf({ include, exclude = [] }: PluginOptions): (path: string) => boolean {
  const [isIncluded, isExcluded] = [matcherOf(include ?? /^(?!.*\/node_modules\/)/), matcherOf(exclude)];
  return (path) => isIncluded(slashed(path)) && !isExcluded(slashed(path));
}
