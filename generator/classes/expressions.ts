/** One axis of a rank, and the name of its index in generated code. */
export interface Axis {
  readonly axis: number;
  readonly index: string;
}

/** The axes of a rank. Indices are `i, j, k, l` up to rank 4, and numbered above. */
export function axesOf(rank: number): Axis[] {
  return Array.from({ length: rank }, (_, axis) => ({ axis, index: rank <= 4 ? "ijkl".charAt(axis) : `i${axis}` }));
}

/** Joins terms, four to a line, since the formatter never wraps. */
export function joinTerms(terms: readonly string[], separator: string): string {
  const last = terms.length - 1;
  const lineEnd = `${separator.trimEnd()}\n`;
  return terms.map((term, n) => term + (n === last ? "" : n % 4 === 3 && last > 4 ? lineEnd : separator)).join("");
}

/** The unrolled pieces of code that a rank's templates splice in. */
export interface Expressions {
  readonly index: string;
  readonly indexParameters: string;
  readonly selectorParameters: string;
  /** The test that a slice is not given one number or range for each axis. */
  readonly isUnusualSlice: string;
  readonly strides: string;
  readonly bases: string;
  readonly shapeCopy: string;
  readonly size: string;
  readonly origin: string;
  /** The place of an element in storage, from its indices. */
  readonly position: string;
  /** The same, from `at0`, `at1`, …, which are the indices less their bases. */
  readonly checkedPosition: string;
  /** The test that no index is a bigint, as far as there is room for it. */
  readonly areNumbers: string;
  /** The test that `at0`, `at1`, … are within the shape. */
  readonly inside: string;
  /** The shape, strides and bases without the first axis. */
  readonly subLayout: string;
  readonly loopsOpen: string;
  readonly loopsClose: string;
  /** The variable that holds the position inside those loops. */
  readonly innermost: string;
}

/** How many indices an accessor can test for being bigints, where testing all would keep a stencil from being inlined. */
const ROOM_FOR_TYPES: Readonly<Record<number, number>> = { 2: 1, 4: 3 };

/** The test that none of these indices is a bigint, on which arithmetic would throw an error without a code. */
export function noBigints(indices: readonly string[]): string {
  return joinTerms(
    indices.map((index) => `typeof ${index} !== "bigint"`),
    " && ",
  );
}

/** Unrolls the code of a rank. */
export function expressionsOf(rank: number): Expressions {
  const axes = axesOf(rank);
  const list = (term: (axis: Axis) => string, over = axes): string => over.map(term).join(", ");
  const chain = (separator: string, term: (axis: Axis) => string, ...first: string[]): string =>
    joinTerms([...first, ...axes.map(term)], separator);
  const extent = ({ axis }: Axis): string => `shape[${axis}]!`;
  const stride = ({ axis }: Axis): string => `this.stride${axis}`;
  const base = ({ axis }: Axis): string => `this.base${axis}`;
  const loop = (it: Axis): string => {
    const { axis, index } = it;
    const outer = axis === 0 ? "this.offset" : `at${axis - 1}`;
    const start = `let ${index} = ${base(it)}, end = ${index} + ${extent(it)}, at${axis} = ${outer}`;
    return `for (${start}; ${index} < end; ${index}++, at${axis} += ${stride(it)}) {`;
  };
  return {
    index: list(({ index }) => index),
    indexParameters: list(({ index }) => `${index}: number`),
    selectorParameters: list(({ axis }) => `s${axis}: unknown`),
    isUnusualSlice: chain(" || ", ({ axis }) => `s${axis} instanceof Marker`, `arguments.length !== ${rank}`),
    strides: list(stride),
    bases: list(base),
    shapeCopy: list(extent),
    size: chain(" * ", extent),
    origin: chain(" - ", (it) => `${base(it)} * ${stride(it)}`, "offset"),
    position: chain(" + ", (it) => `${it.index} * ${stride(it)}`, "this.origin"),
    checkedPosition: chain(" + ", (it) => `at${it.axis} * ${stride(it)}`, "this.offset"),
    areNumbers: noBigints(axes.slice(0, ROOM_FOR_TYPES[rank]).map(({ index }) => index)),
    // One axis is small enough to check by comparing, which needs no guard as long as the array.
    inside:
      rank === 1
        ? "at0 >>> 0 === at0 && at0 < this.extent0"
        : chain(" && ", ({ axis }) => `at${axis} in this.guard${axis}`),
    subLayout: [extent, stride, base].map((term) => `[${list(term, axes.slice(1))}]`).join(rank > 3 ? ",\n" : ", "),
    loopsOpen: axes.map(loop).join("\n"),
    loopsClose: axes.map(() => "}").join("\n"),
    innermost: `at${rank - 1}`,
  };
}
