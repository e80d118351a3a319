import { isKept } from "../dynamic/exactness.js";
import { elementType } from "../runtime/dtype-table.js";
import { dtypes, type Dtype, type ElementOf, type NpyDtype, type StorageOf } from "../runtime/dtype.js";
import { invalidArgument, RankwiseTypeError, show } from "../runtime/errors.js";
import { allocate } from "../runtime/memory/allocator.js";
import type { Asserted, DtypeArgument } from "../runtime/option-types.js";
import type { ArrayClass, InstanceKind, InstanceOf } from "../runtime/types.js";
import { asArray, fieldsOf } from "./arrival.js";

/** The value of an item that should have a type, for which JSON may have had to write text or null. */
function elementOf(type: unknown, item: unknown): unknown {
  if (type === "undefined" && item === null) return undefined;
  if (typeof item !== "string") return item;
  if (type === "bigint") return /^-?\d+$/.test(item) ? BigInt(item) : item;
  return type === "number" && /^(NaN|-?Infinity|-0)$/.test(item) ? Number(item) : item;
}

/**
 * The array that `toJSON` described, with its dtype and bases, as an instance of `Class`.
 * @param json The object, as `JSON.parse` gives it.
 * @param dtype Asserts the dtype, and never converts. Dtype generic must be named.
 * @throws TypeError if the rank or dtype differs, or the dtype cannot hold an element.
 * @example
 * fromJson(JSON.parse(JSON.stringify(Array1D.from([NaN]))), Array1D).get(0); // NaN
 */
export function fromJson<Kind extends InstanceKind, D extends Dtype = NpyDtype | "uint8clamped", const Named = never>(
  json: unknown,
  Class: ArrayClass<Kind>,
  ...dtype: DtypeArgument<Named, D>
): NoInfer<
  InstanceOf<
    Kind,
    ElementOf<Asserted<Named, D, NpyDtype | "uint8clamped">>,
    StorageOf<Asserted<Named, D, NpyDtype | "uint8clamped">, ArrayBuffer>
  >
>;
export function fromJson(json: unknown, Class: unknown, asked?: Dtype): unknown {
  const { dtype: name, shape, bases, data, types = {} } = fieldsOf("the object that toJSON gives", json);
  const dtype = dtypes.find((it) => it === name);
  if (!dtype) throw invalidArgument("a dtype in the JSON", name);
  if (!Array.isArray(data)) throw invalidArgument("a list as the JSON's data", data);
  const own = dtype === "generic" ? fieldsOf("an object as the JSON's types", types) : undefined;
  const storage = allocate(dtype, data.length) as unknown[];
  for (let n = 0; n < data.length; n++) {
    const type = own ? own[n] : elementType(dtype);
    const value = elementOf(type, data[n]);
    const isRightType = type === undefined || typeof value === type;
    if (isRightType) storage[n] = value;
    if (!isRightType || !isKept(value, storage[n], dtype)) {
      throw new RankwiseTypeError(
        "DTYPE_MISMATCH",
        `dtype ${dtype} cannot hold ${show(data[n])}, item ${n} of the JSON's data`,
      );
    }
  }
  return asArray({ subject: "the JSON", storage, dtype, shape, bases }, Class, asked);
}
