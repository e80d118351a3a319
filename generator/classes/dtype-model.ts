import { elementType } from "../../src/runtime/dtype-table.js";
import { storageClassOf, type Dtype } from "../../src/runtime/dtype.js";

/** What templates need to know of a dtype. `…Before` and `…After` stand around `storage[position]`. */
export interface DtypeModel {
  readonly name: Dtype;
  /** The dtype as the start of a class name. */
  readonly title: string;
  readonly element: string;
  /** The type of an element as it is stored. */
  readonly stored: string;
  readonly storage: string;
  readonly valueBefore: string;
  readonly readBefore: string;
  readonly readAfter: string;
  readonly writeAfter: string;
  /** Follows an element, to give what is stored. */
  readonly encode: string;
}

/** Describes a dtype. */
export function dtypeModel(name: Dtype): DtypeModel {
  const element = elementType(name);
  const isBool = name === "bool";
  // `!!` is half the bytecode of `!== 0`.
  const valueBefore = isBool ? "!!" : "";
  const encode = isBool ? " ? 1 : 0" : "";
  return {
    name,
    title: name.charAt(0).toUpperCase() + name.slice(1).replace("clamped", "Clamped"),
    element,
    stored: isBool ? "number" : element,
    storage: name === "generic" ? "unknown[]" : storageClassOf(name).name,
    valueBefore,
    readBefore: `return ${valueBefore}`,
    readAfter: isBool || name === "generic" ? "" : "!",
    writeAfter: isBool ? " = +!!value" : " = value",
    encode,
  };
}

/** A value of a dtype, and an expression in the index `i` that gives one, for examples. */
export function exampleValues(name: Dtype): { value: string; valueOfIndex: string } {
  const element = elementType(name);
  if (element === "bigint") return { value: "7n", valueOfIndex: "BigInt(i)" };
  return element === "boolean" ? { value: "true", valueOfIndex: "i > 0" } : { value: "7", valueOfIndex: "10 * i" };
}
