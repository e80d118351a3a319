// Calls each function over mixes of dtypes, ranks and options, and has the compiler compare the declared result with the one
// that came back. Where an option may be undefined, the declared type must take the results of both calls.
import * as rankwise from "rankwise";
import * as math from "rankwise/math";
import { expect, test } from "vitest";
import { COMPILERS, createProject, STRICTEST } from "../support/project.ts";

const NUMBERS = ["uint8", "int16", "int32", "float32", "float64"];
const DTYPES = [...NUMBERS, "int64", "uint64", "bool"];
const RANKS = [1, 2, 3];

const oneOf = (dtype) => (dtype === "bool" ? "true" : dtype.endsWith("int64") ? "1n" : "1");
const arrays = Object.fromEntries(
  DTYPES.flatMap((dtype) =>
    RANKS.map((rank) => [
      `${dtype}_${rank}`,
      `Array${rank}D.filled([${Array(rank).fill(2)}], ${oneOf(dtype)}, { dtype: "${dtype}" })`,
    ]),
  ),
);
const OPERANDS = { ...arrays, plain_1: 'Array1D.filled([2], 1, { dtype: "generic" })' };
const VIEWS = Object.keys(OPERANDS);
const ofRank = (rank) => VIEWS.filter((name) => name.endsWith(`_${rank}`));
const SCALARS = ["1", "1n", "true"];
const PAIRS = [
  ...ofRank(1).flatMap((a) => [...ofRank(2), ...SCALARS].map((b) => [a, b])),
  ...SCALARS.flatMap((a) => [...ofRank(3), ...SCALARS].map((b) => [a, b])),
];
const MIXED = ["uint8_1", "int16_2", "int32_1", "float32_1", "plain_1", "1"];
const TRIPLES = MIXED.flatMap((a) => MIXED.flatMap((b) => MIXED.map((c) => [a, b, c])));

const FEW = ["uint8_1", "float32_2", "float64_3", "int64_2", "bool_1"];
const FEW_PAIRS = FEW.flatMap((a) => ["int16_1", "float32_2", "int64_1", "1", "1n"].map((b) => [a, b]));
const INTEGER_PAIRS = ["uint8_1", "int16_2", "int32_1", "int64_1", "bool_1"].flatMap((a) =>
  ["uint8_2", "int16_1", "int64_2", "bool_2", ...SCALARS].map((b) => [a, b]),
);

const each = (names, calls) => names.split(" ").flatMap(calls);
const OUT = "{ out: maybe(int32_2) }";

