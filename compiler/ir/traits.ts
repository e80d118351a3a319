// What each kind of node may do. A walk that must find all nodes that do something asks here, and names no kind.
// A new kind does not compile without a row, and the types of the tests follow from the rows.

import type { Effect, Expression, Statement } from "./nodes.js";

/**
 * `pure` follows from its operands alone. `reads` also follows from elements, and is only right inside its buffer.
 * `slides` changes which elements are in reach. `host` does what its `effect` says.
 */
const EXPRESSIONS = {
  variable: "pure",
  constant: "pure",
  operation: "pure",
  ramp: "pure",
  fold: "pure",
  advance: "pure",
  load: "reads",
  window: "slides",
  host: "host",
} as const satisfies Record<Expression["kind"], "pure" | "reads" | "slides" | "host">;

/** What a statement does itself, beside evaluating its expressions and running its blocks. */
const STATEMENTS = {
  let: "sets",
  assign: "sets",
  store: "writes",
  check: "fails",
  for: "repeats",
  loop: "repeats",
  break: "breaks",
  exit: "exits",
  perform: "nothing",
  if: "nothing",
  labelled: "nothing",
} as const satisfies Record<
  Statement["kind"],
  "sets" | "writes" | "fails" | "repeats" | "breaks" | "exits" | "nothing"
>;

type Table = typeof EXPRESSIONS & typeof STATEMENTS;
type Kinds<Trait> = { [Kind in keyof Table]: Table[Kind] extends Trait ? Kind : never }[keyof Table];
type That<Trait extends Table[keyof Table]> = Extract<Expression | Statement, { kind: Kinds<Trait> }>;

export const isPure = (node: Expression): node is That<"pure"> => EXPRESSIONS[node.kind] === "pure";
export const readsElements = (node: Expression): node is That<"reads"> => EXPRESSIONS[node.kind] === "reads";
export const slides = (node: Expression): node is That<"slides"> => EXPRESSIONS[node.kind] === "slides";
export const needsHost = (node: Expression): node is That<"host"> => EXPRESSIONS[node.kind] === "host";

export const effectOf = (node: Expression): Effect => (needsHost(node) ? node.effect : "none");

export const setsVariable = (it: Statement): it is That<"sets"> => STATEMENTS[it.kind] === "sets";
export const writesElements = (it: Statement): it is That<"writes"> => STATEMENTS[it.kind] === "writes";
export const mayFail = (it: Statement): it is That<"fails"> => STATEMENTS[it.kind] === "fails";
export const isLoop = (it: Statement): it is That<"repeats"> => STATEMENTS[it.kind] === "repeats";
export const breaks = (it: Statement): it is That<"breaks"> => STATEMENTS[it.kind] === "breaks";
export const exits = (it: Statement): it is That<"exits"> => STATEMENTS[it.kind] === "exits";
