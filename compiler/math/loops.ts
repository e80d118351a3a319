// Writes the loops around formulas, as ordinary TypeScript: for the library, and for the chains that the plug-in finds.
// src/math/engine/kernel.ts says how they are called.

import { storageClassOf, type TypedDtype } from "../../src/runtime/dtype.js";

/** One loop to make of a formula. */
export interface Instance {
  /** The formula's own name. */
  readonly name: string;
  /** Its key in the operation's table. */
  readonly key: string;
  /** The types of its parameters and of its result, as they are written. */
  readonly parameters: readonly string[];
  readonly result: string;
  readonly isCompiled: boolean;
}

/** The formulas of each operation, with their declarations. */
export type Catalogue = Readonly<Record<string, readonly (Instance & { readonly text: string })[]>>;

/** What a loop reads. */
export interface LoopInput {
  /** The dtype of each array, by its name. */
  readonly runs: Readonly<Record<string, string>>;
  /** The names of numbers, and the dtype that holds them. */
  readonly numbers: readonly string[];
  readonly key: string;
  /** The value at a position, given how to read an array there. */
  readonly value: (read: (run: string) => string) => string;
}

/** A function's parameters and body. */
export type Loop = string;

/** A loop's key is a dtype, or "bigint" for one that serves both of those. */
const storageOf = (key: string): string =>
  key === "generic" ? "unknown[]" : storageClassOf((key === "bigint" ? "int64" : key) as TypedDtype).name;

/** What shows the compiler that a number is one of a dtype. */
const NARROWED: Readonly<Record<string, string>> = { float32: "Math.fround(_)", int32: "(_) | 0", uint8: "(_) & 255" };

export const narrowed = (key: string, value: string): string => NARROWED[key]?.replace("_", () => value) ?? value;

/** Any byte of a bool but 0 is true. */
const valueAt = ({ runs, value }: LoopInput, at: string): string =>
  value((run) => `${run}[${at}]!${runs[run] === "bool" ? " !== 0" : ""}`);

function loopOf({ runs, numbers, key }: LoopInput, out: string, spare: string[], sizes: string[], body: string): Loop {
  const mark = key in NARROWED ? "Given" : "";
  const parameters = [
    ...Object.entries({ out, ...runs }).map(([name, dtype]) => `${name}: ${storageOf(dtype)}`),
    ...spare.map((it) => `${it}: Float64Array`),
    ...numbers.map((it) => `${it}${mark}: number`),
    ...sizes,
  ];
  const head = mark ? numbers.map((it) => `const ${it} = ${narrowed(key, it + mark)};\n`) : [];
  return `(${parameters.join(", ")}): void {\n${head.join("")}${body}\n}`;
}

/** Stores the values as a dtype. */
export function elementwiseLoop(source: LoopInput, gives: string): Loop {
  const value = gives === "bool" ? `+${valueAt(source, "i")}` : valueAt(source, "i");
  return loopOf(source, gives, [], ["count: Count"], `for (let i = 0; i < count; i++) out[i] = ${value};`);
}

/** The bits that tell of an overflow, by the type of a check. */
const ALARMS: Readonly<Record<string, number>> = {
  AnyBit: -1,
  HighByte: -256,
  HighHalf: -65536,
  SignBit: 1 << 31,
};

/**
 * Stores what a formula gives for some arrays, and sets `flag` if one of those values has overflowed. Without a check, bigints
 * must fit 64 bits, and int32s must lie from `low` to `high`, whose distance is one less than a power of 2.
 */
