// The whole text that each compiler prints for the mistakes that a newcomer makes first.
import { expect, test } from "vitest";
import { COMPILERS, createProject } from "../support/project.ts";

const PRELUDE = `import { Array1D, Array2D, Array3D, extents, indices, range, ReadonlyArray2D } from "rankwise"; \
import type { ReadonlyView2D, View2D } from "rankwise"; import * as m from "rankwise/math"; \
import { readNpy, readNpz } from "rankwise/npy"; import { loadNpy } from "rankwise/npy/node"; \
const [v, a, t] = [Array1D.zeros([1]), Array2D.zeros([1, 1]), Array3D.zeros([1, 1, 1])]; \
const [longs, loaded, list] = [m.astype(a, "int64"), await loadNpy("a.npy", Array2D), [1, 1]]; \
declare const bytes: Uint8Array, use: <Wanted>(value: Wanted) => void`;

const NEEDS_DTYPE = "give the function that loads the array a dtype";
const UNKNOWN = `expected one kind of element, which is not known here: ${NEEDS_DTYPE}`;
const NUMBER = "expected a number, or an array of numbers";
const BIGINTS = "an array of bigints cannot stand here: convert it with astype";
const MIXED = "numbers and bigints do not mix: convert an array with astype";
const LIST = "a list of these elements cannot stand here";
const length = (given) => `an array of rank 2 needs a shape of length 2, not ${given}`;

const SENTENCES = {
  "m.add(a, 1n)": NUMBER,
  'm.less(a, "1")': NUMBER,
  "m.divide(1n, a)": NUMBER,
  "m.clamp(a, 0, 1n)": NUMBER,
  "m.where(m.less(a, 1), a, 1n)": NUMBER,
  "m.add(longs, 1)": "expected a bigint, or an array of bigints",
  "m.logicalNot(1)": "expected a boolean, or an array of booleans",
  "m.abs(true)": "expected a number, a bigint, or an array of either",
  "m.sum(1)": "expected an array or a view",
  "m.add(a, [1n, 2n])": LIST,
  "m.sqrt(new BigInt64Array(1))": LIST,
  'm.mean(["1"])': LIST,
  "m.clamp(a, longs, 1)": BIGINTS,
  "m.matmul(a, longs)": BIGINTS,
  "m.dot(v, longs.sub(0))": BIGINTS,
  "m.outer(v, longs.sub(0))": BIGINTS,
  "m.dot(a, v)": "expected an array of rank 1",
  "m.outer(v, a)": "expected an array of rank 1",
  "m.matmul(a, loaded)": UNKNOWN,
  'm.einsum("ij,jk", loaded, a)': UNKNOWN,
  'm.einsum("ij,jk", a, longs)': MIXED,
  'm.einsum("ij,", a, 1n)': MIXED,
  'm.einsum("ij", m.less(a, 1))': "an array of booleans cannot stand here: convert it with astype",
  "m.concat([a, longs])": MIXED,
  "m.stack([a, t])": "all the arrays must have the rank of the first, which is 2",
  "Array2D.zeros([1, 1, 1])": length(3),
  "Array2D.zeros(t.shape)": length(3),
  "Array2D.zeros(extents(1, 1, 1))": length(3),
  "Array2D.filled([range(0, 1)], 1)": length(1),
  "Array2D.generate([1], () => 1)": length(1),
  "a.reshape([1])": length(1),
  "a.resize([1, 1, 1])": length(3),
  "ReadonlyArray2D.wrap([1], [1, 1]).reshape([1])": length(1),
  "Array2D.zeros(list)": "an array of rank 2 needs a tuple as its shape: write it in place, or add as const",
};

/** The lines that a compiler prints for each statement, under the settings of `tsc --init`. */
function messages(statements, compiler) {
  const project = createProject({ "src/calls.ts": [PRELUDE, ...statements].join(";\n") });
  const options = { noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true, skipLibCheck: true };
  const output = project.compile({ ...options, noEmit: true }, compiler);
  const found = statements.map(() => []);
  for (const [, line, text] of output.matchAll(/^src\/calls.ts\((\d+),\d+\): (.*(?:\n .*)*)/gm))
    found[line - 2].push(...text.split(/\n\s*/));
  return found;
}

test.each(COMPILERS)("on %s, a wrong argument of our functions gets one sentence", (compiler) => {
  const calls = Object.keys(SENTENCES);
  const sentenceIn = (line) => / is not assignable to parameter of type '"(.*)"'\.$/.exec(line)?.[1] ?? line;
  const found = messages(calls, compiler).map((lines, n) => [calls[n], lines.map(sentenceIn).join("\n")]);
  expect(Object.fromEntries(found)).toEqual(SENTENCES);
});

test.each(COMPILERS)("on %s, a second array does not pass for options", (compiler) => {
  const reductions = ["max", "min", "mean", "sum", "std", "argmax", "median", "cumsum"].map((it) => `m.${it}(a, a)`);
  for (const lines of messages([...reductions, "m.sum(a, m.less(a, 1))"], compiler))
    expect(lines.join()).toContain("use maximum");
  for (const lines of messages(["m.tril(a, a)", "m.diagonal(a, a)"], compiler))
    expect(lines.join()).toContain("not an array");
});

// Where no signature of ours takes part, the compiler chooses the words, and we only the member that it names.
const TARGETS = ["View2D<number>", "ReadonlyView2D<number>", "Array2D<number>", "ReadonlyArray2D<number>"];
const uses = (value) => TARGETS.flatMap((type) => [`use<${type}>(${value})`, `{ const x: ${type} = ${value}; }`]);

test.each(COMPILERS)("on %s, a user's own type names the rank or the elements that do not fit", (compiler) => {
  const loads = ["loaded", "readNpy(bytes, Array2D)", 'readNpz(bytes).array("a", Array2D)'];
  const [ranks, kinds, files] = [uses("t"), uses("longs"), loads.flatMap(uses)];
  const get = "The types returned by 'get(...)' are incompatible between these types.";
  const bigint = "Type 'bigint' is not assignable to type 'number'.";
  const mixed = "Type 'number | bigint | boolean' is not assignable to type 'number'.";
  const first = (text) => expect.stringContaining(text);
  expect(messages([...ranks, ...kinds, ...files], compiler)).toEqual([
    ...ranks.map(() => [
      first("'Array3D<"),
      "Types of property 'rank' are incompatible.",
      "Type '3' is not assignable to type '2'.",
    ]),
    ...kinds.map(() => [first("'Array2D<bigint"), get, bigint]),
    ...files.map(() => [first(NEEDS_DTYPE), get, mixed, bigint]),
  ]);
});

test.each(COMPILERS)(
  "on %s, a wrong count of selectors in brackets gets the line that the guide explains",
  (compiler) => {
    const line = [expect.stringContaining("index expression is not of type 'number'")];
    expect(messages(["a[indices(0, 0, 0)]", "a[indices(range)]"], compiler)).toEqual([line, line]);
  },
);
