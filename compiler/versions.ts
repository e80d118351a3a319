// Takes a lowered region through the pipeline, once for each version that its budget allows.

import type { NumberDtype } from "../src/runtime/dtype.js";
import { payoffOf, type Payoff } from "./analysis/cost/payoff.js";
import { estimateSaving, estimateShared } from "./analysis/cost/saving.js";
import { declaredIn, hasLoop } from "./analysis/effects.js";
import { findHiddenCode } from "./analysis/hidden-code.js";
import { touchedBy } from "./analysis/storage.js";
import { printNative, type NativeModule } from "./backends/c/module.js";
import type { Estimate, Version } from "./backends/js/version.js";
import { printModule, type WasmModule } from "./backends/wasm/module.js";
import { Refusal, type Block, type Memory, type Region, type Statement, type Variable } from "./ir/nodes.js";
import { forNative } from "./ir/target.js";
import { run, type Observer } from "./pass-manager.js";
import { removeDeadCode } from "./passes/canonical/remove-dead-code.js";
import { simplify } from "./passes/canonical/simplify.js";
import { isLarge } from "./passes/checks/assume-unit-strides.js";
import { speculate } from "./passes/checks/speculate.js";
import { inlineExpressions } from "./passes/emit/inline-expressions.js";
import {
  CANONICAL,
  CHECKS,
  EXPAND,
  FALLBACK,
  GENERAL,
  JAVASCRIPT,
  NATIVE,
  NUMBERS,
  REORDER,
  SCHEDULE,
  STREAM,
  WEBASSEMBLY,
} from "./pipeline.js";

export interface Budget {
  /** The dtypes to try for arrays whose type leaves theirs open, the likeliest first. */
  readonly dtypes: readonly NumberDtype[];
  /** The most modules of a region. */
  readonly modules: number;
  /** Once a region's modules would have this many characters in base 64, it gets no more. */
  readonly size: number;
  /** Whether each module is also written in C. */
  readonly isNative?: boolean;
}

/** A region after the passes that its versions share. */
export interface Prepared {
  readonly region: Region;
  /** Why it cannot be WebAssembly. */
  readonly refusal: Refusal | undefined;
  /** Whether code of the user's may run behind one of its operations, in JavaScript. */
  readonly hidesCode: boolean;
  /** Where its WebAssembly starts, unless that depends on open dtypes. */
  readonly numbers: Region | undefined;
}

export interface Optimised {
  readonly javascript: Region;
  readonly webassembly: readonly { readonly region: Region; readonly module: WasmModule; readonly payoff: Payoff }[];
  /** Each version in C, or why there is none. */
  readonly native: readonly (NativeModule | Refusal)[];
  readonly saving: Version["saving"];
  /** The variable of JavaScript's entry that each variable of another version's entry stands for. */
  readonly aliases: ReadonlyMap<Variable, Variable>;
  readonly refusal: Refusal | undefined;
}

