import type { Untyped } from "../dynamic/arguments.js";
import { invalidArgument } from "../runtime/errors.js";
import { choice, permutation, shuffle } from "./items.js";
import { integers, normal, uniform } from "./numbers.js";
import { Stream } from "./stream.js";
import type { Random } from "./types.js";

export type { ChoiceOptions, NormalOptions, Random, UniformOptions } from "./types.js";

/**
 * A generator whose numbers follow from a seed, alike on every engine and in every release. For a seed below 2³², it is
 * the stream of NumPy's `RandomState`. It is no source of secrets.
 * @param seed An integer from 0 on, of up to 1,024 bits.
 * @throws TypeError for any other seed.
 * @example
 * createRandom(42).uniform([2]).toNested(); // [0.3745401188473625, 0.9507143064099162]
 */
export function createRandom(seed: number | bigint): Random {
  if (!(Number.isSafeInteger(seed) || typeof seed === "bigint") || seed < 0 || seed >= 2n ** 1024n)
    throw invalidArgument("an integer from 0 on as the seed, of up to 53 bits, or 1,024 as a bigint", seed);
  const key: number[] = [];
  for (let rest = BigInt(seed); rest > 0n || key.length === 0; rest >>= 32n) key.push(Number(rest & 0xffffffffn));
  const stream = new Stream(key);
  const bound = (method: (stream: Stream, ...values: unknown[]) => unknown): Untyped =>
    method.bind(undefined, stream) as Untyped;
  return {
    uniform: bound(uniform),
    normal: bound(normal),
    integers: bound(integers),
    choice: bound(choice),
    shuffle: bound(shuffle),
    permutation: bound(permutation),
  };
}
