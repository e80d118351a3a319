// The WebAssembly back end. src/runtime/kernels/wasm.ts is the other side of what a module imports and exports.

import loadWabt from "wabt";
import type { Plan } from "../analyse/plan.js";
import { Ranges, type Dtypes } from "../analyse/ranges.js";
import type { Counted, Entry, Expression } from "../ir.js";
import { Machine } from "./machine.js";
import { Scalar } from "./scalar.js";
import { RETURN_NOTHING, WasmStatements } from "./wasm-statements.js";

/** One variant of a kernel as a WebAssembly module. */
export interface WasmVariant {
  readonly binary: Uint8Array;
  /** The entries that `run` takes, after a flag and the address of each array. */
  readonly entries: readonly Entry[];
  readonly simd: ReadonlyMap<Counted, Expression | string>;
  readonly blends: boolean;
}

// The memory comes first, so that the runtime can find it in the binary.
const IMPORTS = `
  (import "env" "memory" (memory 0 65536))
  (import "env" "note" (func $note (param f64)))
  (import "env" "fail" (func $fail (param i32 i32)))
  (import "env" "remainder" (func $slowRemainder (param f64 f64) (result f64)))`;

/** JavaScript's `%`. Only what are not 32-bit integers needs the call out. */
const REMAINDER = `
  (func $remainder (param $a f64) (param $b f64) (result f64) (local $x i32) (local $y i32)
    (if (result f64)
      (i32.and
        (i32.and
          (f64.eq (local.get $a) (f64.convert_i32_s (local.tee $x (i32.trunc_sat_f64_s (local.get $a)))))
          (f64.eq (local.get $b) (f64.convert_i32_s (local.tee $y (i32.trunc_sat_f64_s (local.get $b))))))
        (i32.ne (local.get $y) (i32.const 0)))
      (then (f64.copysign (f64.convert_i32_s (i32.rem_s (local.get $x) (local.get $y))) (local.get $a)))
      (else (call $slowRemainder (local.get $a) (local.get $b)))))`;

const wabt = await loadWabt();

function assemble(text: string): Uint8Array {
  const module = wabt.parseWat("kernel.wat", text, {
    simd: true,
    multi_value: true,
    sat_float_to_int: true,
    mutable_globals: true,
  });
  try {
    module.validate();
    return module.toBinary({}).buffer;
  } finally {
    module.destroy();
  }
}

/** Compiles a kernel for these dtypes. It throws `NeedsJavaScript` for one that WebAssembly does not suit. */
export function wasmOf(plan: Plan, dtypes: Dtypes): WasmVariant {
  const scalar = new Scalar(
    plan,
    new Machine(new Ranges(plan.kernel.body, dtypes, plan.proof.bounds.integers), dtypes),
  );
  const statements = new WasmStatements(scalar);
  const body = statements.print(plan.kernel.body);
  const head = [
    ...["apart", ...plan.arrays.map(({ name }) => name)].map((name) => `(param $${name} i32)`),
    ...Array.from(scalar.entries, ([{ name }, type]) => `(param $${name} ${type})`),
    "(result i32 f64)",
    ...Array.from(scalar.locals, ([name, type]) => `(local $${name} ${type})`),
  ];
  const functions = [
    ...statements.functions,
    `(func (export "run") ${head.join(" ")}\n${body}\n${RETURN_NOTHING})`,
  ].join("\n");
  const text = `(module ${IMPORTS}
    (global $vectorised (export "vectorised") (mut i32) (i32.const 0))
    ${functions.includes("$remainder") ? REMAINDER : ""}
    ${functions})`;
  return {
    binary: assemble(text),
    entries: [...scalar.entries.keys()],
    simd: statements.simd,
    blends: statements.blends,
  };
}
