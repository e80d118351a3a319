// What the plug-in does in one build, whichever bundler calls it.

import { basename, dirname } from "node:path";
import type { Dropped } from "../compiler/frontend/lowering.js";
import type { Tally, Transformed } from "../compiler/transform.js";
import { recording, stillHold, type Answer } from "./answers.js";
import type { Bundler, Questions } from "./bundler.js";
import { Cache, type Made } from "./cache.js";
import { isFile, nearest, slashed } from "./files.js";
import { COMPONENT, isInPackage, isOwnCode, mayHaveRegions, SCRIPT } from "./filter.js";
import { describe } from "./messages.js";
import { Natives } from "./natives.js";
import type { PluginOptions } from "./options.js";
import { selectionOf } from "./selection.js";
import type { Mode, Session } from "./session.js";
import { whyOff } from "./switches.js";

export interface Setting {
  /** Tells this build's entries in the cache from those of other tools and environments. */
  readonly name: string;
  readonly dropped?: Dropped | undefined;
  /** Whether a test runner may replace whole modules. No identity can then tell a mock from the real function. */
  readonly mayBeMocked?: boolean;
  /** Where explanations go, if not to the console. */
  readonly print?: (text: string) => void;
}

export const NOTHING_DROPPED: Dropped = { console: false, labels: [] };

type Compiled = Made<Transformed & { readonly answers: readonly Answer[] }>;

/** The compiler is loaded only once a file may need it. All builds of a process share it. */
let session: Promise<Session> | undefined;

const IMPORT = /\bimport\s+(?!type\b)([^"';]*?)\bfrom\s*["']([^"']+)/g;

/** The specifiers from which a file imports something that it constructs, calls or extends. */
const usedImportsOf = (text: string): string[] =>
  [...text.matchAll(IMPORT)]
    .filter(([, names]) =>
      names!.match(/\w+/g)?.some((it) => new RegExp(`\\b(new|extends) ${it}\\b|\\b${it}(\\.\\w+)?\\(`).test(text)),
    )
    .map((it) => it[2]!);

/** The file that a bundler's id names, unless the id stands for something other than its code. */
export function pathOf(id: string): string | undefined {
  const [path, query] = slashed(id).split("?") as [string, string?];
  const isWhole = COMPONENT.test(path)
    ? !query
    : SCRIPT.test(path) && !/\b(raw|url|(shared)?worker)\b/.test(query ?? "");
  return isWhole && !id.startsWith("\0") && !isOwnCode(path) ? path : undefined;
}

export class Build {
  /** Why it compiles nothing, if that is so. */
  off = whyOff();
  readonly selects: (path: string) => boolean;
  readonly tallies = new Map<string, Tally>();
  private readonly explain: ((text: string) => void) | undefined;
  private readonly natives: Natives | undefined;
  private readonly mode: Mode;
  private readonly cache: Cache<Compiled["value"]>;
  private readonly verdicts: Cache<string | false | null>;
  /** The text of each file that the bundler has shown. */
  private readonly texts = new Map<string, string>();
  private readonly unannounced = new Map<string, boolean>();
  private readonly results = new Map<string, Compiled>();

  constructor(options: PluginOptions, { name, dropped, print, mayBeMocked = false }: Setting) {
    this.selects = selectionOf(options);
    // The standard output may be carrying the bundle.
    this.explain = options.explain ? (print ?? ((text) => console.error(text))) : undefined;
    this.natives = options.native ? new Natives() : undefined;
    this.mode = { mayBeMocked, isNative: !!options.native, dropped };
    this.cache = new Cache(JSON.stringify([name, this.mode, "WebAssembly" in globalThis]));
    this.verdicts = new Cache(`${name} verdict`);
  }

  /** The files whose result follows from this one. */
  dependentsOf(path: string): string[] {
    return [...this.results].flatMap(([dependent, { sources }]) => (sources.includes(slashed(path)) ? dependent : []));
  }

  resultFor(path: string): Transformed | undefined {
    return this.results.get(path)?.value;
  }

  /** The text of a file as the bundler has shown it, and as it was handed back. */
  textsOf(path: string): [shown: string, returned: string] | undefined {
    const text = this.texts.get(path);
    return text === undefined ? undefined : [text, this.resultFor(path)?.output?.code ?? text];
  }