export function checkedLoop({ name, key, parameters }: Instance, check?: Instance): Loop {
  const [runs, operands] = ["abc", "xyz"].map((it) => [...it].slice(0, parameters.length)) as [string[], string[]];
  const arrays = ["out", ...runs].map((it) => `${it}: ${storageOf(key)}`);
  const call = `${name}(${operands.join(", ")})`;
  const around = (
    numbers: string,
    head: string,
    test: string,
    alarm: string,
  ): Loop => `(${arrays.join(", ")}, flag: Int32Array, ${numbers}count: Count): void {
    ${head}let found = 0;
    for (let i = 0; i < count; i++) {
      ${operands.map((it, n) => `const ${it} = ${runs[n]}[i]!;`).join("\n")}
      const value = ${key === "int32" ? narrowed(key, call) : call};
      out[i] = value;
      ${test};
    }
    flag[0] = ${alarm};
  }`;
  if (check) {
    const given = [...operands, "value"].slice(0, check.parameters.length);
    return around("", "", `found |= ${check.name}(${given.join(", ")})`, `found & ${ALARMS[check.result]}`);
  }
  const wrap = { int64: "asIntN", uint64: "asUintN" }[key];
  if (wrap) return around("", "", `if (BigInt.${wrap}(64, value) !== value) found = 1`, "found");
  return around(
    "low: number, high: number, ",
    "const least = low | 0;\n",
    "found |= value - least",
    "found & ~(high - low)",
  );
}

interface Join {
  readonly name: string;
  /** Gives the statements that store the fold of row `i`. */
  readonly row: (row: Row) => string;
  /** Gives those that take a term into `out[at]`. */
  readonly column: (term: string) => string;
}

type Apply = (a: string, b: string) => string;

interface Row {
  /** The term of the element at a column. */
  readonly along: (column: string) => string;
  readonly key: string;
}

const CHAINS = [0, 1, 2, 3, 4, 5, 6, 7];

function joined(apply: Apply, all: readonly string[]): string {
  const halves = [all.slice(0, all.length / 2), all.slice(all.length / 2)];
  return all.length === 1 ? all[0]! : apply(joined(apply, halves[0]!), joined(apply, halves[1]!));
}

/**
 * Eight chains of terms run side by side, as the lanes of vectors. `chain` leaves the fold of one in `own`.
 * The test before the short rest keeps the compiler from jamming rows for its sake.
 */
const inChains = (apply: Apply, { along }: Row, start: number, chain: string): string => `let total = ${start};
  const whole = columns < 16 ? 0 : columns & -8;
  if (whole > 0) {
    for (let chain = 0; chain < 8; chain++) {
      let own = ${start};
      ${chain}
      chains[8 * i + chain] = own;
    }
    total = ${joined(
      apply,
      CHAINS.map((n) => `chains[8 * i + ${n}]!`),
    )};
  }
  if (whole < columns) for (let j = whole; j < columns; j++) total = ${apply("total", along("j"))};`;

const inOrder = (apply: Apply, { along }: Row): string =>
  `for (let j = 0; j < columns; j++) total = ${apply("total", along("j"))};`;

/** `fold` leaves that of a row in `total`. */
const joining = (name: string, apply: Apply, fold: (apply: Apply, row: Row) => string): Join => ({
  name,
  row: (row) => `${fold(apply, row)}\nout[i] = total;`,
  column: (term) => `out[at] = ${apply("out[at]!", term)};`,
});

const chained = (name: string, apply: Apply, start: number): Join =>
  joining(name, apply, (_, row) =>
    inChains(apply, row, start, `for (let j = 0; j < whole; j += 8) own = ${apply("own", row.along("j + chain"))};`),
  );

/** On floats, a comparison is several times as fast as `Math.max`. It misses NaN, which a sum shows, and the sign of a zero. */
function extreme(name: "min" | "max", start: number, beats: "<" | ">"): Join {
  const apply: Apply = (a, b) => `Math.${name}(${a}, ${b})`;
  return joining(name, apply, (_, row) => {
    if (!row.key.startsWith("float")) return `let total = ${row.along("0")};\n${inOrder(apply, row)}`;
    const chain = `let probe = 0;
    for (let j = 0; j < whole; j += 8) {
      const value = ${row.along("j + chain")};
      own = value ${beats} own ? value : own;
      probe = ${narrowed(row.key, "probe + value")};
    }
    own = probe === probe ? own : NaN;`;
    return `${inChains(apply, row, start, chain)}
    if (whole > 0 && !(total < 0 || total > 0)) {
      total = ${start};
      ${inOrder(apply, row)}
    }`;
  });
}

