// `exp`, `log`, `sin`, `cos`, `tanh` and `pow` as arithmetic with no branch, within 4 ulp. Each reduces its
// argument to a small range, and sums a Taylor series there.

import { bind, guard, op, type Operand } from "../../ir/build.js";
import type { Expression, Statement } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";

/** A number with about twice the digits of a double, as the sum of two. */
type Pair = readonly [high: Operand, low: Operand];

/** The high part has 41 bits, so that its product with an exponent is exact. */
const LN_2 = [0.693147180559663, 2.8235290563031577e-13] as const;
/** The first three parts have 33 bits, so that their products with up to 2²⁰ are exact. */
const HALF_PI = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32];
const TWO_THIRDS: Pair = [2 / 3, 3.700743415417188e-17];
/** Past this, the region leaves `sin` and `cos` to the engine. */
const MAX_ANGLE = 2 ** 20;
/** Adding and subtracting it rounds to an integer. */
const ROUNDER = 2 ** 52 + 2 ** 51;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const terms = (length: number, termOf: (n: number) => number): number[] => Array.from({ length }, (_, n) => termOf(n));

/** Appends what it computes to a block. */
export class Approximator {
  private readonly block: Statement[];

  constructor(block: Statement[]) {
    this.block = block;
  }

  exp(x: Operand, tail?: Operand): Expression {
    const [k, rest] = this.expParts(this.on("larger", this.on("smaller", x, 710), -746), tail);
    // In two steps, the scale reaches both infinity and the subnormal numbers.
    const half = this.nearest(op("mul", k, 0.5));
    return op("mul", op("mul", op("add", rest, 1), op("twoTo", half)), op("twoTo", op("sub", k, half)));
  }

  tanh(x: Operand): Expression {
    const [k, rest] = this.expParts(this.on("mul", op("smaller", op("abs", x), 20), 2));
    const scale = this.on("twoTo", k);
    const grown = this.on("add", op("mul", scale, rest), op("sub", scale, 1));
    return op("mul", op("div", grown, op("add", grown, 2)), op("sign", x));
  }

  log(x: Operand): Expression {
    const [exponent, f] = this.logParts(x);
    const s = this.on("div", f, op("add", f, 2));
    const z = this.on("mul", s, s);
    const series = op(
      "mul",
      z,
      this.polynomial(
        z,
        terms(10, (n) => 2 / (2 * n + 3)),
      ),
    );
    const small = op("sub", op("mul", s, op("sub", f, series)), op("mul", exponent, LN_2[1]));
    return this.withEndsOfLog(x, op("add", op("mul", exponent, LN_2[0]), op("sub", f, small)));
  }

  sin(x: Operand): Expression {
    return this.wave(x, 0);
  }

  cos(x: Operand): Expression {
    return this.wave(x, 1);
  }

  pow(x: Operand, y: Operand): Expression {
    const size = this.on("abs", x);
    const [high, low] = this.longLog(size);
    const [head, error] = this.product(y, this.withEndsOfLog(size, high));
    const tail = this.on("add", error, op("mul", y, low));
    const isUsable = op("both", op("lt", op("abs", head), 800), op("lt", op("abs", tail), 1));
    const power = bind(this.block, "t", this.exp(head, this.on("select", isUsable, tail, 0)));
    const isWhole = this.on("eq", op("floor", y), y);
    const isOdd = op("both", isWhole, op("lt", op("floor", op("mul", y, 0.5)), op("mul", y, 0.5)));
    const isNegative = op("either", op("lt", x, 0), op("lt", op("div", 1, x), 0));
    const isComplex = op("both", op("both", op("lt", x, 0), op("lt", -Infinity, x)), op("not", isWhole));
    const signed = op("select", op("both", isNegative, isOdd), op("neg", power), power);
    return op("select", op("eq", y, 0), 1, op("select", isComplex, NaN, signed));
  }

  private on(operator: Operator, ...operands: Operand[]): Expression {
    return bind(this.block, "t", op(operator, ...operands));
  }

  private nearest(x: Operand): Expression {
    return this.on("sub", op("add", x, ROUNDER), ROUNDER);
  }

  /** The even and the odd terms are summed side by side, which halves the wait. */
  private polynomial(x: Expression, coefficients: readonly number[]): Expression {
    const square = this.on("mul", x, x);
    const [even, odd] = [0, 1].map((parity) =>
      coefficients
        .filter((_, n) => n % 2 === parity)
        .map((it): Operand => it)
        .reduceRight((sum, it) => this.on("add", op("mul", sum, square), it)),
    );
    return this.on("add", even!, op("mul", odd!, x));
  }

  /** `k` and `rest`, where the exponential is 2 to the `k` times 1 plus `rest`. */
  private expParts(x: Expression, tail?: Operand): [Expression, Expression] {
    const k = this.nearest(op("mul", x, Math.LOG2E));
    const low = op("mul", k, LN_2[1]);
    const r = this.on("sub", op("sub", x, op("mul", k, LN_2[0])), tail === undefined ? low : op("sub", low, tail));
    return [
      k,
      this.on(
        "add",
        r,
        op(
          "mul",
          op("mul", r, r),
          this.polynomial(
            r,
            terms(12, (n) => 1 / factorial(n + 2)),
          ),
        ),
      ),
    ];
  }

