// The steps of JavaScript's operators that compiled code takes one by one, for values that may be objects or bigints.

type Methods = Record<PropertyKey, ((preferred?: string) => unknown) | null | undefined>;

/** ToPrimitive of the language. */
export function primitiveOf(value: unknown, preferred: "number" | "string" | "default"): unknown {
  if (Object(value) !== value) return value;
  const own = (value as Methods)[Symbol.toPrimitive] ?? undefined;
  const order = preferred === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"];
  for (const key of own === undefined ? order : [undefined]) {
    const method = key && (value as Methods)[key];
    const result: unknown = !key
      ? own!.call(value, preferred)
      : typeof method === "function"
        ? method.call(value)
        : value;
    if (Object(result) !== result) return result;
  }
  throw new TypeError("Cannot convert object to primitive value");
}

/** What `++` or `--` makes of a primitive. With a step of 0, it is what they start from. */
export function stepped(value: unknown, step: number): number | bigint {
  if (typeof value === "bigint") return value + BigInt(step);
  return step === 0 ? Number(value) : Number(value) + step;
}
