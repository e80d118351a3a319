// The compiler and the run time each read a pattern, and must find the same mistake in the same words.
import * as rankwise from "rankwise";
import * as math from "rankwise/math";
import { expect, test } from "vitest";
import { expectError } from "../support/arrays.ts";
import { createEditor } from "../support/editor.ts";
import { COMPILERS, createProject, STRICTEST } from "../support/project.ts";
import { createRandom } from "../support/random.ts";

const OPERANDS = "const [v, m, t] = [Array1D.zeros([1]), Array2D.zeros([1, 1]), Array3D.zeros([1, 1, 1])];";
const PRELUDE = `import { Array1D, Array2D, Array3D } from "rankwise"; import { einsum, rearrange, reduce, repeatAxes } from "rankwise/math"; ${OPERANDS}`;

// prettier-ignore
const MISTAKES = {
  RANK_MISMATCH: {
    'rearrange(t, "b h w c -> b c h w")': "the pattern needs rank 4 for [b h w c], but the array has rank 3",
    'reduce(v, " h (w 2) ... -> h", "sum")': "the pattern needs rank 2 or more for [h (w 2) ...], but the array has rank 1",
    'repeatAxes([m, m], "h w -> h w 2")': "the pattern needs rank 2 for [h w], but the list has rank 3",
    'rearrange(v, "1 ... -> ...")': "the result would have no axis: only reduce gives a scalar",
    'einsum("ij,jk->ik", m, t)': "the pattern needs rank 2 for [jk], but operand 1 has rank 3",
    'einsum("...ij", v)': "the pattern needs rank 2 or more for [...ij], but operand 0 has rank 1",
    'einsum("i,i", v, 2)': "the pattern needs rank 1 for [i], but operand 1 has rank 0",
  },
  INVALID_AXIS: {
    'rearrange(m, "h w -> h x y")': "axis x is on the right of the pattern, but not on the left",
    'repeatAxes(m, "h w -> h w ...")': "axis ... is on the right of the pattern, but not on the left",
    'rearrange(m, "h (w h) -> h w")': "axis h comes twice on the left",
    'reduce(m, "... -> ... ...", "sum")': "axis ... comes twice on the right",
    'rearrange(t, "h w c -> h")': "axis w is missing on the right of the pattern: only reduce drops axes",
    'repeatAxes(v, "(h 2) -> h 2")': "the anonymous axis 2 would be dropped: name it, or use reduce",
    'reduce(v, "(h 2) -> h 2", "max")': "the anonymous axis 2 would be new: name it, or use repeatAxes",
    'einsum("ij,jk->il", m, m)': "axis l is on the right of the pattern, but not on the left",
    'einsum("i->ii", v)': "axis i comes twice on the right",
    'einsum("i,...i...", v, v)': "axis ... comes twice in operand 1",
    'einsum("...i->i", m)': "axis ... is missing on the right of the pattern: einsum sums only over letters",
  },
  INVALID_ARGUMENT: {
    'rearrange(m, "(h p) w -> h p w")': "axis h or axis p needs an extent, to split (h p)",
    'reduce(m, "h (w p q) -> h", "sum", { p: 1 })': "axis w or axis q needs an extent, to split (w p q)",
    'repeatAxes(m, "h w -> h w c")': "axis c is new, so it needs an extent",
    'rearrange(m, "h w -> w h", { p: 2 })': "axis p has an extent, but is not in the pattern",
    'rearrange(m, "h w")': "a pattern has one arrow, as in h w -> w h",
    'rearrange(m, "h, w -> w h")': "h, is neither the name of an axis nor a positive extent",
    'repeatAxes(v, "h -> h 0")': "0 is neither the name of an axis nor a positive extent",
    'rearrange(m, "h w -> ((h) w)")': "the parentheses on the right must come in pairs, and not be nested",
    'rearrange(m, "h (...) -> h ...")': "axis ... cannot be in parentheses on the left",
    'einsum("ij,jk", m)': "the pattern needs 2 operands, but got 1",
    'einsum("ij", m, m)': "the pattern needs 1 operand, but got 2",
    'einsum("i1", m)': "einsum names axes by letters, not by 1",
    'einsum("i->i->i", v)': "a pattern has at most one arrow, as in ij,jk->ik",
  },
};

function run(call) {
  const scope = { ...rankwise, ...math };
  // eslint-disable-next-line no-new-func -- the same text of a call is both run and compiled
  return new Function(...Object.keys(scope), `${OPERANDS} return ${call};`)(...Object.values(scope));
}

