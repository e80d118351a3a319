// Each export makes a case whose step is many calls. Arguments vary and results are kept, so no call can be left out.
import { Array1D, Array2D } from "rankwise";
import type { Board } from "./board.js";

type Functions = typeof import("./functions.js");

export const CALLS = 20_000;

const entry = (i: number, j: number) => ((7 * i + 3 * j * j) % 11) + 0.25 * i;
const matrix = (shift = 0) => Array2D.generate([4, 4], (i, j) => entry(i + shift, j));

/** A case that adds up what `call` returns. Its result also has the elements of the `written` arrays. */
function calling<M = Functions>(call: (module: M, n: number) => number, ...written: { data: Iterable<number> }[]) {
  let total = 0;
  return {
    run(module: M) {
      let sum = 0;
      for (let n = 0; n < CALLS; n++) sum += call(module, n);
      total += sum;
    },
    result: () => [total, ...written.flatMap(({ data }) => [...data])],
  };
}

export const scalar = () => calling((m, n) => m.smoothstep(100, 19_000, n));

export function sample() {
  const a = matrix();
  return calling((m, n) => m.bilinear(a, (n & 15) / 5.5, (n & 7) / 2.5));
}

export function swap() {
  const a = matrix();
  return calling((m, n) => (m.mirrorCell(a, n & 3, n % 3), a.data[n & 15]), a);
}

export function trace() {
  const pair = [matrix(), matrix(1)];
  return calling((m, n) => m.trace(pair[n & 1]));
}

export function product() {
  const [out, a, ...pair] = [0, 1, 2, 3].map(matrix);
  return calling((m, n) => (m.multiply(out, a, pair[n & 1]), out.data[n & 15]), out);
}

export function stencil() {
  const [out, ...pair] = [0, 1, 2].map(matrix);
  return calling((m, n) => (m.blur(out, pair[n & 1], { weight: 0.1 }), out.data[n & 15]), out);
}

export function search() {
  const a = matrix();
  return calling((m, n) => m.firstAbove(a, (n & 3) - 1));
}

export function allocate() {
  const [u, ...pair] = [0, 1, 2].map((i) => Array1D.generate([4], (j) => entry(i, j)));
  return calling((m, n) => m.outer(u, pair[n & 1]).data[n & 15]);
}

export function callback() {
  const a = matrix();
  return calling((m, n) => m.countAbove(a, n & 7));
}

export function rows() {
  const pair = [matrix(), matrix(1)];
  return calling((m, n) => m.largestRowSum(pair[n & 1]));
}

export function mixed() {
  const a = matrix();
  const kinds = [a, Array2D.from(a, { dtype: "float32" }), Array2D.from(a, { dtype: "uint8" }), a.transpose().flip(0)];
  return calling((m, n) => m.total(kinds[n & 3]));
}

export function method() {
  let board: Board | undefined;
  return calling<typeof import("./board.js")>((m, n) => {
    board ??= new m.Board();
    board.tiles.data[n & 15] = n % 3;
    return board.merges();
  });
}