function refusalOr<Result>(action: () => Result): Result | Refusal {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

function onNumbers(region: Region, dtypeOf: (memory: Memory) => NumberDtype, observe?: Observer): Region {
  const start = speculate(region, dtypeOf);
  observe?.(speculate.name, start);
  return run([NUMBERS], start, observe);
}

export function prepare(lowered: Region, observe?: Observer): Prepared {
  observe?.("lower", lowered);
  const region = run([CANONICAL, EXPAND], lowered, observe);
  const trial = hasLoop(region.body)
    ? refusalOr(() => onNumbers(region, () => "float64"))
    : new Refusal("it is too short", undefined);
  const hidesCode = !!findHiddenCode(region);
  if (trial instanceof Refusal) return { region, hidesCode, refusal: trial, numbers: undefined };
  return {
    region,
    hidesCode,
    refusal: undefined,
    numbers: !observe && region.memories.every(({ dtype }) => dtype) ? trial : undefined,
  };
}

/** The dtypes of the open arrays in each module: every mix if those are few, and otherwise each dtype for all alike. */
function mixesFor(open: readonly Memory[], { dtypes, modules }: Budget): NumberDtype[][] {
  const productOf = (choices: readonly (readonly NumberDtype[])[]): NumberDtype[][] =>
    choices.reduce((count, { length }) => count * length, 1) > modules
      ? []
      : choices.reduce<NumberDtype[][]>(
          (mixes, choice) => mixes.flatMap((mix) => choice.map((dtype) => [...mix, dtype])),
          [[]],
        );
  const all = [
    ...productOf(open.map(({ likely = [] }) => [...new Set(likely)])),
    // Guesses are lined up, so that the first of each array make one module.
    ...(open.every(({ likely }) => likely?.length)
      ? dtypes.map((_, n) => open.map(({ likely }) => likely![n] ?? likely!.at(-1)!))
      : []),
    ...dtypes.map((dtype) => open.map(() => dtype)),
    ...productOf(open.map(() => dtypes)),
  ];
  return [...new Map(all.map((mix) => [mix.join(), mix])).values()].slice(0, modules);
}

/** A list is checked as it is copied, so a module must take each that the source reads, even for nothing. */
function demandLists(region: Region, finished: Region): void {
  const start = speculate(region, () => "float64");
  const [read, taken] = [touchedBy(start), touchedBy(finished)];
  const lost = start.memories.find(
    (it, n) => /^(plain|column)$/.test(it.kind) && read.has(it) && !taken.has(finished.memories[n]!),
  );
  if (lost)
    throw new Refusal(`it reads items of ${lost.object.name} and does not use them`, undefined, "remove those reads");
}

function estimateOf(estimate: typeof estimateSaving, start: Region, finished: Region): Estimate {
  const block: Statement[] = [];
  const value = estimate(start, finished, block);
  // As an exit, the value stays a variable while the rest is tidied.
  const exit: Statement = { kind: "exit", how: "return", label: undefined, value };
  const { body } = inlineExpressions(removeDeadCode(simplify({ ...start, results: [], body: [...block, exit] })));
  return { block: body.slice(0, -1), value: (body.at(-1) as typeof exit).value! };
}

export function optimise(
  { region, hidesCode, refusal: known, numbers }: Prepared,
  budget: Budget,
  observe?: Observer,
): Optimised {
  const open = region.memories.filter(({ dtype }) => !dtype);
  const entries: Block[] = [];
  const webassembly: Optimised["webassembly"][number][] = [];
  const native: Optimised["native"][number][] = [];
  let [saving, refusal, size]: [Version["saving"], Refusal | undefined, number] = [undefined, known, 0];
  for (const mix of known ? [] : mixesFor(open, budget)) {
    if (size >= budget.size && !mix.every((dtype, n) => open[n]!.likely?.includes(dtype))) break;
    const failure = refusalOr(() => {
      const start = numbers ?? onNumbers(region, (memory) => mix[open.indexOf(memory)]!, observe);
      const shared = run([CHECKS, REORDER], start, observe);
      const finished = run([STREAM, SCHEDULE, WEBASSEMBLY], shared, observe);
      const module = printModule(finished);
      if (hidesCode) demandLists(region, finished);
      entries.push(start.entry, finished.entry);
      size += 4 * Math.ceil(module.bytes.length / 3);
      saving ??= {
        ...estimateOf(estimateSaving, start, finished),
        shared: module.forks ? estimateOf(estimateShared, start, finished) : undefined,
      };
      const inC = budget.isNative && refusalOr(() => printNative(run([SCHEDULE, NATIVE], forNative(shared), observe)));
      if (inC) native.push(inC);
      const payoff = payoffOf(start, finished, !!inC && !(inC instanceof Refusal));
      webassembly.push({ region: finished, module, payoff });
    });
    if (failure) refusal = failure;
  }
  if (webassembly.length === 0)
    refusal ??= new Refusal(
      "the types of its arrays leave their dtype open",
      undefined,
      "name the storage in the type",
    );
  // Machine code checks the lists as it copies them. JavaScript cannot, and is left to the open version.
  const javascript =
    hidesCode && !known
      ? { ...region, body: [], results: [] }
      : run([webassembly.length > 0 && isLarge(region) ? FALLBACK : JAVASCRIPT], region, observe);
  const own = [...declaredIn(javascript.entry)];
  const aliases = new Map(entries.flatMap((entry) => [...declaredIn(entry)].map((it, n) => [it, own[n]!] as const)));
  if (webassembly.length > 0) refusal = undefined;
  return { javascript, webassembly, native, saving, aliases, refusal };
}

/** The JavaScript that stands behind WebAssembly, where code of the user's may run. */
export function optimiseOpen(lowered: Region, observe?: Observer): Region {
  const region = run([CANONICAL, EXPAND], lowered, observe);
  return run([isLarge(region) ? FALLBACK : JAVASCRIPT], region, observe);
}

export const optimiseGeneral = (lowered: Region, observe?: Observer): Region =>
  run([CANONICAL, GENERAL], lowered, observe);
