// Prints a region as a WebAssembly module. src/runtime/kernels/region.ts runs it.
//
// `run` takes `apart`, the address of position 0 of each array, the inputs, `alone`, and the size of the blocks of
// each array that has windows. It gives whether it used SIMD, the number of the exit that it took or 0, the outputs, and the values of that exit.
// A guard that fails traps.

import loadWabt from "wabt";
import { declaredIn, isLoop } from "../../analysis/effects.js";
import { constant } from "../../ir/build.js";
import { invariantsUnderBranches } from "../../analysis/invariants.js";
import { touchedBy } from "../../analysis/storage.js";
import {
  Refusal,
  type Block,
  type Exit,
  type Expression,
  type Memory,
  type Region,
  type Variable,
} from "../../ir/nodes.js";
import { SMALL } from "../../ir/operators.js";
import { blocksOf, nodesIn, statementsIn, variablesOf } from "../../ir/rewrite.js";
import { FunctionPrinter, type Shared } from "./functions.js";
import { float, HELPERS } from "./scalars.js";

export interface WasmModule {
  /** In base 64. */
  readonly binary: string;
  /** The arrays that it needs, and whether it writes them. */
  readonly memories: ReadonlyMap<Memory, boolean>;
  /** It stands for an array's object, or a constant such as a string, by its place in this list. */
  readonly tokens: readonly Expression[];
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  readonly results: readonly Expression[];
  readonly exits: readonly { readonly exit: Exit; readonly outputs: readonly Variable[] }[];
  /** Whether it may give up after it has written. */
  readonly givesUpLate: boolean;
}

/** Engines refuse a function with more than 1,000 parameters or results. */
const MAX_VALUES = 900;

const wabt = await loadWabt();

function assemble(text: string): string {
  const module = wabt.parseWat("region.wat", text, { simd: true, sat_float_to_int: true, multi_value: true });
  try {
    module.validate();
    return btoa(Array.from(module.toBinary({}).buffer, (byte) => String.fromCharCode(byte)).join(""));
  } finally {
    module.destroy();
  }
}

function givesUpLate(block: Block, hasWritten = false): boolean {
  return block.some((it) => {
    const writes = statementsIn([it]).some(({ kind }) => kind === "store");
    const isLate =
      it.kind === "check"
        ? hasWritten
        : blocksOf(it).some((inner) => givesUpLate(inner, hasWritten || (writes && isLoop(it))));
    hasWritten ||= writes;
    return isLate;
  });
}

/** The name of an import ends with its number of parameters. */
function declarationOf(name: string): string {
  const helper = HELPERS[name];
  if (helper) return `(func $${name} ${helper})`;
  if (name === "slide") return '(import "env" "slide" (func $slide (param i32 f64 f64) (result i32)))';
  const [, field, count] = /^(atan2|log10|log1p|log2|expm1|\D+)(\d+)$/.exec(name)!;
  return `(import "env" "${field}" (func $${name} (param ${"f64 ".repeat(Number(count))}) (result f64)))`;
}

export function printModule(region: Region): WasmModule {
  const { entry, body, results } = region;
  const captured = declaredIn(entry);
  const memories = touchedBy(region);
  const objects = region.memories.map(({ object }) => object);
  const constants = [
    ...new Set(nodesIn(body).flatMap((it) => (it.kind === "constant" && it.type === "any" ? [it.value] : []))),
  ];
  const unique = (nodes: readonly Expression[]): Variable[] => [...new Set(nodes.flatMap(variablesOf))];
  const outputs = unique(results).filter((it) => it.isMutable);
  const exits = statementsIn(body)
    .filter((it) => it.kind === "exit")
    .map((exit) => ({
      exit,
      outputs: unique(exit.value ? [exit.value] : []).filter((it) => it.isMutable || !captured.has(it)),
    }));
  const used = [...new Set([...nodesIn(body).filter((it) => it.kind === "variable"), ...outputs])].filter((it) =>
    captured.has(it),
  );
  const inputs = used.filter(({ type }) => type !== "any" && type !== "buffer");
  const width = Math.max(0, ...exits.map((it) => it.outputs.length));
  if (inputs.length + 2 * memories.size > MAX_VALUES || outputs.length + width > MAX_VALUES)
    throw new Refusal("it captures too many values", undefined);

  const shared: Shared = {
    functions: [],
    needs: new Set(),
    buffers: [...memories.keys()].map(({ buffer }) => buffer),
    pinned: invariantsUnderBranches(body),
    tokenOf: (value) => objects.length + constants.indexOf(value),
    leave(exit, scalars) {
      const at = exits.findIndex((it) => it.exit === exit);
      const own = Array.from({ length: width }, (_, n) => exits[at]?.outputs[n]).map((it) =>
        it ? scalars.float(it) : float(0),
      );
      return `(return (global.get $vectorised) (i32.const ${at + 1}) ${[...outputs.map((it) => scalars.float(it)), ...own].join(" ")})`;
    },
  };
  const main = new FunctionPrinter(shared);
  main.emit("(global.set $vectorised (i32.const 0))");
  objects.forEach((it, n) => main.emit(`(local.set ${main.local(it)} (i32.const ${n}))`));
  for (const it of region.memories)
    if (it.blocks && !memories.has(it)) main.emit(`(local.set ${main.local(it.blocks.rows)} (i32.const ${SMALL}))`);
  // A variable that holds an array starts as the one that the entry gave it.
  main.block(entry.filter((it) => it.kind === "assign" && used.includes(it.variable) && !inputs.includes(it.variable)));
  main.block(body);
  main.emit(shared.leave(undefined, main.scalars));
  const sizes = [...memories.keys()].flatMap(({ blocks }) => blocks?.rows ?? []);
  const parameters = [
    region.apart!,
    ...[...memories.keys()].map(({ buffer }) => buffer),
    ...inputs,
    region.alone!,
    ...sizes,
  ];
  main.finish('(export "run")', parameters, ["i32", "i32", ...Array<string>(outputs.length + width).fill("f64")]);

  const needs = [...shared.needs].sort((a, b) => Number(a in HELPERS) - Number(b in HELPERS));
  const binary = assemble(`(module (import "env" "memory" (memory 0 65536))
    ${needs.map(declarationOf).join("\n")} (global $vectorised (mut i32) (i32.const 0))
    (global $pin_i32 (mut i32) (i32.const 0)) (global $pin_f64 (mut f64) (f64.const 0)) ${shared.functions.join("\n")})`);
  return {
    binary,
    memories,
    tokens: [...objects, ...constants.map(constant)],
    inputs,
    outputs,
    results,
    exits,
    givesUpLate: givesUpLate(body),
  };
}
