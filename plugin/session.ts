// Compiles files. It takes TypeScript's word for where imports lead, and then has the bundler confirm all that it relied on.

import { dirname, isAbsolute, relative } from "node:path";
import { canAssemble } from "../compiler/backends/wasm/module.js";
import type { Dropped } from "../compiler/frontend/lowering.js";
import { Memo } from "../compiler/memo.js";
import { transform, type Transformed, type TransformOptions } from "../compiler/transform.js";
import { hashOf } from "../src/runtime/native/cache.js";
import { BUDGET } from "./budget.js";
import type { Questions } from "./bundler.js";
import type { Made } from "./cache.js";
import { scriptsOf } from "./components.js";
import { isFile, slashed } from "./files.js";
import { COMPONENT, isCode, isInPackage, isKernelFile, mayLoop } from "./filter.js";
import { keeps } from "./rewrites.js";
import { hopsTo, routeBetween, valueImportsOf } from "./routes.js";
import type { Import, Program } from "./typescript/programs.js";
import { keyOf, parsedAlone, Project, type Opened } from "./typescript/project.js";

export interface Mode {
  readonly mayBeMocked: boolean;
  readonly isNative: boolean;
  readonly dropped: Dropped | undefined;
}

type Obstacle = [reason: string, advice: string];

const OBSTACLES = {
  mocked: ["which a test may mock", "a build inlines it"],
  packaged: ["which is in a package", "move it into the project, or let the package compile its own loops"],
  unresolved: ["which the bundler may take from another file, or leave out", "move it into the loop's file"],
  unbundled: [
    "whose file is imported only for its types",
    "import its class as a value, or move the loop into the class",
  ],
  bounded: [
    "whose file is marked for the other side of the network",
    'move it to a file with no "use client" or "use server"',
  ],
  rewritten: ["whose file another plug-in may rewrite", "move it to a file that no other plug-in touches"],
} satisfies Record<string, Obstacle>;

const NOTHING: Transformed = {
  output: undefined,
  remarks: [],
  warnings: [],
  errors: [],
  tally: { webassembly: 0, javascript: 0, left: 0 },
  natives: [],
  holds: {},
  links: [],
};

const CRAMPED = {
  line: 1,
  text: "its loops get no WebAssembly, since this process has too little address space for that",
};