// `maybe(x)` is typed as `x` or undefined, and `perhaps(options)` has only optional keys.
const CALLS = [
  ...each(
    "add subtract multiply divide minimum maximum pow equal notEqual less lessEqual greater greaterEqual logicalAnd logicalOr logicalXor",
    (name) => PAIRS.map((pair) => `${name}(${pair})`),
  ),
  ...each("add divide matmul", (name) =>
    [OUT, "perhaps({ out: int32_2 })", "maybe({ out: int32_2 })"].map((it) => `${name}(float32_2, uint8_2, ${it})`),
  ),
  ...each("abs sqrt exp log round logicalNot", (name) => [...VIEWS, ...SCALARS].map((a) => `${name}(${a})`)),
  ...each("remainder floorDivide atan2 hypot copySign nextAfter logAddExp", (name) =>
    FEW_PAIRS.map((pair) => `${name}(${pair})`),
  ),
  ...each("bitwiseAnd bitwiseOr bitwiseXor bitwiseLeftShift bitwiseRightShift", (name) =>
    INTEGER_PAIRS.map((pair) => `${name}(${pair})`),
  ),
  ...["uint8_1", "int16_2", "int32_3", "int64_1", "bool_2", "1", "1n", "true"].map((a) => `bitwiseInvert(${a})`),
  ...each(
    "ceil floor trunc sign negative positive square reciprocal acos acosh asin asinh atan atanh cos cosh sin sinh tan tanh expm1 log1p log2 log10 isFinite isInf isNaN signBit",
    (name) => [...FEW, "1", "1n"].map((a) => `${name}(${a})`),
  ),
  ...each("add divide less matmul", (name) =>
    ["[1, 2]", "[[1, 2], [3, 4]]", "new Float32Array(2)", "[1n, 2n]"].flatMap((list) =>
      ["float32_2", "int64_1"].flatMap((a) => [`${name}(${a}, ${list})`, `${name}(${list}, ${a})`]),
    ),
  ),
  ...FEW.flatMap((a) => [
    ...each(
      "flip argsort diff softmax cumulativeProd median logSumExp unique uniqueValues onesLike asArray",
      (name) => `${name}(${a})`,
    ),
    ...each("median logSumExp cumulativeProd gradient", (name) => `${name}(${a}, { axis: -1 })`),
    ...each(
      "sum mean max cumsum",
      (name) =>
        `${name}(${a}, { axis: -1, dtype: "${a.includes("64_") && a.includes("int") ? "uint64" : "float32"}" })`,
    ),
    ...each("0.5 [0.5]", (share) => [`quantile(${a}, ${share})`, `quantile(${a}, ${share}, { axis: 0 })`]),
    ...each("values counts", (key) => `uniqueCounts(${a}).${key}`),
    ...each("values indices inverseIndices counts", (key) => `uniqueAll(${a}).${key}`),
    ...each("values indices", (key) => `topK(${a}, 1).${key}`),
    ...each("counts edges", (key) => `histogram(${a}).${key}`),
    `uniqueInverse(${a}).inverseIndices`,
    `moveAxis(${a}, 0, -1)`,
    `squeeze(insertAxis(${a}, 0), { axis: 0 })`,
    `unstack(${a})[0]!`,
    `nonzero(${a})[0]`,
    `repeat(${a}, 2)`,
    `repeat(${a}, 2, { axis: 0 })`,
    `tile(${a}, [1, 2])`,
    `takeAlongAxis(${a}, argsort(${a}))`,
    `isIn(${a}, ${a})`,
    `searchSorted(toShape(${a}, [-1]), ${a})`,
    `interp(${a}, [0], [0])`,
    `broadcastArrays([${a}, uint8_2])[0]`,
    `vecDot(${a}, ${a})`,
    `tensorDot(${a}, ${a}, { axes: 1 })`,
    `putMask(${a}, [true, false], ${a})`,
    `scatterAdd(${a}, [0, 0], ${a})`,
  ]),
  ...ofRank(2).flatMap((a) => [
    ...each("tril triu matrixTranspose cov corrcoef", (name) => `${name}(${a})`),
    `permuteDims(${a}, [-1, 0])`,
    `meshGrid([${a}.sub(0), [1]])[0]`,
  ]),
  ...each("zeros([1,2] ones([1] full([1],1 eye(2 eye(2,3", (start) => [`${start})`, `${start}, { dtype: "int8" })`]),
  "bincount(uint8_1)",
  "broadcastShapes([1], [2, 1])",
  'canCast(uint8_1, "int16")',
  'isDtype("int8", "integral")',
  'resultType("int8", 1).length',
  "finfo(float32_1).eps",
  ...each("int16_1 uint64_1", (a) => `iinfo(${a}).max`),
  ...each("abs sqrt", (name) => [`${name}(float32_2, ${OUT})`]),
  ...TRIPLES.map((triple) => `clamp(${triple})`),
  ...TRIPLES.filter((triple) => triple.every((it) => it.endsWith("_1"))).flatMap((triple) => [
    `concat([${triple}])`,
    `stack([${triple}], { axis: maybe(1) })`,
  ]),
  ...PAIRS.flatMap((pair) => [`where(bool_1, ${pair})`, `zip(${pair}, () => 1, { dtype: maybe("int8" as const) })`]),
  `clamp(float32_2, 0, 1, ${OUT})`,
  `where(bool_2, 0, 1, ${OUT})`,
  `outer(uint8_1, uint8_1, ${OUT})`,
  "allClose(float32_1, 1)",
  ...each("sum product mean variance std min max count any all argmin argmax", (name) => [
    ...VIEWS.flatMap((a) => [
      `${name}(${a})`,
      `${name}(${a}, { axis: 0 })`,
      `${name}(${a}, { axis: 0, keepDims: true })`,
    ]),
    ...["uint8_1", "float32_3"].flatMap((a) =>
      [
        "{ axis: maybe(0) }",
        "perhaps({ axis: 0 })",
        "maybe({ axis: 0 })",
        "{ axis: 0, keepDims: maybe(true as const) }",
      ].map((options) => `${name}(${a}, ${options})`),
    ),
    `${name}(open(int64_1), { axis: maybe(0) })`,
    `${name}(open(float32_2), { axis: maybe(0) })`,
    ...(name.startsWith("arg") ? [] : [`${name}(int16_3, { axis: [2, 0] })`, `${name}(int16_3, { keepDims: true })`]),
  ]),
  ...VIEWS.flatMap((a) => [
    `cumsum(${a})`,
    `zerosLike(${a})`,
    `zerosLike(${a}, { dtype: maybe("bool" as const) })`,
    `fullLike(${a}, 1n, { dtype: "int64" })`,
    `astype(${a}, "float32")`,
    `cumsum(${a}, { axis: maybe(0) })`,
    ...each("sort diagonal", (name) => `${name}(${a})`),
    ...each("roll insertAxis", (name) => `${name}(${a}, 1)`),
    `pad(${a}, 1, { mode: "edge" })`,
    `take(${a}, int64_1)`,
    `compress(${a}, bool_1, { axis: 0 })`,
    `compress(${a}, bool_${a.at(-1)})`,
    `toShape(${a}, [1, ${a}.size])`,
    `broadcastTo(${a}, [2, 2, 2])`,
    `[...lanes(${a})][0]!`,
    ...each("windows chunks", (name) => `[...${name}(${a}, ${a}.shape)][0]!`),
    ...[...ofRank(1), ...ofRank(2)].map((b) => `matmul(${a}, ${b})`),
  ]),
  ...ofRank(1).flatMap((a) => ofRank(1).flatMap((b) => [`dot(${a}, ${b})`, `outer(${a}, ${b})`])),
  ...SCALARS.map((a) => `insertAxis(${a}, 0)`),
  ...VIEWS.flatMap((a) => [
    `rearrange(${a}, "(i j) ... -> j ... i", { j: 2 })`,
    `rearrange(${a}, "i j -> (j i)")`,
    `repeatAxes(${a}, "... i -> (... 2) i")`,
    ...each("sum prod mean min max any all", (name) => `reduce(${a}, "i ... -> ...", "${name}")`),
    ...each("i...->... ii ...", (pattern) => `einsum("${pattern}", ${a})`),
  ]),
  ...PAIRS.flatMap((pair) => each("...,... i,ij", (pattern) => `einsum("${pattern}", ${pair})`)),
  ...TRIPLES.map((triple) => `einsum("...,...,...", ${triple})`),
  ...TRIPLES.filter((triple) => triple.every((it) => it.endsWith("_1"))).flatMap((triple) => [
    ...each("rearrange repeatAxes", (name) => `${name}([${triple}], "n i -> i n")`),
    `reduce([${triple}], "n i -> i", "max")`,
  ]),
  'reduce(open(int64_1), "i ... -> ...", "sum")',
  'einsum("...i,...i", open(uint8_1), open(float32_2))',
  "matmul(open(uint8_1), open(float32_1), maybe({}))",
  'project(Array1D.filled([1], { mass: 1 }, { dtype: "generic" }), "mass")',
  ...["arange(2", "arange(0, 2", "arange(0, 2, 1", "linspace(0, 1, 2", "identity(2"].flatMap((start) =>
    ['{ dtype: "int8" }', '{ dtype: maybe("int8" as const) }', 'perhaps({ dtype: "int8" } as const)'].map(
      (options) => `${start}, ${options})`,
    ),
  ),
  ...["zeros([1]", "filled([1], 1", "generate([1], () => 1", "from([1]"].flatMap((start) =>
    [
      'perhaps({ dtype: "int8" } as const)',
      'maybe({ dtype: "int8" } as const)',
      "{ allocator: maybe(sharedMemory) }",
    ].map((options) => `Array1D.${start}, ${options})`),
  ),
  'uint8_1.map(() => 1, { dtype: maybe("int8" as const) })',
  "uint8_1.clone({ allocator: maybe(sharedMemory) })",
  "Array1D.from(uint8_1, { allocator: maybe(sharedMemory) })",
];

