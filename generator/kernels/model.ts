import { Buffer } from "node:buffer";
import { stringLiteral } from "../output/text.js";
import { savingOf, type Plan } from "./analyse/plan.js";
import { literal } from "./builder.js";
import { JavaScript } from "./emit/javascript.js";
import type { WasmVariant } from "./emit/wasm.js";
import type { ArrayParameter, Counted, Expression, ScalarParameter } from "./ir.js";
import type { Variant } from "./variants.js";
import { statementsIn } from "./walk.js";

/** The test that an argument is what a variant was compiled for. */
function testOf(parameter: ArrayParameter | ScalarParameter, { dtypes }: Variant): string {
  const { name } = parameter;
  if (parameter.kind === "scalar") return `typeof ${name} === "${parameter.type}"`;
  const dtype = dtypes?.get(parameter) ?? (parameter.dtypes.length === 1 ? parameter.dtypes[0] : undefined);
  return [
    `${name}?.rank === ${parameter.rank}`,
    dtype ? `${name}.dtype === "${dtype}"` : `$runtime.holdsNumbers(${name})`,
    ...(parameter.axes ?? []).map((axis, n) => `${name}.axes?.[${n}] === ${stringLiteral(axis)}`),
  ].join(" && ");
}

function wasmModel(plan: Plan, { binary, entries, simd, blends }: WasmVariant, code: JavaScript): object {
  const stored = new Set(statementsIn(plan.kernel.body).flatMap((it) => (it.kind === "store" ? it.access.array : [])));
  const conditions = [...simd].filter((pair): pair is [Counted, Expression] => typeof pair[1] !== "string");
  return {
    binary: Buffer.from(binary).toString("base64"),
    writes: plan.arrays.map((array) => stored.has(array)).join(", "),
    blends,
    arrays: plan.arrays.map(({ name }) => name).join(", "),
    saving: code.expression(savingOf(plan, new Map(conditions))),
    entries: entries.map((entry) => code.expression(entry)).join(", "),
  };
}

function variantModel(plan: Plan, variant: Variant, id: string): object {
  // The proof's entries come first and alone, so that a call that fails it has computed nothing else.
  const proof = new JavaScript(plan);
  const required = Array.from(plan.proof.bounds.required, (condition) => proof.expression(condition));
  const proofEntries = proof.entries();
  const code = new JavaScript(plan);
  const body = code.statements(plan.kernel.body);
  const wasm = typeof variant.wasm !== "string" && wasmModel(plan, variant.wasm, code);
  return {
    id,
    wasm,
    test: plan.kernel.parameters.map((parameter) => testOf(parameter, variant)).join(" &&\n") || "true",
    proofEntries: [...proofEntries.values()].join("\n"),
    required: required.map((name, n) => (n > 0 && n % 8 === 0 ? `\n${name}` : name)).join(" && "),
    entries: [...code.entries(new Set(proofEntries.keys())).values()].join("\n"),
    body: [...code.storages(), ...body].join("\n"),
  };
}

/** What `kernels.hbs` reads of one function. `id` starts every name that it declares. */
export function kernelModel(name: string, id: string, plan: Plan, variants: readonly Variant[]): object {
  const { parameters } = plan.kernel;
  const declared = parameters.map((it) =>
    it.kind === "scalar" && it.fallback ? `${it.name} = ${literal(it.fallback)}` : it.name,
  );
  return {
    name,
    id,
    // The function keeps its name for stack traces, unless that would hide one that its body uses.
    ownName: name === "default" || name.startsWith("$") ? "" : name,
    parameters: declared.join(", "),
    arguments: parameters.map((it) => it.name).join(", "),
    variants: variants.map((variant, n) => variantModel(plan, variant, `${id}_${n}`)),
  };
}