function wayTo(target: string, from: string): string | undefined {
  const way = slashed(relative(dirname(from), target));
  return isAbsolute(way) || /[?#%!]/.test(way) ? undefined : way.startsWith("../") ? way : `./${way}`;
}

const isOwnScript = (path: string | undefined): path is string =>
  !!path && isCode(path) && !isInPackage(path) && isFile(path);

/** The directive, if any, by which React's bundlers put references in the place of a file's exports. */
function sideOf({ types }: Program, path: string): string | undefined {
  const texts = types
    .getSourceFile(path)
    ?.statements.slice(0, 3)
    .map((it) => it.getText());
  return texts?.map((it) => /^["']use (client|server|cache)/.exec(it)?.[1]).find(Boolean);
}

/** What the bundler has had to correct in the compilation of one file. */
class Corrections {
  readonly redirects = new Map<string, string>();
  readonly obstacles = new Map<string, Obstacle>();
  private changes = 0;
  private readonly questions: Questions;
  /** The file, and the name under which TypeScript has it. */
  private readonly names: readonly [path: string, known: string];

  constructor(questions: Questions, path: string, known: string) {
    [this.questions, this.names] = [questions, [path, known]];
  }

  /** Asks after the imports that TypeScript cannot follow, as through an alias. It says whether it has learnt something. */
  async follow({ program, imports }: Opened): Promise<boolean> {
    const isLost = (it: Import): boolean =>
      !it.to &&
      !isInPackage(it.from) &&
      !/^\w+:|\?|\.(?![cm]?[jt]sx?$|kernel$)\w+$/.test(it.specifier) &&
      valueImportsOf(program, it.from).includes(it);
    const before = this.changes;
    for (const it of imports.filter((it) => it.isRedirected || isLost(it))) await this.leads(it);
    return this.changes > before;
  }

  /** Whether the bundler would run the very code that a result holds and imports. */
  async confirm({ program }: Opened, { holds, links }: Transformed): Promise<boolean> {
    const [path, known] = this.names;
    const before = this.changes + this.obstacles.size;
    for (const target of new Set([...links, ...Object.keys(holds)].filter((it) => it !== known))) {
      const route = routeBetween(program, known, target);
      const hops = [...new Set([...(route ?? []), ...hopsTo(program, target, [known, ...Object.keys(holds)])])];
      const { changes } = this;
      let isSure = true;
      for (const it of hops) isSure &&= await this.leads(it);
      if (this.changes > changes) return false;
      if (!isSure || (await this.questions.resolve(wayTo(target, path)!, path, target)) !== target)
        this.obstacles.set(target, OBSTACLES.unresolved);
      else if (hops.some(({ to }) => ![undefined, sideOf(program, known)].includes(sideOf(program, to!))))
        this.obstacles.set(target, OBSTACLES.bounded);
      else if (!route && !(await this.questions.isBundled(target))) this.obstacles.set(target, OBSTACLES.unbundled);
      else if (!(await this.isIntact(target, holds[target] ?? [], hops)))
        this.obstacles.set(target, OBSTACLES.rewritten);
    }
    return this.changes + this.obstacles.size === before;
  }

  /** Whether an import leads where TypeScript has it. If it leads to another script, that is noted. */
  private async leads(hop: Import): Promise<boolean> {
    const from = hop.from === this.names[1] ? this.names[0] : hop.from;
    const to = await this.questions.resolve(hop.specifier, from, hop.to ?? null);
    if (to !== hop.to && isOwnScript(to)) {
      this.redirects.set(keyOf(hop), to);
      this.changes++;
    }
    return to === hop.to;
  }

  private async isIntact(target: string, names: readonly string[], hops: readonly Import[]): Promise<boolean> {
    for (const { from, specifier } of hops.filter((it) => it.from !== this.names[1]))
      if (!(await this.questions.rewritesOf(from))?.every(([, after]) => after.includes(specifier))) return false;
    return !!(await this.questions.rewritesOf(target))?.every((it) => keeps(target, it, names));
  }
}

export class Session {
  readonly project = new Project();
  private readonly memos = new Map<string, Memo>();

  /** It never throws: a fault of the compiler is a warning, and leaves the file as written. */
  async compile(path: string, text: string, mode: Mode, questions: Questions): Promise<Made<Transformed>> {
    try {
      return await this.settle(path, text, mode, questions);
    } catch (error) {
      const remarks = [{ line: 1, text: `runs as written, since the compiler failed: ${String(error)}` }];
      return {
        value: { ...NOTHING, warnings: remarks, errors: text.includes("@compile") ? remarks : [] },
        sources: [],
      };
    }
  }

  private async settle(path: string, text: string, mode: Mode, questions: Questions): Promise<Made<Transformed>> {
    const source = COMPONENT.test(path) ? scriptsOf(path, text) : { path, text, component: undefined };
    if (!source) return { value: NOTHING, sources: [] };
    const corrections = new Corrections(questions, path, source.path);
    const obstacleTo = ({ fileName }: { fileName: string }): Obstacle | undefined => {
      if (fileName === source.path) return undefined;
      if (mode.mayBeMocked || isInPackage(fileName)) return mode.mayBeMocked ? OBSTACLES.mocked : OBSTACLES.packaged;
      return corrections.obstacles.get(fileName);
    };
    const key = `${mode.isNative} ${path}`;
    const options: TransformOptions = {
      takesLists: isKernelFile(path),
      budget: BUDGET,
      isSideFile: false,
      dropped: mode.dropped,
      component: source.component,
      memo: this.memos.get(key) ?? this.memos.set(key, new Memo()).get(key),
      idOfNative: mode.isNative ? hashOf : undefined,
      specifierOf: (file) => (obstacleTo(file) ? undefined : wayTo(file.fileName, path)),
      obstacleTo,
    };
    if (!mayLoop(source.text)) {
      const alone = parsedAlone(source.path, source.text);
      return { value: alone ? transform(undefined, alone.file, options) : NOTHING, sources: [] };
    }
    for (;;) {
      const opened = this.project.open(source.path, source.text, corrections.redirects);
      if (!opened) return { value: NOTHING, sources: [] };
      if (opened.mayHaveArrays && (await corrections.follow(opened))) continue;
      const made = transform(opened.mayHaveArrays ? opened.checker : undefined, opened.file, options);
      // What was inlined must also be what is on disk now.
      if (!(await corrections.confirm(opened, made)) || this.project.refresh(opened.sources)) continue;
      const output = made.output && { ...made.output, map: { ...made.output.map, sources: [path] } };
      const isCramped = output && !canAssemble && "WebAssembly" in globalThis;
      const warnings = [...made.warnings, ...(isCramped ? [CRAMPED] : [])];
      return { value: { ...made, output, warnings }, sources: opened.sources };
    }
  }
}
