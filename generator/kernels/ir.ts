// The small typed form that kernels are read into. Expressions are pure and cannot fail; whatever
// writes, throws or jumps is a statement, in the order in which the source does it.

import type { TypedDtype } from "../../src/runtime/dtype.js";

export type ValueType = "number" | "boolean";

/** An array that a kernel takes. */
export interface ArrayParameter {
  readonly kind: "array";
  readonly name: string;
  readonly rank: number;
  /** The dtypes that its type allows: number dtypes, or bool alone. */
  readonly dtypes: readonly TypedDtype[];
  readonly type: ValueType;
  /** The axis names that its type gives. */
  readonly axes: readonly string[] | undefined;
}

/** A number or boolean that a kernel takes. */
export interface ScalarParameter {
  readonly kind: "scalar";
  readonly name: string;
  readonly type: ValueType;
  readonly fallback: Constant | undefined;
}

export interface Constant {
  readonly kind: "constant";
  readonly type: ValueType;
  readonly value: number | boolean;
}

/** What an entry reads from the arguments. */
export type Input = "scalar" | "extent" | "base" | "stride" | "other";

/** A value that depends on the arguments alone, not on elements, and so is computed once, on entry. */
export interface Entry {
  readonly kind: "entry";
  readonly type: ValueType;
  readonly name: string;
  readonly source: { readonly input: Input; readonly code: string } | Operation;
}

export interface Variable {
  readonly name: string;
  readonly type: ValueType;
  readonly role: "constant" | "mutable" | "counter";
  /** The value of a constant. */
  readonly value?: Expression;
}

export interface Read {
  readonly kind: "read";
  readonly type: ValueType;
  readonly variable: Variable;
}

/** One element of an array. Its `checks` have run by the time that it is loaded or stored. */
export interface Access {
  readonly array: ArrayParameter;
  readonly index: readonly Expression[];
  readonly checks: readonly Check[];
}

export interface Load {
  readonly kind: "load";
  readonly type: ValueType;
  readonly access: Access;
}

export interface Operation {
  readonly kind: "operation";
  readonly type: ValueType;
  /** A key of the table in operators.ts. */
  readonly operator: string;
  readonly operands: readonly Expression[];
}

export type Expression = Constant | Entry | Read | Load | Operation;

/** Throws as the source does unless `index` is inside on the axes from `from` on. The earlier ones were subarrays. */
export interface Check {
  readonly kind: "check";
  readonly array: ArrayParameter;
  readonly from: number;
  readonly index: readonly Expression[];
  /** Whether the source makes no check here, so that the index must be proved inside. */
  readonly unchecked: boolean;
  readonly line: number;
}

/** A loop whose integer counter runs from `start` by `step`, as far as `limit` inclusive. */
export interface Counted {
  readonly kind: "counted";
  readonly counter: Read;
  readonly start: Expression;
  readonly limit: Expression;
  readonly step: number;
  readonly body: readonly Statement[];
  readonly line: number;
}

/** A loop that only an exit or a return ends. */
export interface Repeat {
  readonly kind: "repeat";
  readonly body: readonly Statement[];
  readonly line: number;
}

export type Statement =
  | { readonly kind: "declare" | "assign"; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: "store"; readonly access: Access; readonly value: Expression }
  | Check
  /** The compiled code is right only for calls where this entry is true. */
  | { readonly kind: "require"; readonly condition: Expression }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly yes: readonly Statement[];
      readonly no: readonly Statement[];
    }
  | Counted
  | Repeat
  | { readonly kind: "block"; readonly label: string; readonly body: readonly Statement[] }
  /** Jumps to the end of a block. `break`, `continue` and a helper's `return` all become this. */
  | { readonly kind: "exit"; readonly label: string }
  | { readonly kind: "return"; readonly value: Expression | undefined }
  /** Marks where a short loop was written out. It does nothing. */
  | { readonly kind: "unrolled"; readonly line: number };

export interface Kernel {
  readonly parameters: readonly (ArrayParameter | ScalarParameter)[];
  readonly body: readonly Statement[];
}

/** Thrown for source that cannot be compiled. The function then runs as written. */
export class Unsupported extends Error {
  readonly line: number;

  constructor(reason: string, line: number) {
    super(reason);
    this.line = line;
  }
}
