import type { Plan } from "./analyse/plan.js";
import { hintOf } from "./builder.js";
import type { Statement } from "./ir.js";
import type { Variant } from "./variants.js";
import { hasLoop, isLoop, statementsIn } from "./walk.js";

/** What became of one exported function of a kernel file. */
export interface KernelReport {
  /** The kernel file, as an absolute path. */
  readonly file: string;
  readonly name: string;
  readonly line: number;
  /** Whether it was compiled. If not, it runs as written, and the one note says why. */
  readonly compiled: boolean;
  /** Which back end each loop got and why, and which indices keep their own check. */
  readonly notes: readonly { readonly line: number; readonly text: string }[];
}

function backEndOf(loop: Statement, { wasm }: Variant): string {
  if (typeof wasm === "string") return `JavaScript, since ${wasm}`;
  if (loop.kind === "repeat" && !hasLoop(loop.body))
    return "WebAssembly without SIMD, since its turns are not counted beforehand";
  const simd = loop.kind === "counted" ? wasm.simd.get(loop) : undefined;
  if (simd === undefined) return "WebAssembly, as an outer loop";
  return typeof simd === "string"
    ? `WebAssembly without SIMD, since ${simd}`
    : "WebAssembly SIMD, since its turns are independent";
}

/** The notes on a compiled kernel, by line. Dtypes are named only where the variants differ. */
export function notesOf({ kernel, proof }: Plan, variants: readonly Variant[]): KernelReport["notes"] {
  const exact = variants.filter(({ dtypes }) => dtypes);
  const described = exact.length > 0 ? exact : variants;
  const textsOf = (statement: Statement): string[] => {
    if (statement.kind === "unrolled") return ["loop: written out, since it is short and constant"];
    if (statement.kind === "check") {
      const name = hintOf(statement.array.name);
      return proof.remaining.get(statement)!.map((axis) => `the index on axis ${axis} of ${name} keeps its own check`);
    }
    const texts = isLoop(statement) ? described.map((variant) => `loop: ${backEndOf(statement, variant)}`) : [];
    return new Set(texts).size > 1
      ? texts.map((text, n) => `${text} (${[...described[n]!.dtypes!.values()].join(", ")})`)
      : texts;
  };
  const notes = statementsIn(kernel.body).flatMap((it) =>
    "line" in it ? textsOf(it).map((text) => ({ line: it.line, text })) : [],
  );
  return [...new Map(notes.map((note) => [`${note.line} ${note.text}`, note])).values()].sort(
    (a, b) => a.line - b.line,
  );
}