/** The results of a call with its optional parts there and not there. */
function resultsOf(call) {
  return [true, false].map((isThere) => {
    const maybe = (value) => (isThere ? value : undefined);
    const scope = { ...rankwise, ...math, maybe, perhaps: (options) => maybe(options) ?? {}, open: (a) => a };
    const names = call.match(/\b[a-z]+\d*_\d/g) ?? [];
    const operands = [...new Set(names)].map((name) => `const ${name} = ${OPERANDS[name]};`).join("");
    const code = call.replaceAll(" as const", "").replace(/\]!/, "]");
    // eslint-disable-next-line no-new-func -- the same text of a call is both run and compiled
    return new Function(...Object.keys(scope), `${operands} return ${code};`)(...Object.values(scope));
  });
}

/** The kinds of array and of view are told apart in the tests of types. This compares rank, elements and storage. */
function typeOf(value) {
  if (Array.isArray(value)) return `[${value.map(typeOf)}]`;
  if (typeof value !== "object") return typeof value;
  const element = value.dtype === "bool" ? "boolean" : value.dtype.endsWith("int64") ? "bigint" : "number";
  const { storage } = value;
  const kind = Array.isArray(storage)
    ? `${element}[]`
    : `${storage.constructor.name}<${storage.buffer.constructor.name}>`;
  return `Held<${value.rank}, ${element}, ${kind}>`;
}

