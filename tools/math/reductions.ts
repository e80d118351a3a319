import type { Dtype } from "../../src/runtime/dtype.js";
import { dtypeModel } from "../../generator/classes/dtype-model.js";
import { FLOATS, isBig, NUMERIC, readOf } from "./elementwise.js";

const TYPED: readonly Dtype[] = [...NUMERIC, "bool"];

/** An associative way to fold values, and to merge a partial `total` into `totals[t]`. */
interface Fold {
  readonly identity: string;
  readonly join: (a: string, b: string) => string;
  readonly merge?: string;
  readonly uses?: string;
  /** For an extreme: the test that a value changes nothing, which is nearly always true, and cheaper than the join. */
  readonly keeps?: string;
  readonly isBig?: true;
}

const SUM: Fold = {
  identity: "0",
  join: (a, b) => `(${a} + ${b})`,
  merge: "accumulate(totals, carries, t, total)",
  uses: "carries",
};
const COUNT: Fold = { identity: "0", join: SUM.join };
const PRODUCT: Fold = { identity: "1", join: (a, b) => `(${a} * ${b})` };
const MIN: Fold = { identity: "Infinity", join: (a, b) => `Math.min(${a}, ${b})`, keeps: "<=" };
const MAX: Fold = { identity: "-Infinity", join: (a, b) => `Math.max(${a}, ${b})`, keeps: ">=" };

const big = (identity: string, join: Fold["join"]): Fold => ({ identity, join, isBig: true });

interface Reduction {
  readonly dtypes: readonly Dtype[];
  readonly fold: Fold;
  /** The fold for int64 and uint64, where it is another. */
  readonly bigFold?: Fold;
  /** What an element contributes. The default is itself. */
  readonly term?: (value: string, dtype: Dtype) => string;
}

const skippingNaN = (fold: Fold, term = (value: string): string => value): Reduction => ({
  dtypes: FLOATS,
  fold,
  term: (value) => `Number.isNaN(${value}) ? ${fold.identity} : ${term(value)}`,
});

const SQUARES: Fold = { ...SUM, uses: "carries, centres" };
const squared = (value: string): string => `square(${value} - centres[t]!)`;

const REDUCTIONS: Readonly<Record<string, Reduction>> = {
  sum: { dtypes: TYPED, fold: SUM, bigFold: big("0n", SUM.join) },
  product: { dtypes: TYPED, fold: PRODUCT, bigFold: big("1n", (a, b) => `BigInt.asIntN(64, ${a} * ${b})`) },
  min: { dtypes: TYPED, fold: MIN, bigFold: big("2n ** 64n", (a, b) => `smaller(${a}, ${b})`) },
  max: { dtypes: TYPED, fold: MAX, bigFold: big("-(2n ** 64n)", (a, b) => `larger(${a}, ${b})`) },
  squares: { dtypes: TYPED, fold: SQUARES, term: (value, dtype) => squared(isBig(dtype) ? `Number(${value})` : value) },
  nonZero: {
    dtypes: TYPED,
    fold: COUNT,
    term: (value, dtype) => (dtype === "bool" ? value : `+(${value} !== 0${isBig(dtype) ? "n" : ""})`),
  },
  notNaN: skippingNaN(COUNT, () => "1"),
  sumOfNumbers: skippingNaN(SUM),
  productOfNumbers: skippingNaN(PRODUCT),
  minOfNumbers: skippingNaN(MIN),
  maxOfNumbers: skippingNaN(MAX),
  squaresOfNumbers: skippingNaN(SQUARES, squared),
};

interface FoldLoop {
  readonly dtype: Dtype;
  readonly storage: string;
  /** The type that holds the results. */
  readonly totals: string;
  readonly uses: string | false;
  readonly merge: string;
  /** How many elements are folded before a merge. */
  readonly run: number | "columns";
  readonly start: string;
  /** The terms of four neighbouring elements. */
  readonly dense: readonly string[];
  /** The terms of four elements that are `d` apart. */
  readonly across: readonly string[];
  readonly ofFour: string;
  readonly withFour: string;
  readonly withOne: string;
}

function foldLoop({ fold: usual, bigFold = usual, term = (value) => value }: Reduction, dtype: Dtype): FoldLoop {
  const fold = isBig(dtype) ? bigFold : usual;
  const { identity, join, keeps, uses = false, merge = `totals[t] = ${join("totals[t]!", "total")}` } = fold;
  const terms = (places: string[]): string[] => places.map((at) => term(readOf(dtype, `a[${at}]`), dtype));
  const ofFour = join(join("w", "x"), join("y", "z"));
  const update = (values: string[], joined: string): string => {
    const guard = keeps ? `if (!(${values.map((value) => `total ${keeps} ${value}`).join(" && ")})) ` : "";
    return `${guard}total = ${join("total", joined)}`;
  };
  return {
    dtype,
    storage: dtypeModel(dtype).storage,
    totals: fold.isBig ? "bigint[]" : "Float64Array",
    uses,
    merge,
    run: keeps ? "columns" : 256,
    start: keeps ? "totals[t]!" : identity,
    dense: terms(["p", "p + 1", "p + 2", "p + 3"]),
    across: terms(["p", "p + d", "p + 2 * d", "p + 3 * d"]),
    ofFour,
    withFour: update(["w", "x", "y", "z"], ofFour),
    withOne: update(["w"], "w"),
  };
}

/** What `math/folds.hbs` reads. */
export interface FoldsModel {
  readonly operations: readonly { readonly name: string; readonly loops: readonly FoldLoop[] }[];
}

export function foldsModel(): FoldsModel {
  return {
    operations: Object.entries(REDUCTIONS).map(([name, reduction]) => ({
      name,
      loops: reduction.dtypes.map((dtype) => foldLoop(reduction, dtype)),
    })),
  };
}

interface SearchLoop {
  readonly dtype: Dtype;
  readonly storage: string;
  readonly totals: string;
  /** The reads of the next four elements. */
  readonly ahead: readonly string[];
}

/** What `math/searches.hbs` reads. */
export interface SearchesModel {
  readonly operations: readonly {
    readonly name: string;
    readonly beats: "<" | ">";
    readonly loops: readonly SearchLoop[];
  }[];
}

export function searchesModel(): SearchesModel {
  const loops = TYPED.map((dtype) => ({
    dtype,
    storage: dtypeModel(dtype).storage,
    totals: isBig(dtype) ? "bigint[]" : "Float64Array",
    ahead: ["p", "p + s", "p + 2 * s", "p + 3 * s"].map((at) => readOf(dtype, `a[${at}]`)),
  }));
  return {
    operations: [
      { name: "argmin", beats: "<", loops },
      { name: "argmax", beats: ">", loops },
    ],
  };
}
