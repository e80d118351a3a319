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
  /** Gives the statements that leave the fold of a row in `total`. */
  readonly row: (row: Row) => string;
}

interface Row extends Pick<Join, "apply"> {
  /** The term of the element at a column. */
  readonly along: (column: string) => string;
  readonly key: string;
}

const CHAINS = [0, 1, 2, 3, 4, 5, 6, 7];

function joined(apply: Join["apply"], all: readonly string[]): string {
  const halves = [all.slice(0, all.length / 2), all.slice(all.length / 2)];
  return all.length === 1 ? all[0]! : apply(joined(apply, halves[0]!), joined(apply, halves[1]!));
}

/** Eight chains of terms run side by side, as the lanes of vectors. `chain` leaves the fold of one in `own`. The test before the short rest keeps the compiler from jamming rows for its sake. */
const inChains = ({ apply, along }: Row, start: number, chain: string): string => `let total = ${start};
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

const inOrder = ({ apply, along }: Row): string =>
  `for (let j = 0; j < columns; j++) total = ${apply("total", along("j"))};`;

const chained =
  (start: number) =>
  (row: Row): string =>
    inChains(row, start, `for (let j = 0; j < whole; j += 8) own = ${row.apply("own", row.along("j + chain"))};`);

/** On floats, a comparison is several times as fast as `Math.max`. It misses NaN, which a sum shows, and the sign of a zero. */
function extreme(row: Row, start: number, beats: "<" | ">"): string {
  if (!row.key.startsWith("float")) return `let total = ${row.along("0")};\n${inOrder(row)}`;
  const chain = `let probe = 0;
    for (let j = 0; j < whole; j += 8) {
      const value = ${row.along("j + chain")};
      own = value ${beats} own ? value : own;
      probe = ${(NARROWED[row.key] ?? "_").replace("_", "probe + value")};
    }
    own = probe === probe ? own : NaN;`;
  return `${inChains(row, start, chain)}
    if (whole > 0 && !(total < 0 || total > 0)) {
      total = ${start};
      ${inOrder(row)}
    }`;
}

/** Where places fall along the row, the last column that is found has the first. */
const firstFound = ({ along }: Row): string => `const sign = step < 0 ? -1 : 1;
  let least = 16384;
  for (let j = 0; j < columns; j++) least = Math.min(least, ${along("j")} ? Math.imul(sign, j) : 16384);
  const total = least < 16384 ? first + Math.abs(least) * step : Infinity;`;

const adding = (a: string, b: string): string => `${a} + (${b})`;

export const JOINS: Readonly<Record<string, Join>> = {
  Sum: { name: "sum", apply: adding, row: chained(0) },
  Product: { name: "product", apply: (a, b) => `${a} * (${b})`, row: chained(1) },
  Tally: { name: "sum", apply: adding, row: (row) => `let total = 0;\n${inOrder(row)}` },
  Least: { name: "min", apply: (a, b) => `Math.min(${a}, ${b})`, row: (row) => extreme(row, Infinity, "<") },
  Most: { name: "max", apply: (a, b) => `Math.max(${a}, ${b})`, row: (row) => extreme(row, -Infinity, ">") },
  First: { name: "min", apply: (a, b) => `${b} && place < ${a} ? place : ${a}`, row: firstFound },
};

/** See `Folds` in src/math/engine/kernel.ts. */
export function foldLoops({ name, key, parameters, result }: Instance): Loop[] {
  const { apply, row } = JOINS[result]!;
  const [hasCentre, hasPlace] = [parameters.length > 1, result === "First"];
  const headOf = (spare: string[], ...sizes: string[]): string[] => [
    "out: Float64Array",
    `a: ${STORAGES[key]}`,
    ...(hasCentre ? ["centres: Float64Array"] : []),
    ...spare,
    ...sizes.map((it) => `${it}: Short`),
    "pitch: Count",
    ...(hasPlace ? ["first: number", "step: number"] : []),
  ];
  const term = (at: string, centre: string): string =>
    `terms.${name}(${read(parameters[0]!, `a[${at}]`)}${hasCentre ? `, ${centre}` : ""})`;
  const along = (j: string): string => term(`i * pitch + ${j}`, "centre");
  const across = row({ apply, along, key });
  const below = term("(group * rows + i) * pitch + j", "centres[j]!");
  return [
    loopOf(
      headOf(across.includes("chains") ? ["chains: Float64Array"] : [], "rows", "columns"),
      `for (let i = 0; i < rows; i++) {\n${hasCentre ? "const centre = centres[i]!;\n" : ""}${across}\nout[i] = total;\n}`,
    ),
    loopOf(
      headOf([], "groups", "rows", "columns"),
      `for (let group = 0; group < groups; group++)
        for (let i = 0; i < rows; i++) {
          ${hasPlace ? "const place = first + (group * rows + i) * step;" : ""}
          for (let j = 0; j < columns; j++) out[group * columns + j] = ${apply("out[group * columns + j]!", below)};
        }`,
    ),
  ];
}