function lineOf(call) {
  let results;
  try {
    results = resultsOf(call);
  } catch (error) {
    if (error.code === "OVERFLOW") return lineOf(call.replace(/\)$/, ', { overflow: "wrap" })'));
    expect(error.code, call).toMatch(/DTYPE|RANK/);
    // The types of elements tell nothing of the sign of a bigint.
    const isUnseen = /\bint64/.test(call) && /uint64/.test(call);
    return isUnseen ? "" : `// @ts-expect-error\n${call};`;
  }
  // A plain array can be compared with anything, but the types allow only its own kind of element.
  if (
    /^(equal|notEqual|where)\(.*plain_1,(u?int64|bool|1n|true)|^(equal|notEqual|where)\(.*(int64_1|bool_1|1n|true),plain/.test(
      call,
    )
  )
    return "";
  const isOptional = /maybe|perhaps|open/.test(call);
  const types = [...new Set(results.map(typeOf))];
  return isOptional ? types.map((type) => `takes<${type}>()(${call});`).join("\n") : `is<${types[0]}>()(${call});`;
}

const PRELUDE = `
import { Array1D, Array2D, Array3D, sharedMemory, type AnyView } from "rankwise";
import { ${Object.keys(math)} } from "rankwise/math";
type Held<N, T, S> = { rank: N; element: T; storage: S };
type Summed<R> = R extends AnyView<infer T> ? (R["storage"] extends infer S ? (S extends unknown ? Held<R["rank"], T, S> : never) : never) : R;
declare function is<Actual>(): <R>(result: R, ...same: [Summed<R>, Actual] extends [Actual, Summed<R>] ? [] : [Summed<R>]) => void;
declare function takes<Actual>(): <R>(result: R, ...fits: [Actual] extends [Summed<R>] ? [] : [Summed<R>]) => void;
declare function maybe<T>(value: T): T | undefined;
declare function perhaps<T>(options: T): Partial<T>;
declare function open<T>(view: AnyView<T>): AnyView<T>;
${VIEWS.map((name) => `const ${name} = ${OPERANDS[name]};`).join("\n")}
`;

test("every function is called", () => {
  const text = CALLS.join("\n");
  expect(Object.keys(math).filter((name) => !new RegExp(`\\b${name}\\(`).test(text))).toEqual([]);
});

test.each(COMPILERS)(
  "on %s, each declared result is the one that comes back, and what throws does not compile",
  (compiler) => {
    const lines = (PRELUDE + CALLS.map(lineOf).join("\n")).split("\n");
    const output = createProject({ "src/calls.ts": lines.join("\n") }).compile(
      { ...STRICTEST, noEmit: true, skipLibCheck: true },
      compiler,
    );
    const faults = output.replace(
      /^src\/calls.ts\((\d+),.*/gm,
      (text, line) => `${lines[line - 1]} ${lines[line]}\n  ${text}`,
    );
    expect(faults.replace(/^ {2,}(?!src).*\n/gm, "").slice(0, 4000)).toBe("");
  },
);

test.each(COMPILERS)(
  "on %s, generic functions of any length compile, can be declared, and give exact results",
  (compiler) => {
    const steps = Array.from(
      { length: 24 },
      (_, n) => `const x${n + 1} = m.${["add", "divide", "maximum"][n % 3]}(x${n}, a);`,
    );
    const source = `
    import { Array1D, Array2D, type AnyView, type View2D } from "rankwise";
    import * as m from "rankwise/math";
    export const twice = <A extends AnyView<number>>(a: A) => m.multiply(a, 2);
    export const root = <A extends AnyView<number>>(a: A) => m.sqrt(a);
    export const long = <A extends AnyView<number>>(a: A) => { const x0 = a; ${steps.join("")} return m.max(x24); };
    export const kept = (a: AnyView<number>, axis: number) => m.insertAxis(m.sum(a, { axis }), axis).shape;
    export const ranked = <A extends AnyView<number>>(a: A) => [
      m.take(a, [0]), m.equal(a, a), m.toShape(a, [4]), m.insertAxis(a, 0), m.argmax(a), m.cumsum(a), m.matmul(a, a),
      m.zip(a, a, Math.max), m.broadcastTo(a, [1]), m.lanes(a), m.max(a, { axis: 0 }), m.concat([a, a]), m.stack([a, a]),
      m.diagonal(a), m.compress(a, m.less(a, 1)), m.pad(a, 1), m.roll(a, 1), m.sort(a), m.clamp(a, 0, 1), m.abs(a),
      m.where(m.less(a, 0), a, 0), m.windows(a, a.shape), m.chunks(a, a.shape), m.sum(a, { keepDims: true }),
    ] as const;
    export const patterned = <A extends AnyView<number>>(a: A, pattern: string) => [
      m.rearrange(a, "b ... -> b (...)"), m.rearrange([a, a], "n ... -> ... n"), m.rearrange(a, pattern),
      m.repeatAxes(a, "... -> ... c", { c: 3 }), m.reduce(a, "... c -> ...", "max"), m.reduce(a, "h w ->", "sum"),
      m.einsum("ij,jk", a, a), m.einsum("...i,", a, 2), m.einsum(pattern, a),
      m.add(m.reduce(m.rearrange(m.sqrt(a), "h w -> w h"), "w h -> w", "mean"), 1),
    ] as const;
    export const moved = <T, S extends AnyView["storage"]>(a: View2D<T, S>) =>
      [m.rearrange(a, "h w -> (w h)"), m.repeatAxes([a, a], "n h w -> n h w 2")] as const;
    export const pooled = <S extends Float32Array | Uint8Array>(a: View2D<number, S>, by: "min" | "sum") =>
      [m.reduce(a, "(h 2) w -> h w", by), m.einsum("ij,kj", a, a)] as const;
    export const totalled = <T extends number | bigint, A extends AnyView<number>, By extends "any" | "max">(a: A, b: View2D<T>, by: By) =>
      [m.reduce(a, "h w -> h", by), m.rearrange(b, "h w -> w h")] as const;
    export const stored = <S extends Float32Array | Uint8Array>(a: View2D<number, S>) =>
      [m.add(a, a), m.sqrt(a), m.max(a, { axis: 0 }), m.sort(a), m.matmul(a, a), m.outer(a.sub(0), a.sub(0))] as const;
    export const held = <T>(a: View2D<T>) => [m.take(a, [0]), m.equal(a, a), m.toShape(a, [4]), m.concat([a, a])] as const;
    export const flat = <T, S extends AnyView["storage"]>(a: View2D<T, S>) => m.toShape(a, [a.size]);
    export const either = <A extends AnyView<number>>(a: A, isUp: boolean) => (isUp ? m.add(a, 1) : m.sqrt(a));
    export const listed = <A extends AnyView<number>>(a: A) =>
      [m.clamp(a, 0, 1), m.zerosLike(a), m.broadcastTo(a, [1]), m.reduce(a, "h w -> h", "max"), m.einsum("ij,jk", a, a)];
    export const loaded = (a: View2D<number | bigint | boolean>): Array2D<number, Int8Array> => m.astype(a, "int8");
    export const masked = <T>(a: View2D<T>, old: T, by: T) => m.where(m.equal(a, old), a, by);
    export const joined = <A extends AnyView<number>>(list: readonly A[]) => m.sqrt(m.concat(list));
    export const piled = <List extends readonly View2D[]>(list: List) => m.stack(list);
    export const ranks: [2, 3] = [joined([Array2D.zeros([1, 1])]).rank, piled([Array2D.zeros([1, 1])]).rank];
    export const mended: AnyView<number> = masked(Array2D.zeros([1, 1]), 0, 1);
    export const like = <T, S extends AnyView["storage"]>(a: View2D<T, S>): Array2D<T, S> => Array2D.zeros(a.shape, { dtype: a.dtype });
    export const any = <T>(a: View2D<T>): Array2D<T> => Array2D.filled(a.shape, a.get(0, 0), { dtype: a.dtype });
    export const open = (a: View2D): Array2D => Array2D.zeros(a.shape, { dtype: a.dtype });
    export const of = <D extends "int8" | "uint8">(dtype: D): Array1D<number, Int8Array | Uint8Array> => Array1D.zeros([1], { dtype });
    export const exact: Array2D<number, Float32Array> = root(twice(Array2D.zeros([1, 1], { dtype: "float32" })));`;
    expect(createProject({ "src/library.ts": source }).compile({ ...STRICTEST, skipLibCheck: true }, compiler)).toBe(
      "",
    );
  },
);