  /** It throws for code that is marked `@compile`, and stays as written. */
  async transform(bundler: Bundler, text: string, id: string): Promise<Transformed["output"]> {
    const path = pathOf(id);
    if (!path || this.off || (isInPackage(path) && !this.selects(path))) return undefined;
    const isCandidate = this.selects(path) && mayHaveRegions(path, text);
    this.texts.set(path, text);
    if (SCRIPT.test(path)) this.unannounced.set(path, isCandidate);
    for (const it of [this.results, this.tallies]) it.delete(path);
    if (!isCandidate) return undefined;

    const compiled = await this.compile(path, text, bundler);
    const { output, remarks, warnings, errors, natives, tally } = compiled.value;
    const hasLoops = tally.webassembly + tally.javascript + tally.left > 0;
    this.results.set(path, compiled);
    if (hasLoops) this.tallies.set(path, tally);
    bundler.watch(
      compiled.sources.filter((it) => !isInPackage(it) && isFile(it)),
      hasLoops,
    );
    const failures = (await this.natives?.build(path, natives)) ?? [];
    for (const warning of [...warnings, ...failures]) bundler.warn(describe(path, warning));
    if (remarks.length > 0) this.explain?.(remarks.map((it) => describe(path, it)).join("\n"));
    if (errors.length > 0) throw new Error(errors.map((it) => describe(path, it)).join("\n"));
    return output;
  }

  /** Takes what later plug-ins have made of a compiled script. If they have changed its loops, it gives code that runs those as written. */
  async review(warn: Bundler["warn"], code: string, path: string): Promise<string | undefined> {
    const [{ output, holds = {} } = {}, tally] = [this.resultFor(path), this.tallies.get(path)];
    if (!output || !tally || output.code === code || !SCRIPT.test(path)) return undefined;
    const key = `${output.code}\0${code}`;
    const decide = async (): Promise<Made<string | false | null>> => {
      const { withoutStaleVersions } = await import("./rewrites.js");
      return this.verdicts.set(path, key, {
        value: withoutStaleVersions(path, [output.code, code], holds[path] ?? []) ?? null,
        sources: [],
      });
    };
    const { value } = this.verdicts.get(path, key) ?? (await decide());
    if (value === null) return undefined;
    const [cause, advice] = [
      "a later plug-in rewrites the loops of this file",
      "have that plug-in run before rankwise, or mark them /** @noCompile */",
    ];
    if (!value || output.code.includes("@compile"))
      throw new Error(describe(path, { line: 1, text: `${cause}: ${advice}` }));
    warn(describe(path, { line: 1, text: `${cause}, so they run as written: ${advice}` }));
    this.tallies.set(path, { webassembly: 0, javascript: 0, left: tally.webassembly + tally.javascript + tally.left });
    return value;
  }

  private async compile(path: string, text: string, bundler: Bundler): Promise<Compiled> {
    const questions: Questions = {
      resolve: (...given) => bundler.resolve(...given),
      rewritesOf: (it) => bundler.rewritesOf(it),
      isBundled: (it) => this.isBundled(it, bundler),
    };
    const cached = this.cache.get(path, text);
    if (cached && (await stillHold(cached.value.answers, questions))) return cached;
    const compiler = await (session ??= import("./session.js").then(({ Session }) => new Session()));
    for (const [other, isLikely] of this.unannounced) compiler.project.add(other, isLikely);
    this.unannounced.clear();
    const answers: Answer[] = [];
    const { value, sources } = await compiler.compile(path, text, this.mode, recording(questions, answers));
    const made = { value: { ...value, answers }, sources };
    if (value.output && !(await this.findsRuntime(path, bundler)))
      return { value: { ...made.value, ...LOST }, sources };
    return value.warnings.length > 0 ? made : this.cache.set(path, text, made);
  }

  /** A file of another package, which does not depend on rankwise, may be unable to import it. */
  private async findsRuntime(path: string, bundler: Bundler): Promise<boolean> {
    const isImported = /["']rankwise(\/[^"']*)?["']/.test(this.texts.get(path)!);
    return (
      isImported ||
      !!nearest("node_modules/rankwise", path) ||
      !!(await bundler.resolve("rankwise/internal", path, null))
    );
  }

  /** The files that import this one have been shown before it, so the answer does not hang on the order of the others. */
  private async isBundled(target: string, bundler: Bundler): Promise<boolean> {
    if (this.texts.has(target)) return true;
    const stemOf = (path: string): string => basename(path).replace(SCRIPT, "");
    const stem = stemOf(stemOf(target) === "index" ? dirname(target) : target);
    for (const [from, text] of this.texts) {
      for (const specifier of text.includes(stem) ? usedImportsOf(text) : [])
        if (specifier.includes(stem) && (await bundler.resolve(specifier, from, null)) === target) return true;
    }
    return false;
  }
}

const LOST = {
  output: undefined,
  remarks: [],
  tally: { webassembly: 0, javascript: 0, left: 1 },
  warnings: [
    {
      line: 1,
      text: "its loops run as written, since it cannot import rankwise: add that to its package's dependencies",
    },
  ],
};
