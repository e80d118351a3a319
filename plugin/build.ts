// What the plug-in does in one build, whichever bundler calls it.

import type { Transformed } from "../compiler/transform.js";
import { slashed } from "./files.js";
import { isOwnCode, mayHaveRegions, SCRIPT } from "./filter.js";
import { describe } from "./messages.js";
import { Natives } from "./natives.js";
import { checkOptions, type PluginOptions } from "./options.js";
import type { Session } from "./session.js";

export interface Context {
  addWatchFile(path: string): void;
  warn(message: string): void;
}

export class Build {
  /** The ids to look at, as a bundler's hooks take them. */
  readonly filter: { id: { include: (string | RegExp)[]; exclude: (string | RegExp)[] } };
  private readonly explain: boolean;
  private readonly natives: Natives | undefined;
  private readonly seen = new Map<string, boolean>();
  private readonly inputs = new Map<string, readonly string[]>();
  /** The compiler is loaded only once a file may need it. */
  private session: Promise<Session> | undefined;

  constructor(options: PluginOptions = {}) {
    checkOptions(options);
    const { include, exclude = [], explain = false, native = false } = options;
    const included = [include ?? /\.[cm]?[jt]sx?(\?|$)/].flat();
    const excluded = [exclude, include === undefined ? /[\\/]node_modules[\\/]/ : []].flat();
    // To a bundler, an empty list includes everything.
    this.filter = { id: { include: included, exclude: included.length > 0 ? excluded : [/^/] } };
    this.explain = explain;
    this.natives = native ? new Natives() : undefined;
  }

  /** Forgets the files that have changed on disk. */
  async refresh(): Promise<void> {
    (await this.session)?.project.refresh();
  }

  /** The files whose output holds code of this one. */
  dependentsOf(path: string): string[] {
    return [...this.inputs].flatMap(([dependent, inputs]) => (inputs.includes(slashed(path)) ? dependent : []));
  }

  async transform(context: Context, text: string, id: string): Promise<Transformed["output"]> {
    const [path, query = ""] = slashed(id).split("?") as [string, string?];
    if (id.startsWith("\0") || !SCRIPT.test(path) || /\b(raw|url)\b/.test(query)) return undefined;
    this.inputs.delete(path);
    const isCandidate = mayHaveRegions(path, text);
    if (!isOwnCode(path)) this.seen.set(path, isCandidate);
    if (!isCandidate) return undefined;
    const session = await (this.session ??= import("./session.js").then(
      ({ Session }) => new Session(!!process.env["VITEST"], !!this.natives),
    ));
    for (const [other, isLikely] of this.seen) session.project.add(other, isLikely);
    this.seen.clear();
    const { output, remarks, warnings, natives, inputs } = session.compile(path, text);
    this.inputs.set(path, inputs);
    for (const input of inputs) context.addWatchFile(input);
    const failures = (await this.natives?.build(path, natives)) ?? [];
    for (const warning of [...warnings, ...failures]) context.warn(describe(path, warning));
    // The standard output may be carrying the bundle.
    if (this.explain && remarks.length > 0) console.error(remarks.map((it) => describe(path, it)).join("\n"));
    return output;
  }
}
