// The files of C in an output folder. After its header, each holds the source whose hash names it in the cache.

import { join } from "node:path";
import { filesIn, readText } from "../output/folder.js";
import { headerOf, isGenerated } from "../output/header.js";

/** `kernel` is the path of the side file that uses the sources, and `origin` what that is made from. */
export function nativeFiles(kernel: string, origin: string, sources: readonly string[]): [string, string][] {
  return [...new Set(sources)].map((source, n) => {
    const path = kernel.replace(/^kernels(.*)\.ts$/s, (_, stem: string) => `native${stem}.${n + 1}.c`);
    return [path, `${headerOf(path, origin)}\n\n${source}`];
  });
}

export function nativesIn(out: string): string[] {
  return filesIn(out, "native/").flatMap((path) => {
    const text = path.endsWith(".c") ? (readText(join(out, path)) ?? "") : "";
    return isGenerated(path, text) ? [text.slice(text.indexOf("\n\n") + 2)] : [];
  });
}