/** What the compiler says of each call: the sentence on its parameter, any other complaint in full, or nothing. */
function verdicts(calls, compiler) {
  const project = createProject({ "src/calls.ts": [PRELUDE, ...calls].join(";\n") });
  const output = project.compile({ ...STRICTEST, noEmit: true, skipLibCheck: true }, compiler);
  const found = Object.fromEntries(calls.map((call) => [call, ""]));
  for (const [, line, text] of output.matchAll(/^src\/calls.ts\((\d+),\d+\): (.*(?:\n .*)*)/gm))
    found[calls[line - 2]] = /^[^\n]* is not assignable to parameter of type '"(.*)"'\.$/.exec(text)?.[1] ?? text;
  return found;
}

test.each(Object.keys(MISTAKES))("the run time gives the sentences of %s", (code) => {
  for (const [call, sentence] of Object.entries(MISTAKES[code])) expectError(() => run(call), code, sentence);
});

test.each(COMPILERS)("on %s, each mistake is one sentence", (compiler) => {
  const sentences = Object.assign({}, ...Object.values(MISTAKES));
  expect(verdicts(Object.keys(sentences), compiler)).toEqual(sentences);
});

function randomCalls(count) {
  const random = createRandom(4);
  const some = (most, make) => Array.from({ length: random.between(0, most) }, make);
  const operand = () => random.pick(["v", "m", "m", "t"]);
  /** Mostly the text itself, and otherwise with a slip in it. */
  const slipped = (text) => {
    const at = random.between(0, text.length);
    const slip = random.pick(["", "", ..."() .,_1a0-", "->", "...", " a ", " 2 "]);
    return random.chance(0.6) ? text : text.slice(0, at) + slip + text.slice(at + random.between(0, 1));
  };
  const side = (words) => {
    const mixed = words.map((word) => [random.next(), word]).sort();
    const text = mixed.map(([, word]) => word).join(" ");
    return text.replace(/\S+ \S+( \S+)??/g, (group) => (random.chance(0.4) ? `(${group})` : group));
  };
  const byWords = () => {
    const words = ["a", "b", "cc", "...", "1"].filter(() => random.chance(0.55));
    const [left, right] = [0, 1].map(() => side([...words, ...["d", "2"].filter(() => random.chance(0.15))]));
    const name = random.pick(["rearrange", "reduce", "repeatAxes"]);
    const rest = `${name === "reduce" ? '"sum", ' : ""}${random.pick(["{}", "{}", "{ a: 1 }", "{ d: 1 }"])}`;
    return `${name}(${operand()}, "${slipped(`${left} -> ${right}`)}", ${rest})`;
  };
  const byLetters = () => {
    const term = () => some(3, () => random.pick(["i", "j", "K", "..."])).join("");
    const terms = [term(), ...some(1, term)];
    return `einsum("${slipped(terms + random.pick(["", `->${term()}`]))}", ${terms.map(operand)})`;
  };
  return Array.from({ length: count }, () => (random.chance(0.6) ? byWords() : byLetters()));
}

test.each(COMPILERS)("on %s, random patterns get the verdict that the run time gives", (compiler) => {
  const calls = randomCalls(800);
  const thrown = calls.map((call) => {
    try {
      run(call);
      return [call, ""];
    } catch (error) {
      // No type knows the extents of an array.
      return [call, error.code === "SHAPE_MISMATCH" ? undefined : error.message];
    }
  });
  const expected = Object.fromEntries(thrown.filter(([, sentence]) => sentence !== undefined));
  expect(Object.values(expected).filter((sentence) => sentence === "").length).toBeGreaterThan(50);
  expect(verdicts(Object.keys(expected), compiler)).toEqual(expected);
});

test("an editor offers the names of axes and of reductions, and shows short results", () => {
  const { completions, hover } = createEditor(createProject().folder, PRELUDE);
  expect(completions('rearrange(m, "(h p) ... -> h p ... 1", { | })')).toEqual(["h", "p"]);
  expect(completions('reduce(m, "h w -> h", "|")')).toEqual(["all", "any", "max", "mean", "min", "prod", "sum"]);
  expect(hover('const |x = rearrange(t, "b h w -> b (h w)")').type).toBe(
    "const x: View2D<number, Float64Array<ArrayBuffer>>",
  );
  expect(hover('|einsum("ii", m)').tags).toEqual(["throws", "example"]);
});
