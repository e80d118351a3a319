// Prints a region as a file of C. native/c/call.h says how it is called, and src/runtime/native/region.ts runs it.

import { DTYPES, isFloat, isUnsigned, wrapsAround } from "../../../src/runtime/dtype-table.js";
import { NUMBER_DTYPES, type NumberDtype } from "../../../src/runtime/dtype.js";
import { steeredBy } from "../../analysis/storage.js";
import type { Memory, Region, Variable } from "../../ir/nodes.js";
import { machineOf } from "../../ir/target.js";
import { signatureOf, type Signature } from "../signature.js";
import { braced, FunctionPrinter } from "./functions.js";

export interface NativeModule extends Signature {
  readonly source: string;
  /** The arrays whose elements have a part in where it reads and writes. */
  readonly steering: ReadonlySet<Memory>;
}

function macroOf(dtype: NumberDtype): string {
  const { bits } = DTYPES[dtype];
  const type = isFloat(dtype) ? (bits === 32 ? "float" : "double") : `${isUnsigned(dtype) ? "u" : ""}int${bits}_t`;
  const stored = dtype === "uint8clamped" ? "rw_whole(rw_smaller(rw_larger(0, x), 255))" : "x";
  return `RW_DTYPE(${dtype}, ${type}, ${wrapsAround(dtype) ? "int32_t" : "double"}, ${stored})`;
}

export const headerOf = (file: string): string => [`#include "${file}"`, ...NUMBER_DTYPES.map(macroOf)].join("\n");

export const HEADER = headerOf("rankwise.h");

/** The functions of a region. Without a name of its own, the last is the one that a file exports. */
export function printFunctions(region: Region, signature: Signature, name?: string): string {
  const functions: string[] = [];
  const main = new FunctionPrinter(signature, functions, name ? `${name}_task` : "task");
  const { noalias, unshared, parts, work } = machineOf(region);
  const values = [noalias, unshared, parts, work, ...signature.inputs];
  const buffers = [...signature.memories.keys()];
  // The columns of a table have one object.
  const captured = new Map<Variable, string>([
    ...signature.prologue.flatMap((it) => (it.kind === "assign" ? [[it.variable, "0"] as const] : [])),
    ...region.memories.flatMap((it, n) => [
      [it.object, String(n)] as const,
      [it.buffer, buffers.includes(it) ? `call->arrays[${buffers.indexOf(it)}]` : "0"] as const,
    ]),
    ...values.map((it, n) => [it, `${it.type === "number" ? "" : "rw_toInt32"}(call->values[${n}])`] as const),
  ]);
  const lines = [
    ...[...captured].map(([it, value]) => main.declare(it, value)),
    ...main.block([...signature.prologue, ...region.body]),
    ...main.leave(undefined),
  ];
  const head = name ? `static int ${name}(rw_call *call)` : "RW_EXPORT int rankwise_run(rw_call *call)";
  return [...functions, braced(head, lines).join("\n")].join("\n\n");
}

export function printNative(region: Region): NativeModule {
  const signature = signatureOf(region);
  return { ...signature, source: `${HEADER}\n\n${printFunctions(region, signature)}\n`, steering: steeredBy(region) };
}
