import { expect, test } from "vitest";
import { assign, branch, constant, define, load, op, TRUE, variable } from "../../dist/compiler/ir/build.js";
import { verify } from "../../dist/compiler/ir/verify.js";

const [x, sum, label] = [variable("x", "int"), variable("sum", "number", true), { name: "done" }];
const one = constant(1);
const use = (value) => ({ kind: "perform", value });
const loop = (body) => ({ kind: "for", counter: x, start: one, end: one, step: 1, isInclusive: false, body });
const vector = { kind: "ramp", start: one, step: 1, type: "int", lanes: 4 };
const regionOf = (body, results = []) => ({ entry: [], body, results, memories: [], target: { name: "javascript" } });

test("the verifier accepts a valid region", () => {
  const body = [{ kind: "labelled", label, body: [loop([assign(sum, op("add", sum, x)), { kind: "break", label }])] }];
  expect(() => verify({ ...regionOf(body, [sum]), entry: [define(sum, one)] })).not.toThrow();
});

test.each([
  ["x is read outside its scope", "before its definition", [use(x), define(x, one)]],
  ["x is read outside its scope", "after its block", [branch(TRUE, [define(x, one)]), use(x)]],
  ["x is read outside its scope", "after its loop", [loop([]), use(x)]],
  ["x is read outside its scope", "in the results", [define(x, one)], [x]],
  ["x is declared twice", "in two branches", [branch(TRUE, [define(x, one)], [define(x, one)])]],
  ["one perform stands in two places", "without a copy", Array(2).fill(use(one))],
  ["x cannot be assigned here", "as a constant", [define(x, one), assign(x, one)]],
  ["sum cannot be assigned here", "without a definition", [assign(sum, one)]],
  ["x of type int is given a number", "by a fraction", [define(x, constant(0.5))]],
  ["x of type int is given a int", "by a vector", [define(x, vector)]],
  ["lt has the type int, not bool", "by its node", [use({ ...op("lt", 1, 2), type: "int" })]],
  ["add mixes vectors and scalars", "in its operands", [use({ ...op("add", vector, 1), operands: [vector, one] })]],
  ["a load is not from a buffer", "but from a number", [use(load({ buffer: one, position: one, dtype: "uint8" }))]],
  [
    "a parallel loop changes what is outside it",
    "before its tail",
    [define(sum, one), { ...loop([branch(TRUE, [assign(sum, x)])]), isParallel: true }],
  ],
  [
    "a break is outside its block",
    "after it",
    [
      { kind: "labelled", label, body: [] },
      { kind: "break", label },
    ],
  ],
])("the verifier says that %s, %s", (message, _, body, results = []) => {
  expect(() => verify(regionOf(body, results))).toThrow(`invalid IR: ${message}`);
});
