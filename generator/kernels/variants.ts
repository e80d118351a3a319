import type { Dtype, TypedDtype } from "../../src/runtime/dtype.js";
import type { Plan } from "./analyse/plan.js";
import type { Dtypes } from "./analyse/ranges.js";
import { NeedsJavaScript } from "./emit/machine.js";
import { wasmOf, type WasmVariant } from "./emit/wasm.js";
import { hasLoop } from "./walk.js";

/** A kernel compiled for one dtype of each array, or, without `dtypes`, for any that its types allow. */
export interface Variant {
  readonly dtypes: Dtypes | undefined;
  /** Its module, or the reason why it has none. */
  readonly wasm: WasmVariant | string;
}

/** The most combinations of dtypes that a kernel is compiled for. */
const MAX_VARIANTS = 9;

/** Engines refuse a function with more parameters than 1,000. */
const MAX_ENTRIES = 900;

function wasmOrReason(plan: Plan, dtypes: Dtypes): WasmVariant | string {
  if (!hasLoop(plan.kernel.body)) return "it has no loop that is worth a call of WebAssembly";
  try {
    const wasm = wasmOf(plan, dtypes);
    return wasm.entries.length > MAX_ENTRIES ? "it needs too many values from its arguments for WebAssembly" : wasm;
  } catch (error) {
    if (error instanceof NeedsJavaScript) return error.message;
    throw error;
  }
}

/**
 * The variants of a kernel. Arrays whose type leaves the dtype open get every combination of the
 * project's dtypes if those are few, and otherwise each dtype for all of them alike.
 */
export function variantsOf(plan: Plan, projectDtypes: readonly Dtype[]): Variant[] {
  const { arrays } = plan;
  const choices = arrays.map(({ dtypes }) =>
    dtypes.length === 1 ? dtypes : dtypes.filter((dtype) => projectDtypes.includes(dtype)),
  );
  const combinations =
    choices.reduce((count, { length }) => count * length, 1) <= MAX_VARIANTS
      ? choices.reduce<TypedDtype[][]>(
          (all, options) => all.flatMap((start) => options.map((dtype) => [...start, dtype])),
          [[]],
        )
      : projectDtypes
          .map((dtype) =>
            choices.map((options) => (options.length === 1 ? options[0] : options.find((option) => option === dtype))),
          )
          .filter((list): list is TypedDtype[] => !list.includes(undefined));
  const variants: Variant[] = combinations.map((list) => {
    const dtypes = new Map(arrays.map((array, n) => [array, list[n]!]));
    return { dtypes, wasm: wasmOrReason(plan, dtypes) };
  });
  const isComplete = arrays.reduce((count, { dtypes }) => count * dtypes.length, 1) === variants.length;
  return isComplete ? variants : [...variants, { dtypes: undefined, wasm: "it serves every other mix of dtypes" }];
}
