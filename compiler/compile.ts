// Compiles the regions of one file into edits of its text. Both routes, the plug-in and `generate`, start here.

import { ts } from "ts-morph";
import { VERSION } from "../src/runtime/version.js";
import { indented, linesOf, type Line } from "./backends/js/statements.js";
import { printNativeRunner, printRunner, printVersion, type Version } from "./backends/js/version.js";
import { censusOf, type Census } from "./census.js";
import { insert, type Edit } from "./edits.js";
import { explain, type Remark } from "./explain.js";
import { lower } from "./frontend/lower.js";
import type { Dropped } from "./frontend/lowering.js";
import { isLoop, siteOf } from "./frontend/source/syntax.js";
import { createNamer } from "./ir/names.js";
import { Refusal, type Label, type Region, type Variable } from "./ir/nodes.js";
import { Linker, type LinkOptions } from "./links.js";
import type { Memo } from "./memo.js";
import type { Observer } from "./pass-manager.js";
import { leftFor, planRegions, type RegionPlan } from "./regions.js";
import {
  optimise,
  optimiseGeneral,
  optimiseOpen,
  prepare,
  type Budget,
  type Optimised,
  type Prepared,
} from "./versions.js";

export const RUNTIME = "rankwise/internal";

export interface CompileOptions extends LinkOptions {
  /** Whether loops over typed arrays alone count. */
  readonly takesLists: boolean;
  readonly budget: Budget;
  readonly dropped?: Dropped | undefined;
  /** It serves one file, and one budget. */
  readonly memo?: Memo | undefined;
  /** Gives the name of a file of C in the cache. With it, regions get native versions. */
  readonly idOfNative?: ((source: string) => string) | undefined;
  /** Gives what sees the IR of the region that starts at a line. */
  readonly observerAt?: ((line: number) => Observer) | undefined;
}

export interface CompiledRegion {
  readonly node: ts.Node;
  readonly edits: readonly Edit[];
  /** Declarations that go before the file's own code. */
  readonly head: readonly string[];
  /** Its files of C. */
  readonly natives: readonly string[];
  readonly remarks: readonly Remark[];
  /** The functions and the constants whose code it holds. */
  readonly holds: readonly ts.Node[];
  /** How many outermost loops it has. */
  readonly loops: number;
  /** Whether large arrays of one of its two likeliest dtypes will get machine code, wherever they lie. */
  readonly isWebAssembly: boolean;
}

export interface Compilation extends Census {
  /** The name under which the edits expect the runtime. */
  readonly runtime: string;
  /** The declaration that all regions need: whether the runtime is of the version that compiled them. */
  readonly stamp: string;
  readonly regions: readonly CompiledRegion[];
  readonly linker: Linker;
}

/** The globals that generated code names. */
const GLOBALS = ["Math", "Number", "undefined", "NaN", "Infinity"];

/** A memo gives the same prepared region again. */
const optimisations = new WeakMap<Prepared, Optimised>();

/** A mark that makes any name differ from all those in a text. */
function markFor(text: string): string {
  let mark = "$";
  while (new RegExp(`${mark.replaceAll("$", "\\$")}\\d`).test(text)) mark += "$";
  return mark;
}

function hiddenGlobal(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  const isHidden = (name: string): boolean =>
    !!checker
      .resolveName(name, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false)
      ?.declarations?.some((it) => it.getSourceFile() === node.getSourceFile());
  return GLOBALS.find(isHidden);
}

/** A call that is a loop goes through the runtime, which tries the region before the callback. */
function editsFor({ subject, first }: RegionPlan, runtime: string, label: string, versions: readonly Line[]): Edit[] {
  const { line, column } = siteOf(first);
  const margin = /^[ \t]*/.exec(first.getSourceFile().text.slice(first.getStart() - column))![0];
  const placed = (lines: readonly Line[]): Line[] =>
    lines.map((it, n) => ({ site: { line, column }, ...it, text: n > 0 ? margin + it.text : it.text }));
  const body = indented([
    ...linesOf(`// rankwise: region of line ${line}`),
    ...versions,
    ...linesOf(`${runtime}.$ran("source");`),
  ]);
  if (!("call" in subject)) {
    return [
      insert(first.getStart(), placed([{ text: `${label}: {` }, ...body, { text: "  " }])),
      insert(subject.at(-1)!.end, placed(linesOf("", "}"))),
    ];
  }
  const { call, method, receiver, names } = subject;
  const region = placed([{ text: `, (${names.join(", ")}) => {` }, ...body, ...linesOf("  return false;", "}, ")]);
  return [
    insert(call.getStart(), linesOf(`${runtime}.$${method}Through(`)),
    { start: receiver.end, end: call.arguments.pos, lines: region },
  ];
}

