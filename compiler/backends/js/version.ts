// Prints one version of a region: its entry, its calls of machine code, and its body.

import { declaredIn } from "../../analysis/effects.js";
import type { Block, Expression, Label, Region, Variable } from "../../ir/nodes.js";
import { statementsIn } from "../../ir/rewrite.js";
import { exits } from "../../ir/traits.js";
import type { NativeModule } from "../c/module.js";
import type { Signature } from "../signature.js";
import type { WasmModule } from "../wasm/module.js";
import { pack } from "../wasm/packing.js";
import { createPrinter } from "./expressions.js";
import { sharedNames } from "./sharing.js";
import { braced, linesOf, printBlock, printExit, type Line, type Style } from "./statements.js";

/** A module, with the variable of the file that holds its runner. */
export interface Runner {
  readonly name: string;
  readonly module: Signature;
}

/** What computes some nanoseconds. */
export interface Estimate {
  readonly block: Block;
  readonly value: Expression;
}

export interface Version {
  readonly region: Region;
  readonly runners: readonly Runner[];
  /** Whether it leaves JavaScript to the next version. */
  readonly isMachineOnly?: boolean;
  /** What machine code would save, and the work that threads could share. */
  readonly saving: (Estimate & { readonly shared: Estimate | undefined }) | undefined;
}

export interface Surroundings {
  readonly runtime: string;
  /** The variable that says whether the runtime is of this version. */
  readonly current: string;
  readonly nameOf: (thing: Variable | Label) => string;
  /** The statement that goes past the region. */
  readonly finish: string;
}

/** Those of a few arrays fit a second-level cache together. */
const BLOCK_BYTES = 2 ** 16;

/** The least work, as `weightOf` counts it, that is worth handing to another thread. */
const PART_NS = { native: 6000, webassembly: 12_000 };

function factsOf({ memories, givesUpLate, forks, isFastMath }: Signature, partNs: number): object {
  const [dtypes, writes] = [[...memories.keys()].map(({ dtype }) => dtype), [...memories.values()]];
  const keys = [...memories.keys()].map(({ key }) => key ?? "");
  return {
    dtypes,
    writes,
    columns: keys.some(Boolean) ? keys : undefined,
    givesUpLate,
    partNs: forks ? partNs : undefined,
    isFastMath: (forks && isFastMath) || undefined,
  };
}

/** The expression that makes a module's runner. */
export function printRunner(module: WasmModule, runtime: string): string {
  const walks = [...module.memories.keys()].map(
    ({ blocks: it }) =>
      it && [
        it.stride,
        it.halo,
        it.passes < Infinity ? it.passes : 0,
        it.haloSlots,
        ...(it.group === undefined ? [] : [it.group]),
      ],
  );
  const blocks = walks.some(Boolean) ? { bytes: BLOCK_BYTES, walks } : undefined;
  const facts = { ...factsOf(module, PART_NS.webassembly), blocks };
  return `/* @__PURE__ */ ${runtime}.$wasmRegion(${JSON.stringify(facts).slice(0, -1)},"binary":/* @__PURE__ */ ${runtime}.$packed("${pack(module.bytes)}")})`;
}

/** `id` names the module's source in the cache. */
export function printNativeRunner(module: NativeModule, id: string, runtime: string): string {
  const steers = [...module.memories.keys()].map((it) => module.steering.has(it));
  const count = Math.max(module.inputs.length, module.outputs.length + module.width);
  return `/* @__PURE__ */ ${runtime}.$nativeRegion(${JSON.stringify({ ...factsOf(module, PART_NS.native), steers, count, id })})`;
}

