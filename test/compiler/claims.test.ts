// Each check of claims.ts passes a true claim, and finds a false one.
import { expect, test } from "vitest";
import { Dependences } from "../../dist/compiler/analysis/dependence/dependence.js";
import { nestsOf } from "../../dist/compiler/analysis/dependence/nests.js";
import { constant, define, host, interval, load, member, op, variable } from "../../dist/compiler/ir/build.js";
import { interpret } from "../../dist/compiler/ir/interpret.js";
import { JAVASCRIPT, webAssemblyTarget } from "../../dist/compiler/ir/target.js";
import { simplify } from "../../dist/compiler/passes/canonical/simplify.js";
import { claimsOf } from "./claims.ts";

const outer = (name, type = "any") => host("outer", [name], [], "none", type);
const [i, j] = [variable("i", "int"), variable("j", "int")];
const [a, b] = [variable("a", "buffer"), variable("b", "buffer")];
const gap = variable("gap", "int");

const loop = (counter, body, rest = {}) => ({
  kind: "for",
  counter,
  start: constant(8),
  end: constant(16),
  step: 1,
  isInclusive: false,
  body,
  ...rest,
});
const at = (buffer, position, lanes = undefined) => ({
  buffer,
  position,
  dtype: "float64",
  ...(lanes && { lanes, step: constant(1) }),
});
const copy = (to, from) => ({ kind: "store", ...to, value: load(from) });
const plus = (counter, offset) => op("iadd", counter, offset);

function faultOf(region, surroundings, liars) {
  const claims = claimsOf(region, true, liars);
  expect(interpret(region, surroundings, {}, claims.watcher())).toEqual({ how: "ended" });
  return claims.fault;
}

/** Runs a body for machine code on the lists `a` and `b`. */
function faultOfBody(body, liars = {}, given = {}) {
  const region = simplify({
    entry: [
      define(a, outer("a", "buffer")),
      define(b, outer("b", "buffer")),
      define(gap, { ...outer("gap", "int"), interval: interval(-8, 8) }),
    ],
    body,
    results: [],
    memories: [a, b].map((it) => ({ kind: "typed", object: it, buffer: it, dtype: "float64" })),
    target: webAssemblyTarget(),
  });
  nestsOf(region);
  return faultOf(region, { a: new Float64Array(40), b: new Float64Array(40), gap: 1, ...given }, liars);
}

const RECURRENCE = [loop(i, [copy(at(a, i), at(a, plus(i, -1)))])];
const COPY = [loop(i, [copy(at(a, i), at(b, plus(i, -1)))])];

test("a value outside its interval", () => {
  expect(faultOfBody(COPY)).toBeUndefined();
  const intervalsOf = () => ({ of: (it) => (it === i ? interval(8, 14) : undefined) });
  expect(faultOfBody(COPY, { intervalsOf })).toMatch("i is 15, outside its interval");
});

test.each([
  ["a load after a store", RECURRENCE, "a store to a in (i = 8) meets a load from a in (i = 9)"],
  [
    "a store after a load",
    [loop(i, [copy(at(a, i), at(a, plus(i, 2)))])],
    "a load from a in (i = 8) meets a store to a in (i = 10)",
  ],
  ["two stores", [loop(i, [copy(at(a, gap), at(b, i))])], "a store to a in (i = 8) meets a store to a in (i = 9)"],
  ["one iteration", [loop(i, [copy(at(a, i), at(a, i))])], "a load from a in (i = 8) meets a store to a in (i = 8)"],
  [
    "two nests",
    [...COPY, loop(j, [copy(at(b, plus(j, 20)), at(a, j))])],
    "a store to a in (i = 8) meets a load from a in (j = 8)",
  ],
])("a dependence that the analysis denies: %s", (_, body, meeting) => {
  expect(faultOfBody(body)).toBeUndefined();
  expect(faultOfBody(body, { dependencesOf: () => ({ independence: () => [] }) })).toBe(
    `${meeting}, though the analysis claims that they are independent`,
  );
});

test("a dependence that the analysis has in the wrong direction", () => {
  const dependencesOf = (nests, scope) => ({
    independence: (first, second, relation) => new Dependences(nests, scope).independence(second, first, relation),
  });
  expect(faultOfBody(RECURRENCE, { dependencesOf })).toMatch("claims that they are independent");
});

