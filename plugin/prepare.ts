// What the loader does to a file that is not in its cache. Loading this module loads TypeScript.

import { pathToFileURL } from "node:url";
import type { Remark } from "../compiler/explain.js";
import type { Sources } from "./files.js";
import { mayHaveRegions } from "./filter.js";
import type { Session } from "./session.js";
import { strip } from "./strip.js";

export interface Prepared {
  /** With its source map. Nothing, if the file stays as it is. */
  readonly source?: string | undefined;
  readonly remarks: readonly Remark[];
  readonly warnings: readonly Remark[];
  readonly natives: readonly string[];
}

let session: Promise<Session> | undefined;

export async function prepare(
  path: string,
  text: string,
  { strips, mayBeMocked, isNative }: Readonly<Record<"strips" | "mayBeMocked" | "isNative", boolean>>,
): Promise<{ prepared: Prepared; sources: Sources }> {
  const compiler = mayHaveRegions(path, text)
    ? await (session ??= import("./session.js").then(({ Session }) => new Session(mayBeMocked, isNative)))
    : undefined;
  const { output, remarks = [], warnings = [], natives = [] } = compiler?.compile(path, text) ?? {};
  const stripped = strips ? strip(path, output?.code ?? text, output?.map, "node") : undefined;
  const sources = new Map([...(compiler?.sourcesOf(path) ?? []), ...(stripped?.sources ?? [])]);
  const result = stripped ?? output;
  if (!result) return { prepared: { remarks, warnings, natives }, sources };
  const map = Buffer.from(JSON.stringify({ ...result.map, sources: [pathToFileURL(path).href] })).toString("base64");
  const source = `${result.code}\n//# sourceMappingURL=data:application/json;base64,${map}\n`;
  return { prepared: { source, remarks, warnings, natives }, sources };
}
