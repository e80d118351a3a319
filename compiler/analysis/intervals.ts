// Which numbers are integers, and between which bounds. It holds for a variable wherever it is read.

import { isIntegral, rangeOf } from "../../src/runtime/dtype-table.js";
import { dtypes } from "../../src/runtime/dtype.js";
import { interval } from "../ir/build.js";
import type { Expression, For, Interval, Operation, Region, Statement, Variable } from "../ir/nodes.js";
import { SMALL } from "../ir/operators.js";
import { hasNode, statementsIn } from "../ir/rewrite.js";
import { setsVariable } from "../ir/traits.js";

/** Past this, arithmetic is no longer exact. */
const EXACT = 2 ** 53;
const INT32 = interval(-(2 ** 31), 2 ** 31 - 1);

const WRAPPING = new Map(["add", "sub", "mul", "rem"].map((name) => [`i${name}`, name]));

const ELEMENTS = new Map(
  dtypes.filter(isIntegral).map((it) => [it, interval(...(rangeOf(it).map(Number) as [number, number]))]),
);

/** With an infinite bound, a value may have overflowed, or even be NaN. */
export const isBounded = (it: Interval | undefined): it is Interval => !!it && it.low > -Infinity && it.high < Infinity;
export const fitsInt32 = (it: Interval | undefined): it is Interval =>
  !!it && it.low >= INT32.low && it.high <= INT32.high;
export const isSmall = (it: Interval | undefined): boolean =>
  !!it && it.low >= -SMALL && it.high <= SMALL && !it.minusZero;

const hull = (a: Interval, b: Interval): Interval =>
  interval(Math.min(a.low, b.low), Math.max(a.high, b.high), a.minusZero || b.minusZero);
const hasZero = ({ low, high }: Interval): boolean => low <= 0 && high >= 0;
const isSigned = ({ low, minusZero }: Interval): boolean => low < 0 || minusZero;

function spanning(low: number, high: number, minusZero: boolean): Interval {
  return interval(
    low >= -EXACT ? Math.min(low, EXACT) + 0 : -Infinity,
    high <= EXACT ? Math.max(high, -EXACT) + 0 : Infinity,
    minusZero,
  );
}

function arithmetic(operator: string, a: Interval, b: Interval): Interval | undefined {
  switch (operator) {
    case "add":
      return spanning(a.low + b.low, a.high + b.high, a.minusZero && b.minusZero);
    case "sub":
      return spanning(a.low - b.high, a.high - b.low, a.minusZero && hasZero(b));
    case "mul": {
      const [p, q, r, s] = [a.low * b.low || 0, a.low * b.high || 0, a.high * b.low || 0, a.high * b.high || 0];
      return spanning(
        Math.min(p, q, r, s),
        Math.max(p, q, r, s),
        (hasZero(a) && isSigned(b)) || (hasZero(b) && isSigned(a)) || a.minusZero || b.minusZero,
      );
    }
    case "rem": {
      const most = Math.max(-b.low, b.high) - 1;
      return hasZero(b) || !isBounded(a)
        ? undefined
        : interval(a.low < 0 ? Math.max(a.low, 0 - most) : 0, Math.max(0, Math.min(a.high, most)), isSigned(a));
    }
    case "min":
    case "max":
      if (!isBounded(a) || !isBounded(b)) return interval(-Infinity, Infinity, a.minusZero || b.minusZero);
      return interval(Math[operator](a.low, b.low), Math[operator](a.high, b.high), a.minusZero || b.minusZero);
    default:
      return undefined;
  }
}

function bitwise(operator: string, a: Interval, b: Interval): Interval | undefined {
  const exact = WRAPPING.get(operator);
  if (exact) return arithmetic(exact, a, b);
  const shift = b.low === b.high ? b.low & 31 : 0;
  if (operator === "and" && (a.low >= 0 || b.low >= 0))
    return interval(0, Math.min(...[a, b].filter(({ low }) => low >= 0).map(({ high }) => high)));
  if ((operator === "or" || operator === "xor") && a.low >= 0 && b.low >= 0)
    return interval(0, 2 ** (32 - Math.clz32(a.high | b.high)) - 1);
  if (operator === "shr") return b.low === b.high ? interval(a.low >> shift, a.high >> shift) : hull(a, interval(0, 0));
  if (operator === "shl" && b.low === b.high) return interval(a.low * 2 ** shift, a.high * 2 ** shift);
  if (operator === "ushr" || operator === "iushr") return interval(0, (a.low >= 0 ? a.high : -1) >>> shift);
  return undefined;
}

const within = (it: Interval | undefined, low: number, high: number): Interval =>
  it && it.low <= high && it.high >= low
    ? interval(Math.max(it.low, low), Math.min(it.high, high))
    : interval(low, high);