test("a claim that rests on a test is false only where the test passes", () => {
  const body = [loop(i, [copy(at(a, i), at(a, plus(i, gap)))])];
  const dependencesOf = () => ({ independence: () => [op("lt", 1, gap)] });
  expect(faultOfBody(body, {}, { gap: 2 })).toBeUndefined();
  expect(faultOfBody(body, { dependencesOf }, { gap: 1 })).toBeUndefined();
  expect(faultOfBody(body, { dependencesOf }, { gap: 2 })).toMatch("claims that they are independent");
});

test("parts of a parallel loop that meet", () => {
  const parallel = (offset) => [
    loop(i, [copy(at(a, i), at(a, plus(i, offset)))], { start: constant(0), isParallel: true }),
  ];
  expect(faultOfBody(parallel(0))).toBeUndefined();
  expect(faultOfBody(parallel(16))).toBeUndefined();
  expect(faultOfBody(parallel(15))).toMatch("in another part of a parallel loop");
});

test.each([
  [4, -4, false],
  [4, -3, true],
  [4, 0, false],
  [4, 1, false],
  [-4, -1, false],
  [-4, 1, true],
])("lanes by a step of %i that load at %i: overtaking is %s", (step, offset, overtakes) => {
  const ends = step > 0 ? {} : { start: constant(16), end: constant(8) };
  const fault = faultOfBody([
    loop(i, [copy(at(a, i, 4), at(a, plus(i, offset), 4))], { ...ends, step, copy: "vector" }),
  ]);
  expect(fault).toEqual(overtakes ? expect.stringContaining("in an earlier lane of the same vector") : undefined);
});

test("a scalar load of what a lane stores", () => {
  const first = variable("first", "number");
  const body = [define(first, load(at(a, constant(9)))), copy(at(a, i, 4), at(b, i, 4))];
  expect(faultOfBody([loop(i, body, { step: 4, copy: "vector" })])).toMatch("in an earlier lane of the same vector");
});

test.each([
  ["one list", (bytes) => new Float64Array(bytes)],
  ["a part of it", (bytes) => new Float64Array(bytes, 24)],
  ["its bytes", (bytes) => new Uint8Array(bytes, 60)],
])("arrays that are taken to be apart, and share %s", (_, make) => {
  const bytes = new ArrayBuffer(320);
  const given = { a: new Float64Array(bytes), b: make(bytes) };
  expect(faultOfBody(COPY, {}, given)).toBeUndefined();
  expect(faultOfBody(COPY, { isApart: () => true }, given)).toMatch("claims that their arrays are apart");
});

test("two names for one buffer that are taken to differ", () => {
  const chosen = variable("chosen", "buffer");
  const body = [define(chosen, op("select", op("lt", 0, gap), a, b)), loop(i, [copy(at(a, i), at(chosen, i))])];
  expect(faultOfBody(body)).toBeUndefined();
  expect(faultOfBody(body, { distinctnessOf: () => () => true })).toMatch("claims that their buffers differ");
});

test("an access to an array that is not among its origins", () => {
  function misled(region) {
    const accesses = nestsOf(region).accessesIn(region.body);
    return { accessesIn: () => accesses.map((it) => ({ ...it, origins: [region.memories[0]] })) };
  }
  expect(faultOfBody(COPY, { nestsOf: misled })).toMatch(
    "a load from b touches an array that the analysis does not expect",
  );
});

const [p, q, count, other] = ["p", "q", "count", "other"].map((name) => variable(name, "any"));
const set = (object, value) => host("setMember", ["count"], [object, value], "writes");
const perform = (value) => ({ kind: "perform", value });

test.each([
  [
    "count is assigned, and is captured in 2 variables",
    { entry: [define(other, member(q, "count"))], results: [set(p, count)] },
  ],
  [
    "the body reads count, whose value is in a variable",
    { body: [perform(member(q, "count"))], results: [set(p, count)] },
  ],
  ["the body assigns count, which the entry has captured", { body: [perform(set(q, constant(2)))] }],
])("where two objects are one, %s", (fault, { entry = [], body = [], results = [] }) => {
  const captures = [define(p, outer("p")), define(q, outer("q")), define(count, member(p, "count"))];
  const region = { entry: [...captures, ...entry], body, results, memories: [], target: JAVASCRIPT };
  const object = { count: 1 };
  expect(faultOf(region, { p: object, q: { ...object } })).toBeUndefined();
  expect(faultOf(region, { p: object, q: object })).toBe(fault);
});
