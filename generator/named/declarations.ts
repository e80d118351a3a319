import type { Dtype } from "../../src/runtime/dtype.js";
import type { Order } from "../../src/runtime/layout.js";
import type { Declaration } from "../../src/runtime/named/factories.js";
import type { Path } from "../config/jsonc.js";
import { publicRuntime } from "../classes/links.js";
import { words } from "../output/text.js";
import { quote, type Problem } from "../config/validate.js";

/** An axis in the `arrays` key of the config. */
export interface AxisConfig {
  readonly name: string;
  /** Fixes the extent. Without it or `labels`, each array has its own. */
  readonly extent?: number;
  /** The first index. The default is 0. */
  readonly base?: number;
  /** A name for each index, which fixes the extent too. */
  readonly labels?: readonly string[];
}

/** A named array in the `arrays` key of the config. */
export interface ArrayConfig {
  readonly dtype: Dtype;
  readonly axes: readonly AxisConfig[];
  /** The default is `"c"`. */
  readonly order?: Order;
  /** Becomes the JSDoc of the class. */
  readonly description?: string;
}

/** A valid named array, with its defaults filled in. */
export interface NamedArray extends Declaration {
  readonly dtype: Dtype;
  readonly description: string | undefined;
}

const RESERVED = words(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof var void while with yield`);
const TYPE_WORDS = words(`
  any as asserts bigint boolean infer intrinsic is keyof never number object readonly string symbol undefined unique unknown`);
/** What a named array's own file refers to, and what a module may not declare when it is compiled to CommonJS. */
const USED_BY_TEMPLATE = words(`
  ArrayBuffer ArrayBufferLike NoInfer Symbol classes named plain runtime Object Promise exports globalThis require`);
const CLASS_MEMBERS = words("dtype filled from generate rank wrap zeros");
const INDEX_EXPORTS = [...publicRuntime.values!, ...publicRuntime.types!, "Index"];

function identifierFault(name: string): string | undefined {
  if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]{0,99}$/u.test(name)) return "is not an identifier of up to 100 characters";
  return RESERVED.includes(name) ? "is not an identifier: it is a reserved word" : undefined;
}

function arrayNameFault(name: string, earlier: readonly string[]): string | undefined {
  const twin = earlier.find((other) => other.toLowerCase() === name.toLowerCase());
  if (twin) return `repeats ${quote(twin)}: on many systems, their files would be the same`;
  if (INDEX_EXPORTS.includes(name) || /^(Readonly)?(Named)?(Array|View)\d+D$/.test(name))
    return "collides with an export of index.ts";
  if (USED_BY_TEMPLATE.includes(name)) return "collides with a name that the generated code uses";
  return TYPE_WORDS.includes(name) ? "cannot name a type: it is a word of TypeScript" : identifierFault(name);
}

function axisNameFault({ name, labels }: AxisConfig, earlier: readonly AxisConfig[]): string | undefined {
  if (earlier.some((other) => other.name === name)) return "is repeated";
  if (name in Object.prototype) return "collides with a member that every object has";
  if (labels && CLASS_MEMBERS.includes(name)) return "collides with a member of the class, where its labels would go";
  return identifierFault(name);
}

function* problemsOfArray({ axes, order }: ArrayConfig, path: Path): Generator<Problem> {
  for (const [n, axis] of axes.entries()) {
    const at = (...steps: Path): Path => [...path, "axes", n, ...steps];
    const fault = axisNameFault(axis, axes.slice(0, n));
    if (fault) yield { path: at("name"), message: `the axis name ${quote(axis.name)} ${fault}` };
    const { labels, extent } = axis;
    if (labels && extent !== undefined && extent !== labels.length) {
      yield { path: at("extent"), message: `the extent is ${extent}, but there are ${labels.length} labels` };
    }
    const repeated = labels?.findIndex((label, i) => labels.indexOf(label) < i) ?? -1;
    if (repeated >= 0)
      yield { path: at("labels", repeated), message: `the label ${quote(labels![repeated])} is repeated` };
  }
  if (axes.reduce((size, { extent, labels }) => size * (extent || labels?.length || 1), 1) > Number.MAX_SAFE_INTEGER) {
    yield { path: [...path, "axes"], message: "the fixed extents multiply to 2^53 or more" };
  }
  if (typeof order !== "object") return;
  if (order.ordering.length !== axes.length || !axes.every((_, axis) => order.ordering.includes(axis))) {
    yield { path: [...path, "order", "ordering"], message: `it must hold each of 0 to ${axes.length - 1} once` };
  }
  if (order.ascending.length !== axes.length) {
    yield { path: [...path, "order", "ascending"], message: `it must hold ${axes.length} flags, one for each axis` };
  }
}

/** What is wrong with the `arrays` key, beyond what the schema can say. */
export function declarationProblems(arrays: Readonly<Record<string, ArrayConfig>>): Problem[] {
  const names = Object.keys(arrays);
  return names.flatMap((name, n) => {
    const path = ["arrays", name];
    const fault = arrayNameFault(name, names.slice(0, n));
    const own: Problem[] = fault ? [{ path, part: "key", message: `the array name ${quote(name)} ${fault}` }] : [];
    return [...own, ...problemsOfArray(arrays[name]!, path)];
  });
}

/** The arrays of a valid config, sorted so that their order there does not change the output. */
export function namedArraysOf(arrays: Readonly<Record<string, ArrayConfig>>): NamedArray[] {
  return Object.keys(arrays)
    .sort()
    .map((name) => {
      const { dtype, order = "c", description, axes } = arrays[name]!;
      return {
        name,
        dtype,
        order,
        description,
        axes: axes.map(({ name, base = 0, labels, extent = labels?.length }) => ({
          name,
          base,
          labels,
          ...(extent !== undefined && { extent }),
        })),
      };
    });
}