  /** `k` and `f`, where `x` is 2 to the `k` times 1 plus `f`, and that is within a factor of √2 of 1. */
  private logParts(x: Operand): [Expression, Expression] {
    const isTiny = this.on("lt", x, 2 ** -1022);
    const normal = this.on("select", isTiny, op("mul", x, 2 ** 54), x);
    const [exponent, significand] = [this.on("exponent", normal), this.on("significand", normal)];
    const k = this.on("select", isTiny, op("sub", exponent, 54), exponent);
    const isLarge = this.on("lt", Math.SQRT2, significand);
    return [
      this.on("select", isLarge, op("add", k, 1), k),
      this.on("sub", op("select", isLarge, op("mul", significand, 0.5), significand), 1),
    ];
  }

  private withEndsOfLog(x: Operand, usual: Operand): Expression {
    const otherwise = op("select", op("eq", x, 0), -Infinity, NaN);
    return this.on("select", op("lt", 0, x), op("select", op("lt", x, Infinity), usual, x), otherwise);
  }

  /** `pow` multiplies the error of its logarithm by up to 745. */
  private longLog(x: Expression): Pair {
    const [k, f] = this.logParts(x);
    const [divisor, divisorLow] = this.sum(2, f);
    const s = this.on("div", f, divisor);
    const [back, backLow] = this.product(s, divisor);
    const sLow = this.on("div", op("sub", op("sub", op("sub", f, back), backLow), op("mul", s, divisorLow)), divisor);
    const square = this.times([s, sLow], [s, sLow]);
    const z = square[0] as Expression;
    const [factor, factorLow] = this.sum(
      TWO_THIRDS[0],
      op(
        "mul",
        z,
        this.polynomial(
          z,
          terms(11, (n) => 2 / (2 * n + 5)),
        ),
      ),
    );
    const [cubic, cubicLow] = this.times(this.times(square, [s, sLow]), [
      factor,
      this.on("add", factorLow, TWO_THIRDS[1]),
    ]);
    const [first, firstLow] = this.sum(op("mul", k, LN_2[0]), op("mul", s, 2));
    const [second, secondLow] = this.sum(first, cubic);
    const lows = [firstLow, secondLow, cubicLow, op("mul", sLow, 2), op("mul", k, LN_2[1])];
    return this.sum(
      second,
      lows.reduce((a, b) => op("add", a, b)),
    );
  }

  /** The exact sum, if the first is 0 or the larger. */
  private sum(large: Operand, small: Operand): Pair {
    const high = this.on("add", large, small);
    return [high, this.on("add", op("sub", large, high), small)];
  }

  /** The exact product, from those of halves that have 26 bits each. */
  private product(a: Operand, b: Operand): Pair {
    const halves = (x: Operand): Pair => {
      const spread = this.on("mul", x, 2 ** 27 + 1);
      const high = this.on("sub", spread, op("sub", spread, x));
      return [high, this.on("sub", x, high)];
    };
    const [[p, q], [r, s], high] = [halves(a), halves(b), this.on("mul", a, b)];
    const parts = [op("mul", p, s), op("mul", q, r), op("mul", q, s)];
    return [
      high,
      bind(
        this.block,
        "t",
        parts.reduce((a, b) => op("add", a, b), op("sub", op("mul", p, r), high)),
      ),
    ];
  }

  private times([a, aLow]: Pair, [b, bLow]: Pair): Pair {
    const [high, low] = this.product(a, b);
    return [high, this.on("add", low, op("add", op("mul", a, bLow), op("mul", aLow, b)))];
  }

  /** The sine, so many quarter turns further on. */
  private wave(x: Operand, quarters: number): Expression {
    const size = this.on("abs", x);
    this.block.push(guard(op("not", op("both", op("lt", MAX_ANGLE, size), op("lt", size, Infinity)))));
    const k = this.nearest(op("mul", x, 2 / Math.PI));
    const r = HALF_PI.reduce<Operand>((rest, part) => this.on("sub", rest, op("mul", k, part)), x);
    const z = this.on("mul", r, r);
    const series = (first: number): Expression =>
      op(
        "add",
        1,
        op(
          "mul",
          z,
          this.polynomial(
            z,
            terms(8, (n) => (n % 2 === 0 ? -1 : 1) / factorial(first + 2 * n)),
          ),
        ),
      );
    const turns = this.on("mul", op("add", k, quarters), 0.25);
    const phase = this.on("sub", turns, op("floor", turns));
    const value = this.on(
      "select",
      op("either", op("eq", phase, 0), op("eq", phase, 0.5)),
      op("mul", r, series(3)),
      series(2),
    );
    return op("select", op("lt", phase, 0.5), value, op("neg", value));
  }
}