function printCall({ name, module }: Runner, saving: string, shared: string | undefined, around: Surroundings): Line[] {
  const { nameOf, runtime, finish } = around;
  const out = nameOf({ name: "out" });
  const printer = (outputs: readonly Variable[], first: number): Style["text"] => {
    const spell = (variable: Variable): string => {
      const at = outputs.indexOf(variable);
      const value = `${out}[${first + at}]`;
      if (at < 0 || variable.type !== "any")
        return at < 0 ? nameOf(variable) : variable.type === "bool" ? `(${value} !== 0)` : value;
      return `[${module.tokens.map(createPrinter({ nameOf, runtime })).join(", ")}][${value}]`;
    };
    return createPrinter({ nameOf: spell, runtime });
  };
  const arrays = [...module.memories.keys()].map(({ object }) => nameOf(object));
  const exits = module.exits.map(({ exit, outputs }, n) => ({
    text: `if (${out}[1] === ${n + 1}) ${printExit(exit, printer(outputs, 2 + module.outputs.length))}`,
    site: exit.site,
  }));
  const results = module.results.map((result) => `${printer(module.outputs, 2)(result)};`);
  return [
    ...linesOf(
      `const ${out} = ${name}([${arrays.join(", ")}], ${saving}, [${module.inputs.map(nameOf).join(", ")}]${shared ? `, ${shared}` : ""});`,
    ),
    ...braced(`if (${out})`, [...linesOf(...results), ...exits, ...linesOf(finish)]),
  ];
}

function printCalls(saving: NonNullable<Version["saving"]>, runners: readonly Runner[], around: Surroundings): Line[] {
  const { nameOf, runtime } = around;
  const style = { text: createPrinter(around), nameOf };
  const [own, lines, { shared }] = [style.text(saving.value), printBlock(saving.block, style), saving];
  const work = shared && nameOf({ name: "shared" });
  if (shared) {
    const estimate = [...printBlock(shared.block, style), ...linesOf(`${work} = ${style.text(shared.value)};`)];
    lines.push(...linesOf(`let ${work} = 0;`), ...braced(`if (${runtime}.$hasThreads())`, estimate));
  }
  const calls = runners.flatMap((runner) => printCall(runner, own, work, around));
  return [...lines, ...braced(`if (${own}${work ? ` + ${work}` : ""} > ${runtime}.$WASM_CALL_NS)`, calls)];
}

export function printVersion({ region, runners, saving, isMachineOnly }: Version, around: Surroundings): Line[] {
  const { runtime, current, finish } = around;
  // The variables that the source has named keep their names.
  const holders = sharedNames(region.body, ({ name }) => name === "t" || name === "at");
  const nameOf = (thing: Variable | Label): string => around.nameOf(holders.get(thing as Variable) ?? thing);
  const text = createPrinter({ nameOf, runtime });
  const label = nameOf({ name: "version" });
  const giveUp = `break ${label};`;
  const captured = [...declaredIn(region.entry)].map(nameOf);
  // Reading a variable that is not yet set, or a property of `undefined`, throws.
  const entry = [
    ...linesOf(...(captured.length > 0 ? [`let ${captured.join(", ")};`] : [])),
    ...braced("try", printBlock(region.entry, { text, nameOf, isPredeclared: true, giveUp })),
    ...linesOf(`catch { ${giveUp} }`),
  ];
  const calls = saving && printCalls(saving, runners, around);
  if (isMachineOnly) return calls ? braced(`${label}: if (${current})`, [...entry, ...calls]) : [];

  const results = region.results.map((result) => `${text(result)};`);
  const throws = results.length > 0 && statementsIn(region.body).some((it) => exits(it) && it.how === "throw");
  // An error's constructor runs after the results are written back, and may change them.
  const isBack = nameOf({ name: "isBack" });
  const body = printBlock(region.body, {
    text,
    nameOf,
    holders,
    beforeThrow: throws ? [...results, `${isBack} = true;`] : [],
  });
  const back = throws ? braced(`if (!${isBack})`, linesOf(...results)) : linesOf(...results);
  const run =
    results.length === 0
      ? body
      : [...linesOf(...(throws ? [`let ${isBack} = false;`] : [])), ...braced("try", body), ...braced("finally", back)];
  return braced(`${label}: if (${current})`, [
    ...entry,
    ...(calls ?? []),
    ...linesOf(`${runtime}.$ran("javascript");`),
    ...run,
    ...linesOf(finish),
  ]);
}
