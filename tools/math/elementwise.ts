import { dtypes, elementType, type Dtype } from "../../src/runtime/dtype.js";
import { dtypeModel } from "../../generator/classes/dtype-model.js";

export const NUMBERS = dtypes.filter((dtype) => elementType(dtype) === "number");
export const FLOATS: readonly Dtype[] = ["float32", "float64"];
export const NUMERIC: readonly Dtype[] = [...NUMBERS, "int64", "uint64"];
export const isBig = (dtype: Dtype): boolean => elementType(dtype) === "bigint";

interface Operation {
  /** The dtypes that get a loop. Other number dtypes go through float64. */
  readonly dtypes: readonly Dtype[];
  /** The result, from the elements `x`, `y` and `z`. */
  readonly formula: string | ((dtype: Dtype) => string);
  readonly givesBool?: true;
  readonly takesCondition?: true;
}

const test = (formula: string, over = NUMERIC): Operation => ({ dtypes: over, formula, givesBool: true });
const byKind = (number: string, bigint: string): Operation => ({
  dtypes: NUMERIC,
  formula: (dtype) => (isBig(dtype) ? bigint : number),
});

/** Every elementwise operation. */
const OPERATIONS: Readonly<Record<string, Operation>> = {
  add: { dtypes: NUMERIC, formula: "x + y" },
  subtract: { dtypes: NUMERIC, formula: "x - y" },
  // The product of two 32-bit integers can pass 2⁵³, where a double would lose the low bits.
  multiply: { dtypes: NUMERIC, formula: (dtype) => (dtype.endsWith("int32") ? "Math.imul(x, y)" : "x * y") },
  divide: { dtypes: FLOATS, formula: "x / y" },
  minimum: byKind("Math.min(x, y)", "x < y ? x : y"),
  maximum: byKind("Math.max(x, y)", "x > y ? x : y"),
  // JavaScript alone gives NaN for these two cases.
  pow: { dtypes: FLOATS, formula: "x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y" },
  abs: byKind("Math.abs(x)", "x < 0n ? -x : x"),
  sqrt: { dtypes: FLOATS, formula: "Math.sqrt(x)" },
  exp: { dtypes: FLOATS, formula: "Math.exp(x)" },
  log: { dtypes: FLOATS, formula: "Math.log(x)" },
  round: { dtypes: FLOATS, formula: "Math.abs(x - Math.trunc(x)) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)" },
  clamp: byKind("Math.min(Math.max(x, y), z)", "x > z || y > z ? z : x < y ? y : x"),
  equal: test("x === y", dtypes),
  notEqual: test("x !== y", dtypes),
  less: test("x < y"),
  lessEqual: test("x <= y"),
  greater: test("x > y"),
  greaterEqual: test("x >= y"),
  logicalAnd: { dtypes: ["bool"], formula: "x & y" },
  logicalOr: { dtypes: ["bool"], formula: "x | y" },
  logicalXor: { dtypes: ["bool"], formula: "x ^ y" },
  logicalNot: { dtypes: ["bool"], formula: "x ^ 1" },
  where: { dtypes, formula: "x ? y : z", takesCondition: true },
};

/** The code that reads an element. Any byte of a bool but 0 counts as 1. */
export function readOf(dtype: Dtype, element: string): string {
  return dtype === "bool" ? `+(${element} !== 0)` : dtype === "generic" ? element : `${element}!`;
}

interface Input {
  readonly name: string;
  readonly value: string;
  readonly dtype: Dtype;
  /** Its place among the operands, in which the result comes first. */
  readonly n: number;
  readonly storage: string;
}

/** One branch of the choice between loops over a row. */
interface RowLoop {
  /** The line that opens the branch. */
  readonly opening: string;
  /** The constants to declare ahead of the loop. */
  readonly before: string | false;
  readonly start: string;
  readonly condition: string;
  readonly advance: string;
  readonly reads: string;
}

/** The loops over one row: for runs that start together, for a run and values that stand still, and for any steps. */
function casesOf(inputs: readonly Input[]): RowLoop[] {
  const [first, ...rest] = inputs as [Input, ...Input[]];
  const reads = (list: readonly Input[], at: (name: string) => string): string =>
    list.map(({ name, value, dtype }) => `${value} = ${readOf(dtype, `${name}[${at(name)}]`)}`).join(", ");
  const tests = (list: readonly Input[], test: (name: string) => string): string =>
    list.map(({ name }) => test(name)).join(" && ");
  const run = { start: "t = toAt, end = toAt + columns", condition: "t < end", advance: "t++" };
  const together: RowLoop = {
    ...run,
    opening: `if (toStep === 1 && ${tests(inputs, (name) => `${name}Step === 1 && ${name}At === toAt`)}) {`,
    before: false,
    reads: reads(inputs, () => "t"),
  };
  const still: RowLoop = {
    ...run,
    opening: `} else if (toStep === 1 && aStep === 1 && ${tests(rest, (name) => `${name}Step === 0`)}) {`,
    before: `gap = aAt - toAt, ${reads(rest, (name) => `${name}At`)}`,
    reads: reads([first], () => "t + gap"),
  };
  const any: RowLoop = {
    opening: "} else {",
    before: false,
    start: ["n = 0, t = toAt", ...inputs.map(({ name }) => `${name}Now = ${name}At`)].join(", "),
    condition: "n < columns",
    advance: ["n++, t += toStep", ...inputs.map(({ name }) => `${name}Now += ${name}Step`)].join(", "),
    reads: reads(inputs, (name) => `${name}Now`),
  };
  return rest.length > 0 ? [together, still, any] : [together, any];
}

interface ElementwiseLoop {
  readonly dtype: Dtype;
  readonly inputs: readonly Input[];
  readonly cases: readonly RowLoop[];
  /** The type of the storage that is written. */
  readonly result: string;
  readonly formula: string;
}

/** What `math/elementwise.hbs` reads. */
export interface ElementwiseModel {
  readonly operations: readonly { readonly name: string; readonly loops: readonly ElementwiseLoop[] }[];
}

export function elementwiseModel(): ElementwiseModel {
  const loopOf = ({ formula, givesBool, takesCondition }: Operation, dtype: Dtype): ElementwiseLoop => {
    const text = typeof formula === "string" ? formula : formula(dtype);
    const inputs = ["x", "y", "z"]
      .filter((value) => new RegExp(`\\b${value}\\b`).test(text))
      .map((value, n) => {
        const own = takesCondition && n === 0 ? "bool" : dtype;
        const name = "abc".charAt(n);
        return { name, value, n: n + 1, storage: dtypeModel(own).storage, dtype: own };
      });
    return {
      dtype,
      inputs,
      cases: casesOf(inputs),
      result: dtypeModel(givesBool ? "bool" : dtype).storage,
      formula: givesBool ? `+(${text})` : text,
    };
  };
  return {
    operations: Object.entries(OPERATIONS).map(([name, operation]) => ({
      name,
      loops: operation.dtypes.map((dtype) => loopOf(operation, dtype)),
    })),
  };
}
