// Writes the loops around formulas, as ordinary TypeScript.

import { STORAGES, type Instance } from "./formulas.js";

/** A function's parameters and body. */
export type Loop = string;

const loopOf = (parameters: readonly string[], body: string): Loop => `(${parameters.join(", ")}): void {\n${body}\n}`;

/** Any byte of a bool but 0 is true. */
const read = (type: string, element: string): string => (type === "boolean" ? `${element}! !== 0` : `${element}!`);

/** What shows the compiler that a number is one of a dtype. */
const NARROWED: Readonly<Record<string, string>> = { float32: "Math.fround(_)", int32: "_ | 0", uint8: "_ & 255" };

/** See `Loops` in src/math/engine/kernel.ts. */
export function elementwiseLoops({ name, key, parameters, result, isCompiled }: Instance): Loop[] {
  const storageOf = (type: string): string => STORAGES[type === "boolean" ? "bool" : key]!;
  function withRuns(count: number): Loop {
    const [runs, stills] = [[..."abc"].slice(0, count), [..."xyz"].slice(count, parameters.length)];
    const values = [...runs.map((it, n) => read(parameters[n]!, `${it}[i]`)), ...stills];
    const value = `formulas.${name}(${values.join(", ")})`;
    const narrowed = NARROWED[key];
    return loopOf(
      [
        `out: ${storageOf(result)}`,
        ...runs.map((it, n) => `${it}: ${storageOf(parameters[n]!)}`),
        ...stills.map((it) => `${it}${narrowed ? "Given" : ""}: number`),
        "count: Count",
      ],
      [
        ...stills.flatMap((it) => (narrowed ? [`const ${it} = ${narrowed.replace("_", `${it}Given`)};`] : [])),
        `for (let i = 0; i < count; i++) out[i] = ${result === "boolean" ? `+${value}` : value};`,
      ].join("\n"),
    );
  }
  return [withRuns(parameters.length), ...(isCompiled && key !== "bool" && parameters.length > 1 ? [withRuns(1)] : [])];
}

interface Join {
  readonly name: string;
  readonly apply: (a: string, b: string) => string;
  /** Set where the order of the terms changes the result. Eight chains of them then run side by side. */
  readonly start?: number;
}

const adding = (a: string, b: string): string => `${a} + (${b})`;

export const JOINS: Readonly<Record<string, Join>> = {
  Sum: { name: "sum", apply: adding, start: 0 },
  Product: { name: "product", apply: (a, b) => `${a} * (${b})`, start: 1 },
  Tally: { name: "sum", apply: adding },
  Least: { name: "min", apply: (a, b) => `Math.min(${a}, ${b})` },
  Most: { name: "max", apply: (a, b) => `Math.max(${a}, ${b})` },
};

const CHAINS = [0, 1, 2, 3, 4, 5, 6, 7];

/** See `Folds` in src/math/engine/kernel.ts. */
export function foldLoops({ name, key, parameters, result }: Instance): Loop[] {
  const { apply, start } = JOINS[result]!;
  const headOf = (...sizes: string[]): string[] => [
    "out: Float64Array",
    `a: ${STORAGES[key]}`,
    ...(parameters.length > 1 ? ["centres: Float64Array"] : []),
    ...sizes.map((it) => `${it}: Short`),
    "pitch: Count",
    ...(parameters.length > 2 ? ["first: number", "step: number"] : []),
  ];
  const term = (at: string, centre: string, place: string): string =>
    `terms.${name}(${[read(parameters[0]!, `a[${at}]`), centre, `first + (${place}) * step`].slice(0, parameters.length).join(", ")})`;
  const along = (j: string): string => term(`i * pitch + ${j}`, "centre", j);
  const joined = (all: readonly string[]): string =>
    all.length === 1 ? all[0]! : apply(joined(all.slice(0, all.length / 2)), joined(all.slice(all.length / 2)));

  const quarters = joined(["j", "quarter + j", "2 * quarter + j", "3 * quarter + j"].map(along));
  // A vector's `max` is slow to give its result, so only one in four waits for the one before.
  const extreme = `let total = ${along("0")};
    const quarter = columns >> 2;
    for (let j = 0; j < quarter; j++) total = ${apply("total", quarters)};
    for (let j = 4 * quarter; j < columns; j++) total = ${apply("total", along("j"))};
    out[i] = total;`;
  const tally = `let total = 0;
    for (let j = 0; j < columns; j++) total = ${apply("total", along("j"))};
    out[i] = total;`;
  const row =
    start === undefined
      ? apply === adding
        ? tally
        : extreme
      : `let ${CHAINS.map((n) => `t${n} = ${start}`).join(", ")};
        const whole = columns & -8;
        for (let j = 0; j < whole; j += 8) {
          ${CHAINS.map((n) => `t${n} = ${apply(`t${n}`, along(`j + ${n}`))};`).join("\n")}
        }
        for (let j = whole; j < columns; j++) t0 = ${apply("t0", along("j"))};
        out[i] = ${joined(CHAINS.map((n) => `t${n}`))};`;
  const centre = parameters.length > 1 ? "const centre = centres[i]!;\n" : "";
  const below = term("(group * rows + i) * pitch + j", "centres[j]!", "group * rows + i");
  return [
    loopOf(headOf("rows", "columns"), `for (let i = 0; i < rows; i++) {\n${centre}${row}\n}`),
    loopOf(
      headOf("groups", "rows", "columns"),
      `for (let group = 0; group < groups; group++)
        for (let i = 0; i < rows; i++)
          for (let j = 0; j < columns; j++) out[group * columns + j] = ${apply("out[group * columns + j]!", below)};`,
    ),
  ];
}