function ofOperation(
  { operator, operands, type }: Operation,
  a: Interval | undefined,
  b: Interval | undefined,
  c: Interval | undefined,
): Interval | undefined {
  switch (operator) {
    case "select":
      return b && c && hull(b, c);
    case "toNumber":
      return operands[0]!.type === "bool" ? interval(0, 1) : a;
    case "floor":
    case "ceil":
    case "trunc":
    case "round":
      return a;
    case "toInt32":
      return a && { ...a, minusZero: false };
    case "neg":
      return a && interval(0 - a.high, 0 - a.low, hasZero(a));
    case "abs":
      return a && interval(Math.max(0, a.low, 0 - a.high), Math.max(0 - a.low, a.high));
    case "sign":
      return isBounded(a) ? interval(-1, 1, a.minusZero) : undefined;
    case "clz32":
      return interval(0, 32);
    case "index":
      return within(a, 0, SMALL);
    case "small":
      return within(a, -SMALL, SMALL);
    case "min":
    case "max":
      return a && b && arithmetic(operator, a, b);
    default: {
      if (type !== "int" && operator !== "ushr") return a && b && arithmetic(operator, a, b);
      const found = bitwise(operator, fitsInt32(a) ? a : INT32, fitsInt32(b) ? b : INT32);
      return found && { ...found, minusZero: false };
    }
  }
}

const widened = (bound: number): number => [SMALL, 2 ** 31, 2 ** 32].find((limit) => bound <= limit) ?? Infinity;

/** The statements whose values follow from a mutable variable. All others are settled by one pass. */
function unsettled(statements: readonly Statement[]): Statement[] {
  const moving = new Set<Expression>();
  const moves = (node: Expression): boolean =>
    hasNode(node, (it) => it.kind === "variable" && (it.isMutable || moving.has(it)));
  return statements.filter((it) => {
    if (setsVariable(it)) return it.value && moves(it.value) && moving.add(it.variable);
    return it.kind === "for" && (moves(it.start) || moves(it.end)) && moving.add(it.counter);
  });
}

export class Intervals {
  private readonly known = new Map<Variable, Interval | undefined>();

  constructor({ entry, body }: Region) {
    let statements = statementsIn(body, statementsIn(entry));
    for (let round = 0, isChanged = true; isChanged; round++) {
      isChanged = false;
      for (const it of statements) {
        if (it.kind === "for") this.known.set(it.counter, this.ofCounter(it));
        else if (it.kind === "let" && !it.variable.isMutable) this.define(it.variable, it.value!);
        else if (setsVariable(it) && it.value)
          isChanged = this.widen(it.variable, this.of(it.value), round > 1) || isChanged;
      }
      if (round === 0 && isChanged) statements = unsettled(statements);
    }
  }

  /** Nothing, if the value may be other than an integer. */
  of(node: Expression): Interval | undefined {
    if (node.type !== "int" && node.type !== "number") return undefined;
    const found = this.estimate(node);
    if (node.type === "int")
      return fitsInt32(found) ? found : node.kind === "variable" ? within(found, INT32.low, INT32.high) : INT32;
    return found;
  }

  /** Takes in a constant variable that a pass has just made. */
  define(variable: Variable, value: Expression): void {
    this.known.set(variable, this.of(value));
  }

  private estimate(node: Expression): Interval | undefined {
    switch (node.kind) {
      case "variable":
        return this.known.get(node);
      case "constant": {
        const { value } = node;
        return Number.isSafeInteger(value)
          ? interval(Number(value) + 0, Number(value) + 0, Object.is(value, -0))
          : undefined;
      }
      case "load":
        return node.dtype && ELEMENTS.get(node.dtype);
      case "host":
        return node.interval;
      case "operation": {
        const { operands } = node;
        const at = (n: number): Interval | undefined => (n < operands.length ? this.of(operands[n]!) : undefined);
        return ofOperation(node, at(0), at(1), at(2));
      }
      case "ramp":
        return node.step === 0 ? this.of(node.start) : undefined;
      case "fold":
      case "advance":
      case "window":
        return undefined;
    }
  }

  private ofCounter({ start, end, step, isInclusive }: For): Interval | undefined {
    const [first, last] = [this.of(start), this.of(end)];
    const short = isInclusive ? 0 : 1;
    if (!first) return undefined;
    return step > 0
      ? interval(first.low, Math.max(first.low, (last?.high ?? Infinity) - short), first.minusZero)
      : interval(Math.min(first.high, (last?.low ?? -Infinity) + short), first.high, first.minusZero);
  }

  /** Adds values to a mutable variable, and says whether any were new. A bound that keeps moving takes long strides. */
  private widen(variable: Variable, values: Interval | undefined, isLate: boolean): boolean {
    const old = this.known.get(variable);
    if (!this.known.has(variable)) return !!this.known.set(variable, values);
    if (!old) return false;
    const both = values && hull(old, values);
    if (both?.low === old.low && both.high === old.high && both.minusZero === old.minusZero) return false;
    const isKept = !both || !isLate;
    this.known.set(
      variable,
      isKept
        ? both
        : interval(
            both.low < old.low ? -widened(-both.low) : old.low,
            both.high > old.high ? widened(both.high) : old.high,
            both.minusZero,
          ),
    );
    return true;
  }
}
