// Reads the text that `printRegion` writes, so that a test can give one pass its input.
import { constant, fold, host, load, op, ramp, variable } from "../../dist/compiler/ir/build.js";

const TOKEN =
  /"(?:[^"\\]|\\.)*"|\{.*?\}+(?=[,)\]]|$| [a-z{])|-?(?:\d[\d.]*(?:e[-+]?\d+)?|Infinity)|[\w$]+(?:\.\d+)?|\S/g;
const CONSTANTS = { true: true, false: false, null: null, undefined: undefined, NaN: NaN };

export function parseRegion(text) {
  const lines = text.split("\n").filter((it) => it.trim());
  const things = new Map();
  let tokens = [];

  const next = () => tokens.shift();
  const takes = (token) => tokens[0] === token && !!next();
  function need(token) {
    if (!takes(token)) throw new SyntaxError(`expected ${token} before ${tokens.join(" ")}`);
  }
  const marks = () => (tokens[0]?.startsWith("{") ? JSON.parse(next()) : {});
  const lanes = () => (/^x\d+$/.test(tokens[0]) ? { lanes: Number(next().slice(1)) } : {});
  const stemOf = (name) => name.replace(/\.\d+$/, "");
  const bound = (name, thing) => things.set(name, thing).get(name);
  function known(name) {
    if (!things.has(name)) throw new SyntaxError(`${name} is not declared`);
    return things.get(name);
  }

  function declaration(isMutable) {
    const name = next();
    need(":");
    const shape = { ...variable(stemOf(name), next(), isMutable), ...lanes() };
    return bound(name, { ...shape, ...(takes("in") && { format: next() }), ...(takes("as") && { role: next() }) });
  }

  function list() {
    const items = [];
    for (need("("); !takes(")"); takes(",")) items.push(expression());
    return items;
  }

  function call(name) {
    if (name === "fold") {
      const [, operator] = tokens.splice(0, 3, "(");
      return fold(operator, list()[0]);
    }
    const operands = list();
    const [buffer, second, third, fourth] = operands;
    if (name === "ramp") return ramp(buffer, second.value, third.value);
    if (name === "advance") return { kind: name, type: "buffer", buffer, bytes: second, ...marks() };
    if (name !== "window") return op(name, ...operands);
    return {
      kind: name,
      type: "buffer",
      buffer,
      rows: second,
      low: third,
      high: fourth,
      slot: 0,
      isWritten: false,
      ...marks(),
    };
  }

  function expression() {
    const first = next();
    if (first === "@") {
      const [action, names] = [next(), []];
      while (takes(".")) names.push(JSON.parse(next()));
      return { ...host(action, names, list()), ...marks() };
    }
    if (first.startsWith('"')) return constant(JSON.parse(first));
    if (/^-?(\d|Infinity)/.test(first)) return constant(Number(first));
    if (Object.hasOwn(CONSTANTS, first)) return constant(CONSTANTS[first]);
    if (tokens[0] === "(") return call(first);
    if (!/^(number|float\d+|u?int\d+(clamped)?)$/.test(first) || !/^[\w@]/.test(tokens[0] ?? "")) return known(first);
    const buffer = expression();
    need("[");
    const place = { buffer, position: expression(), ...(takes("by") && { step: expression() }), ...lanes() };
    need("]");
    return load({ ...place, dtype: first === "number" ? undefined : first });
  }

  function counted(inner) {
    const counter = declaration(false);
    need("from");
    const [start, isInclusive, end] = [expression(), next() === "through", expression()];
    need("by");
    return { kind: "for", counter, start, end, isInclusive, step: Number(next()), ...marks(), body: inner() };
  }

  function statement(indent) {
    tokens = lines.shift().match(TOKEN);
    const inner = () => block(`${indent}  `);
    const word = tokens[1] === "=" ? "" : tokens[0];
    if (takes(/^(let|const)$/.exec(word)?.[0]))
      return { kind: "let", variable: declaration(word === "let"), value: takes("=") ? expression() : undefined };
    if (takes(/^(check|guard)$/.exec(word)?.[0]))
      return { kind: "check", test: expression(), fault: takes("else") ? expression() : undefined };
    if (takes(/^(block|function)$/.exec(word)?.[0])) {
      const label = bound(tokens[0], { name: stemOf(next()), ...marks() });
      return { kind: "labelled", label, ...(word === "function" && { isOutlined: true }), body: inner() };
    }
    if (word === "if" && next()) {
      const head = { kind: "if", test: expression(), ...marks(), then: inner() };
      return { ...head, otherwise: lines[0] === `${indent}else` && lines.shift() ? inner() : [] };
    }
    if (word === "for" && next()) return counted(inner);
    if (word === "loop" && next()) return { kind: "loop", ...marks(), body: inner() };
    if (word === "break") return { kind: "break", label: known(tokens[1]) };
    if (word === "exit" && next()) {
      const [how, hasLabel] = [tokens[0], /break|continue/.test(next())];
      return { kind: "exit", how, label: hasLabel ? next() : undefined, value: tokens[0] && expression() };
    }
    const left = expression();
    if (!takes("=")) return { kind: "perform", value: left };
    if (left.kind === "variable") return { kind: "assign", variable: left, value: expression() };
    const { buffer, position, dtype, step, lanes: count } = left;
    return {
      kind: "store",
      buffer,
      position,
      dtype,
      ...(step && { step }),
      ...(count && { lanes: count }),
      value: expression(),
    };
  }

  function block(indent) {
    const statements = [];
    while (lines[0]?.startsWith(indent)) statements.push(statement(indent));
    return statements;
  }

  /** The items under a heading, which may be left out. */
  function section(heading, read) {
    const items = [];
    if (lines[0] === heading) for (lines.shift(); lines[0]?.startsWith("  ");) items.push(read());
    return items;
  }

  tokens = lines.shift().match(TOKEN);
  need("target");
  const given = (type) => bound(tokens[0], variable(next(), type));
  const target = takes("javascript")
    ? { name: "javascript" }
    : {
        name: next(),
        vectorBits: Number(next()),
        noalias: given("bool"),
        unshared: given("bool"),
        parts: given("int"),
        work: given("number"),
      };
  // The size of an array's blocks is declared nowhere else.
  const variableIn = (key, value) =>
    value?.[0] !== "%"
      ? value
      : key === "rows"
        ? (things.get(value.slice(1)) ?? bound(value.slice(1), variable(stemOf(value.slice(1)), "int")))
        : known(value.slice(1));
  return {
    target,
    ...marks(),
    entry: section("entry", () => statement("  ")),
    memories: section("memories", () => JSON.parse(lines.shift(), variableIn)),
    body: section("body", () => statement("  ")),
    results: section("results", () => ((tokens = lines.shift().match(TOKEN)), expression())),
  };
}
