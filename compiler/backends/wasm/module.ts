// Prints a region as a WebAssembly module. src/runtime/kernels/region.ts runs it.
//
// `run` takes `noalias`, the address of position 0 of each array, the inputs, `unshared`, the size of the blocks of each
// array that has windows, and the two values of `threads`. It gives whether it used SIMD, and then its outcome.
// A guard that fails traps. Each task is exported under its number, takes a part and its inputs, and gives its outputs.

import loadWabt from "wabt";
import { invariantsUnderBranches } from "../../analysis/invariants.js";
import { Refusal, type Block, type Region } from "../../ir/nodes.js";
import { SMALL } from "../../ir/operators.js";
import { blocksOf } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import { outcomeOf, signatureOf, tokenOf, type Signature } from "../signature.js";
import { FunctionPrinter, type Shared } from "./functions.js";
import { HELPERS } from "./scalars.js";

export interface WasmModule extends Signature {
  readonly bytes: Uint8Array;
}

/** Engines refuse a function with more than 1,000 parameters or results. */
const MAX_VALUES = 900;

/** wabt's stack overflows some way past this, and it is of no use from then on. */
const MAX_NESTING = 80;

/** It is WebAssembly itself, which a process may lack, or have no address space for. */
const wabt = "WebAssembly" in globalThis ? await loadWabt().catch(() => undefined) : undefined;

export const canAssemble = !!wabt;

const nestingOf = (block: Block): number =>
  block.reduce((most, it) => Math.max(most, ...blocksOf(it).map((inner) => 1 + nestingOf(inner))), 0);

function assemble(text: string): Uint8Array {
  if (!wabt) throw new Refusal("the process that compiled it could not run WebAssembly", undefined, "lift its limits");
  const module = wabt.parseWat("region.wat", text, { simd: true, sat_float_to_int: true, multi_value: true });
  try {
    module.validate();
    return module.toBinary({}).buffer;
  } finally {
    module.destroy();
  }
}

/** The name of an import ends with its number of parameters. */
function declarationOf(name: string): string {
  const helper = HELPERS[name];
  if (helper) return `(func $${name} ${helper})`;
  if (name === "slide") return '(import "env" "slide" (func $slide (param i32 f64 f64 i32 i32) (result i32)))';
  if (name === "take") return '(import "env" "take" (func $take (param i32 i32) (result f64)))';
  const [, field, count] = /^(atan2|log10|log1p|log2|expm1|\D+)(\d+)$/.exec(name)!;
  return `(import "env" "${field}" (func $${name} (param ${"f64 ".repeat(Number(count))}) (result f64)))`;
}

/** With `isBare`, `run` gives nothing. */
export function printModule(region: Region, signature = signatureOf(region), isBare = false): WasmModule {
  const { memories, inputs, outputs, width } = signature;
  if (inputs.length + 2 * memories.size > MAX_VALUES || outputs.length + width > MAX_VALUES)
    throw new Refusal("it captures too many values", undefined, "split it");

  if (nestingOf(region.body) > MAX_NESTING)
    throw new Refusal("its branches are nested too deeply", undefined, "look the values up in a table");

  const shared: Shared = {
    functions: [],
    needs: new Set(),
    forks: [],
    pinned: invariantsUnderBranches(region.body),
    tokenOf: (value) => tokenOf(signature, value),
    leave(exit, scalars) {
      const [number, ...values] = outcomeOf(signature, exit);
      return `(return (global.get $vectorised) ${scalars.int(number)} ${values.map((it) => scalars.float(it)).join(" ")})`;
    },
  };
  const main = new FunctionPrinter(shared);
  main.emit("(global.set $vectorised (i32.const 0))");
  region.memories.forEach((it, n) => main.emit(`(local.set ${main.local(it.object)} (i32.const ${n}))`));
  for (const it of region.memories)
    if (it.blocks && !memories.has(it)) main.emit(`(local.set ${main.local(it.blocks.rows)} (i32.const ${SMALL}))`);
  main.block([...signature.prologue, ...region.body]);
  if (!isBare) main.emit(shared.leave(undefined, main.scalars));
  const sizes = [...memories.keys()].flatMap(({ blocks }) => blocks?.rows ?? []);
  const parameters = [
    machineOf(region).noalias,
    ...[...memories.keys()].map(({ buffer }) => buffer),
    ...inputs,
    machineOf(region).unshared,
    ...sizes,
    machineOf(region).parts,
    machineOf(region).work,
  ];
  main.finish(
    '(export "run")',
    parameters,
    isBare ? [] : ["i32", "i32", ...Array<string>(outputs.length + width).fill("f64")],
  );

  const needs = [...shared.needs].sort((a, b) => Number(a in HELPERS) - Number(b in HELPERS));
  const bytes = assemble(`(module (import "env" "memory" (memory 0 65536))
    ${shared.forks.join("\n")} ${needs.map(declarationOf).join("\n")} (global $vectorised (mut i32) (i32.const 0))
    (global $pin_i32 (mut i32) (i32.const 0)) (global $pin_f64 (mut f64) (f64.const 0)) ${shared.functions.join("\n")})`);
  return { ...signature, bytes };
}
