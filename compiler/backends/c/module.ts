// Prints a region as a file of C. native/c/call.h says how it is called, and src/runtime/native/region.ts runs it.

import { steeredBy } from "../../analysis/storage.js";
import type { Memory, Region } from "../../ir/nodes.js";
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
  const held = new Set(signature.prologue.flatMap((it) => (it.kind === "assign" ? [it.variable] : [])));
  const buffers = [...signature.memories.keys()];
  const lines = [
    ...values.map((it, n) =>
      main.declare(it, it.type === "number" ? `call->values[${n}]` : `rw_toInt32(call->values[${n}])`),
    ),
    ...region.memories.flatMap((it, n) => [
      main.declare(it.object, String(n)),
      main.declare(it.buffer, buffers.includes(it) ? `call->arrays[${buffers.indexOf(it)}]` : "0"),
    ]),
    ...[...held].map((it) => main.declare(it, "0")),
    ...main.block([...signature.prologue, ...region.body]),
    ...main.leave(undefined),
  ];
  const run = braced("RW_EXPORT int rankwise_run(rw_call *call)", lines).join("\n");
  const source = `${['#include "rankwise-v1.h"', ...functions, run].join("\n\n")}\n`;
  return { ...signature, source, steering: steeredBy(region) };
}
