// What a build prints.

import { relative } from "node:path";
import type { Remark } from "../compiler/explain.js";
import type { Tally } from "../compiler/transform.js";
import type { PluginOptions } from "./options.js";

export const describe = (path: string, { line, text }: Remark): string => `${relative(".", path)}:${line}: ${text}`;

/** The one line of a build. `off` says why it compiled nothing. */
export function summaryOf(tallies: Iterable<Tally>, off: string | undefined, { explain }: PluginOptions): string {
  if (off) return `rankwise: compiled no loops, since ${off}`;
  const all = [...tallies];
  const [webassembly, javascript, left] = (["webassembly", "javascript", "left"] as const).map((key) =>
    all.reduce((sum, tally) => sum + tally[key], 0),
  ) as [number, number, number];
  const compiled = webassembly + javascript;
  return [
    `rankwise: compiled ${compiled} ${compiled === 1 ? "loop" : "loops"}`,
    javascript > 0 ? ` (${javascript} only to JavaScript)` : "",
    `, left ${left} over arrays as written`,
    javascript + left > 0 && !explain ? "; the option explain says why" : "",
  ].join("");
}

/** Code with its source map at its end. */
export const withMap = (code: string, map: object): string =>
  `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;