/**
 * Keeps the highest term in `out`, and its place in `centres`. Of equal ones, that with the least place wins.
 * Each chain leaves the column of its own highest. A row is gone over in order where a NaN may win, or the chains find nothing.
 */
function argmax(hasNaN: boolean): Join {
  const wins = `value > best || (value === best && place < found)${hasNaN ? " || (value !== value && (best === best || place < found))" : ""}`;
  const row = ({ along, key }: Row): string => {
    const offer = `const value = ${along("j")};
      const place = first + j * step;
      if (${wins}) {
        best = value;
        found = place;
      }`;
    return `let best = -Infinity;
    let found = Infinity;
    let whole = columns < 32 || step < 0 ? 0 : columns & -8;
    if (whole > 0) {
      for (let chain = 0; chain < 8; chain++) {
        let own = -Infinity;
        let column = 0;
        let next = 0;${hasNaN ? "\nlet probe = 0;" : ""}
        for (let j = 0; j < whole; j += 8) {
          const value = ${along("j + chain")};
          column = value > own ? next : column;
          own = value > own ? value : own;
          next = ${narrowed(key, "next + 8")};${hasNaN ? `\nprobe = ${narrowed(key, "probe + value")};` : ""}
        }
        chains[8 * i + chain] = ${hasNaN ? "probe === probe ? column : -1" : "column"};
      }
      for (let chain = 0; chain < 8; chain++) {
        if (chains[8 * i + chain]! < 0) whole = 0;
        const j = Math.max(chains[8 * i + chain]! | 0, 0) + chain;
        ${offer}
      }
      if (best === -Infinity) whole = 0;
    }
    for (let j = whole; j < columns; j++) {
      ${offer}
    }
    out[i] = best;
    centres[i] = found;`;
  };
  const column = (term: string): string => `const value = ${term};
    const place = first + (group * rows + i) * step;
    const best = out[at]!;
    const found = centres[at]!;
    const wins = ${wins};
    out[at] = wins ? value : best;
    centres[at] = wins ? place : found;`;
  return { name: "argmax", row, column };
}

const adding: Apply = (a, b) => `${a} + (${b})`;

/** By the type of a term. */
export const JOINS: Readonly<Record<string, Join>> = {
  Sum: chained("sum", adding, 0),
  Product: chained("product", (a, b) => `${a} * (${b})`, 1),
  Tally: joining("sum", adding, (apply, row) => `let total = 0;\n${inOrder(apply, row)}`),
  Least: extreme("min", Infinity, "<"),
  Most: extreme("max", -Infinity, ">"),
  Argmax: argmax(true),
  NanArgmax: argmax(false),
};

/** Folds the terms of the values: across rows, and down columns. `name` is how the loops call the term. */
export function reductionLoops(
  source: LoopInput,
  { name, key, parameters, result }: Instance,
): [across: Loop, down: Loop] {
  const join = JOINS[result]!;
  const [hasCentre, hasPlace] = [parameters.length > 1, join.name === "argmax"];
  const around = (sizes: string[], body: string): Loop =>
    loopOf(
      source,
      "float64",
      [...(hasCentre || hasPlace ? ["centres"] : []), ...(body.includes("chains[") ? ["chains"] : [])],
      [...sizes.map((it) => `${it}: Short`), "pitch: Count", ...(hasPlace ? ["first: number", "step: number"] : [])],
      body,
    );
  const term = (at: string, centre: string): string =>
    `${name}(${valueAt(source, at)}${hasCentre ? `, ${centre}` : ""})`;
  const across = join.row({ along: (j) => term(`i * pitch + ${j}`, "centre"), key });
  return [
    around(
      ["rows", "columns"],
      `for (let i = 0; i < rows; i++) {\n${hasCentre ? "const centre = centres[i]!;\n" : ""}${across}\n}`,
    ),
    around(
      ["groups", "rows", "columns"],
      `for (let group = 0; group < groups; group++)
        for (let i = 0; i < rows; i++)
          for (let j = 0; j < columns; j++) {
            const at = group * columns + j;
            ${join.column(term("(group * rows + i) * pitch + j", "centres[j]!"))}
          }`,
    ),
  ];
}