/** Compiles the loops inside `roots`, which are nodes of one file. Nothing that a file holds makes it throw. */
export function compile(
  checker: ts.TypeChecker,
  roots: readonly ts.Node[],
  text: string,
  options: CompileOptions,
): Compilation {
  const mark = markFor(text);
  const nameOfLink = createNamer((name, count) => `${name}${mark}0${count}`);
  const fresh = (name: string): string => nameOfLink({ name });
  const runtime = fresh("rankwise");
  const current = fresh("current");
  const linker = new Linker(checker, options, runtime, fresh);
  const { memo, dropped } = options;
  const remembered = <Result>(region: Region, make: (region: Region) => Result): Result =>
    memo ? memo.of(region, make) : make(region);
  memo?.start();
  const survey = {
    checker,
    dropped,
    prepare: (region: Region) => remembered(region, prepare),
    takesLists: options.takesLists,
    isSideFile: options.isSideFile,
    names: [fresh("array"), fresh("result")] as const,
    linksAt: (node: ts.Node) => linker.at(node),
  };

  /** The open version of a region, or the general one. */
  function fallbackOf(
    { subject, first, called }: RegionPlan,
    isGeneral: boolean,
    observe: Observer | undefined,
  ): Region[] {
    try {
      const { region, accessDepths } = lower(subject, {
        checker,
        root: first,
        links: linker.at(first),
        isGeneral,
        isOpen: true,
        called,
        dropped,
      });
      // Without an element of its own, it would be no faster than the source.
      if (isGeneral && accessDepths.size === 0) return [];
      const finish = isGeneral ? optimiseGeneral : optimiseOpen;
      return [observe ? finish(region, observe) : remembered(region, finish)];
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  }

  function compileRegion(plan: RegionPlan): CompiledRegion {
    const { first, subject, lowered } = plan;
    const hidden = hiddenGlobal(checker, first);
    if (hidden) throw new Refusal(`a variable hides the global ${hidden}`, undefined, "rename it");
    const observe = options.observerAt?.(siteOf(first).line);
    const budget = { ...options.budget, isNative: !!options.idOfNative };
    const prepared = observe ? prepare(lowered.region, observe) : plan.prepared;
    const optimised = optimisations.get(prepared) ?? optimise(prepared, budget, observe);
    optimisations.set(prepared, optimised);
    const natives = optimised.native.flatMap((it) => (it instanceof Refusal ? [] : [it]));
    const runners = [
      ...natives.map((module) => ({
        name: fresh("native"),
        module,
        maker: printNativeRunner(module, options.idOfNative!(module.source), runtime),
      })),
      ...optimised.webassembly.map(({ module }) => ({
        name: fresh("wasm"),
        module,
        maker: printRunner(module, runtime),
      })),
    ];
    const isMachineOnly = prepared.hidesCode && !prepared.refusal;
    const open = isMachineOnly ? fallbackOf(plan, false, observe) : [];
    const spares = (plan.spares ?? []).map(compileRegion);
    const general = lowered.isSpeculative && spares.length === 0 ? fallbackOf(plan, true, observe) : [];
    const versions: Version[] = [
      { region: optimised.javascript, runners, saving: optimised.saving, isMachineOnly },
      ...[...open, ...general].map((region) => ({ region, runners: [], saving: undefined })),
    ];
    const namer = createNamer((name, count) => `${name}${mark}${count + 1}`);
    const nameOf = (thing: Variable | Label): string => namer(optimised.aliases.get(thing as Variable) ?? thing);
    const label = fresh("region");
    const lines = versions.flatMap((version) =>
      printVersion(version, {
        runtime,
        current,
        nameOf,
        finish: "call" in subject ? "return true;" : `break ${label};`,
      }),
    );
    return {
      node: first,
      edits: [...editsFor(plan, runtime, label, lines), ...editsOf(spares)],
      head: [
        ...runners.map(({ name, maker }) => `var ${name} = ${current} && ${maker};`),
        ...spares.flatMap(({ head }) => head),
      ],
      natives: [...natives.map(({ source }) => source), ...spares.flatMap((it) => it.natives)],
      remarks: explain(lowered, { ...optimised, javascript: open[0] ?? optimised.javascript }),
      holds: [...lowered.inlined, ...lowered.baked],
      loops: "call" in subject ? 1 : subject.filter((it) => isLoop(it) || ts.isLabeledStatement(it)).length,
      isWebAssembly: optimised.webassembly.slice(0, 2).some(({ payoff }) => payoff.when === "always"),
    };
  }

  const regions: CompiledRegion[] = [];
  const censuses = roots.map((root): Census => {
    try {
      const { plans, left, passedOver } = planRegions(root, survey);
      const spans: ts.Node[] = [];
      for (const plan of plans) {
        try {
          regions.push(compileRegion(plan));
          spans.push(...("call" in plan.subject ? [plan.subject.call] : plan.subject));
        } catch (error) {
          left.push(leftFor(plan.first, error));
        }
      }
      return censusOf(checker, root, spans, left, passedOver);
    } catch (error) {
      const left = [leftFor(root, error)];
      return { left, missed: 1, unmet: root.getText().includes("@compile") ? left : [] };
    }
  });
  return {
    runtime,
    stamp: `var ${current} = /* @__PURE__ */ ${runtime}.$isCurrent("${VERSION}");`,
    regions,
    linker,
    left: censuses.flatMap(({ left }) => left),
    missed: censuses.reduce((count, { missed }) => count + missed, 0),
    unmet: censuses.flatMap(({ unmet }) => unmet),
  };
}

/** The edits of regions, in an order in which those that start at one place nest. */
export function editsOf(regions: readonly CompiledRegion[]): Edit[] {
  const outerFirst = regions.toSorted((a, b) => a.node.getStart() - b.node.getStart() || b.node.end - a.node.end);
  return outerFirst.flatMap(({ edits }) => edits);
}
