// The scripts of a `.vue` or a `.svelte` file, as one module.

import type { TransformOptions } from "../compiler/transform.js";

/** A comment, or a script at the start of a line. An attribute's value may hold a `>`. */
const SCRIPT_ELEMENT = /<!--[^]*?-->|^[ \t]*<script\b((?:"[^"]*"|'[^']*'|[^"'>])*)>([^]*?)<\/script\s*>/dgm;

export interface Scripts {
  /** A name that tells TypeScript their language. */
  readonly path: string;
  /** The file's text, with blanks in place of all else. */
  readonly text: string;
  readonly component: NonNullable<TransformOptions["component"]>;
}

export function scriptsOf(path: string, text: string): Scripts | undefined {
  const scripts = [...text.matchAll(SCRIPT_ELEMENT)].flatMap(({ 1: attributes, indices, index }) => {
    const isInHead = text.lastIndexOf("<svelte:head", index) > text.lastIndexOf("</svelte:head", index);
    if (attributes === undefined || /\s(src|type)=/.test(attributes) || isInHead) return [];
    const [start, end] = indices![2]!;
    return { start, end, attributes, language: /\slang=["']?(\w+)/.exec(attributes)?.[1] ?? "js" };
  });
  if (scripts.length === 0 || !scripts.every(({ language }) => /^[jt]sx?$/.test(language))) return undefined;
  // The other script sees what this one declares.
  const isOuter = (attributes: string): boolean =>
    path.endsWith(".vue") ? !/\ssetup\b/.test(attributes) : /\bmodule\b/.test(attributes);
  const { start, end } = scripts.find(({ attributes }) => isOuter(attributes)) ?? scripts[0]!;
  const language = scripts.find((it) => it.language !== "js")?.language ?? "js";
  const blank = (from: number, to: number): string => text.slice(from, to).replace(/[^\n]/g, " ");
  // In place of the end tag, a semicolon ends the script's last statement.
  const parts = scripts.map(
    (it, n) => `${blank((scripts[n - 1]?.end ?? -1) + 1, it.start)}${text.slice(it.start, it.end)}`,
  );
  const code = parts.join(";");
  return { path: `${path}.${language}`, text: `${code}\nexport {};`, component: { text, start, end } };
}
