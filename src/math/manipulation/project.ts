import type { ElementIn, Seen } from "../../dynamic/operand-types.js";
import { asStrided } from "../../dynamic/results.js";
import { invalidArgument, RankwiseTypeError } from "../../runtime/errors.js";
import type { AnyView } from "../../runtime/types.js";
import { checkView } from "../../runtime/view.js";
import type { Result } from "../result.js";

type Objects = Record<PropertyKey, unknown>[];

/** Two views of the same member share their storage, which is how overlap is noticed. */
const projections = new WeakMap<Objects, Map<PropertyKey, unknown[]>>();

const isPosition = (name: string | symbol): name is string => typeof name === "string" && name.charCodeAt(0) <= 57;

/** An array whose items are the member `key` of each of `objects`. */
function membersOf(objects: Objects, key: PropertyKey): unknown[] {
  let byKey = projections.get(objects);
  if (!byKey) projections.set(objects, (byKey = new Map<PropertyKey, unknown[]>()));
  if (!byKey.has(key)) {
    byKey.set(
      key,
      new Proxy(objects, {
        get: (target, name): unknown => (isPosition(name) ? target[+name]?.[key] : Reflect.get(target, name)),
        set(target, name, value): boolean {
          if (isPosition(name)) target[+name]![key] = value;
          return isPosition(name);
        },
      }),
    );
  }
  return byKey.get(key)!;
}

/**
 * A view of one member of each object, with the same indices. A write to it sets that member. Nothing is copied.
 * It goes through a Proxy, so for an inner loop, copy it first.
 * @throws TypeError unless the dtype is generic.
 * @example
 * sum(project(Array1D.generate([3], (i) => ({ mass: i }), { dtype: "generic" }), "mass")); // 3
 */
export function project<A extends AnyView<object>, Key extends keyof T, T = ElementIn<A>>(
  a: A & Seen<T, number>,
  key: Key,
): Result<AnyView<T[Key]>, "member", A, [T[Key]]>;
export function project(a: unknown, key: PropertyKey): unknown {
  checkView(a);
  if (a.dtype !== "generic")
    throw new RankwiseTypeError("UNSUPPORTED_DTYPE", `project takes objects in dtype generic, got ${a.dtype}`);
  if (!["string", "number", "symbol"].includes(typeof key)) throw invalidArgument("the name of a member", key);
  return asStrided(a, a, a.bases, membersOf(a.storage as Objects, key));
}
