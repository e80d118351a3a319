// Prints a region as a file of C. native/c/call.h says how it is called, and src/runtime/native/region.ts runs it.

import { steeredBy } from "../../analysis/storage.js";
import type { Memory, Region, Variable } from "../../ir/nodes.js";
import { signatureOf, type Signature } from "../signature.js";
import { braced, FunctionPrinter } from "./functions.js";

export interface NativeModule extends Signature {
  readonly source: string;
  /** The arrays whose elements have a part in where it reads and writes. */
  readonly steering: ReadonlySet<Memory>;
}

export function printNative(region: Region): NativeModule {
  const signature = signatureOf(region);
  const functions: string[] = [];
  const main = new FunctionPrinter(signature, functions);
  const { parts, work } = region.threads!;
  const values = [region.apart!, region.alone!, parts, work, ...signature.inputs];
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
  const run = braced("RW_EXPORT int rankwise_run(rw_call *call)", lines).join("\n");
  const source = `${['#include "rankwise-v1.h"', ...functions, run].join("\n\n")}\n`;
  return { ...signature, source, steering: steeredBy(region) };
}
