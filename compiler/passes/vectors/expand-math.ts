// Replaces the engine's `exp`, `log`, `expm1` and `tanh` by arithmetic with no branch, which vectors can do. It follows
// the methods of fdlibm step for step, as V8 does, and so has V8's bits. Other engines may differ in the last, so only the
// library's own loops get it.

import { bind, op, type Operand } from "../../ir/build.js";
import type { Expression, Region, Statement } from "../../ir/nodes.js";
import type { Operator } from "../../ir/operators.js";
import { mapStatements, withBody } from "../../ir/rewrite.js";

/** The high part has 32 bits, so that its product with an exponent is exact. */
const [LN_2_HIGH, LN_2_LOW] = [0.6931471803691238, 1.9082149292705877e-10];
/** Half of that logarithm, rounded up to 21 bits. Smaller arguments are not reduced. */
const REDUCED = 0x162e43 * 2 ** -22;

// The coefficients of fdlibm's minimax polynomials, from the lowest power on.
// prettier-ignore
const EXP = [0.16666666666666602, -0.0027777777777015593, 0.00006613756321437934, -0.0000016533902205465252, 4.1381367970572385e-8];
// prettier-ignore
const EXPM1 = [1, -0.03333333333333313, 0.0015873015872548146, -0.0000793650757867488, 0.000004008217827329362, -2.0109921818362437e-7];
const LOG_ODD = [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
const LOG_EVEN = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];

/** A significand, by the first 20 bits of its fraction. */
const fraction = (bits: number): number => 1 + bits * 2 ** -20;

const FORMS = ["exp", "expm1", "log", "tanh"] as const;

class Writer {
  readonly block: Statement[] = [];

  exp(x: Operand): Expression {
    const [k, high, low] = this.reduced(this.held(x, -746));
    const r = this.on("sub", high, low);
    const square = this.on("mul", r, r);
    const c = this.on("sub", r, op("mul", square, this.polynomial(square, EXP)));
    const near = op("sub", 1, op("sub", op("sub", low, op("div", op("mul", r, c), op("sub", 2, c))), high));
    const usual = op("select", op("eq", x, 1), Math.E, this.scaled(near, k));
    return op("select", op("lt", op("abs", x), 2 ** -28), op("add", x, 1), usual);
  }

  expm1(x: Operand): Expression {
    const { k, r, e } = this.expm1Parts(this.held(x, -40));
    const gap = this.on("sub", e, r);
    const first = op(
      "select",
      op("lt", r, -0.25),
      op("mul", op("sub", e, op("add", r, 0.5)), -2),
      op("sub", 1, op("mul", gap, 2)),
    );
    const large = op("select", op("eq", k, 1), first, this.grown(k, r, e));
    return op("select", op("lt", op("abs", x), 2 ** -54), x, large);
  }

  tanh(x: Operand): Expression {
    const size = this.on("abs", x);
    const isSmall = this.on("lt", size, 1);
    const { k, r, e } = this.expm1Parts(this.on("mul", op("smaller", size, 22), op("select", isSmall, -2, 2)));
    const grown = bind(this.block, "t", this.grown(k, r, e));
    const share = this.on("div", op("select", isSmall, op("neg", grown), 2), op("add", grown, 2));
    const value = this.on("select", isSmall, share, op("sub", 1, share));
    return op("select", op("lt", size, 2 ** -28), x, op("select", op("lt", x, 0), op("neg", value), value));
  }

  log(x: Operand): Expression {
    const isTiny = this.on("lt", x, 2 ** -1022);
    const normal = this.on("select", isTiny, op("mul", x, 2 ** 54), x);
    const significand = this.on("significand", normal);
    const isLarge = this.on("le", fraction(0x6a09c), significand);
    const shift = op("add", op("select", isTiny, -54, 0), op("select", isLarge, 1, 0));
    const k = this.on("add", op("exponent", normal), shift);
    const f = this.on("sub", op("select", isLarge, op("mul", significand, 0.5), significand), 1);
    const s = this.on("div", f, op("add", f, 2));
    const z = this.on("mul", s, s);
    const w = this.on("mul", z, z);
    const series = this.on(
      "add",
      op("mul", z, this.polynomial(w, LOG_ODD)),
      op("mul", w, this.polynomial(w, LOG_EVEN)),
    );
    const [half, low] = [this.on("mul", op("mul", f, 0.5), f), this.on("mul", k, LN_2_LOW)];
    const nearOne = op("mul", op("mul", f, f), op("sub", 0.5, op("mul", f, 1 / 3)));
    const isNearOne = op("both", op("le", -(2 ** -20), f), op("lt", f, 2 ** -20));
    const isFar = op("both", op("le", fraction(0x6147a), significand), op("lt", significand, fraction(0x6b852)));
    const lost = op(
      "select",
      isFar,
      op("sub", half, op("add", op("mul", s, op("add", half, series)), low)),
      op("sub", op("select", isNearOne, nearOne, op("mul", s, op("sub", f, series))), low),
    );
    const usual = op("sub", op("mul", k, LN_2_HIGH), op("sub", lost, f));
    const otherwise = op("select", op("eq", x, 0), -Infinity, NaN);
    return op("select", op("lt", 0, x), op("select", op("lt", x, Infinity), usual, x), otherwise);
  }

  private on(operator: Operator, ...operands: Operand[]): Expression {
    return bind(this.block, "t", op(operator, ...operands));
  }

  /** Past these ends, a result no longer changes. NaN stays. */
  private held(x: Operand, least: number): Expression {
    return this.on("larger", op("smaller", x, 710), least);
  }

  private polynomial(x: Expression, coefficients: readonly number[]): Operand {
    return coefficients.map((it): Operand => it).reduceRight((sum, it) => this.on("add", op("mul", x, sum), it));
  }

  /** `x` is `k` times the logarithm of 2, plus `high`, minus `low`. */
  private reduced(x: Expression): [k: Expression, high: Expression, low: Expression] {
    const nearest = op("trunc", op("add", op("mul", x, Math.LOG2E), op("select", op("lt", x, 0), -0.5, 0.5)));
    const k = this.on("select", op("le", REDUCED, op("abs", x)), nearest, 0);
    return [k, this.on("sub", x, op("mul", k, LN_2_HIGH)), this.on("mul", k, LN_2_LOW)];
  }

  /** In two steps, the scale reaches both infinity and the subnormal numbers. */
  private scaled(x: Operand, k: Expression): Expression {
    const half = this.on("trunc", op("mul", k, 0.5));
    return this.on("mul", op("mul", x, op("twoTo", half)), op("twoTo", op("sub", k, half)));
  }

  /** The exponential is 2 to the `k` times `1 + r - e`. */
  private expm1Parts(x: Expression): { k: Expression; r: Expression; e: Expression } {
    const [k, high, low] = this.reduced(x);
    const r = this.on("sub", high, low);
    const error = this.on("sub", op("sub", high, r), low);
    const half = this.on("mul", r, 0.5);
    const square = this.on("mul", r, half);
    const series = this.polynomial(square, EXPM1);
    const t = this.on("sub", 3, op("mul", series, half));
    const ratio = this.on("mul", square, op("div", op("sub", series, t), op("sub", 6, op("mul", r, t))));
    return { k, r, e: this.on("sub", op("sub", op("mul", r, op("sub", ratio, error)), error), square) };
  }

  /** The exponential less 1, unless `k` is 1. Where the 1 is taken off depends on its size beside the rest. */
  private grown(k: Expression, r: Expression, e: Expression): Expression {
    const isLate = this.on("either", op("le", k, -2), op("lt", 56, k));
    const unit = this.on("select", isLate, 0, op("twoTo", op("neg", op("smaller", k, 56))));
    const isMiddle = op("both", op("le", 20, k), op("not", isLate));
    const near = op(
      "select",
      isMiddle,
      op("add", op("sub", r, op("add", e, unit)), 1),
      op("sub", op("sub", 1, unit), op("sub", e, r)),
    );
    return op("sub", this.scaled(near, k), op("select", isLate, 1, 0));
  }
}

export function expandMath(region: Region): Region {
  const body = mapStatements(region.body, (it) => {
    if (it.kind !== "let" || it.value?.kind !== "operation") return it;
    const [{ operator, operands }, writer] = [it.value, new Writer()];
    const form = FORMS.find((name) => name === operator);
    const value = form && writer[form](operands[0]!);
    return value ? [...writer.block, { ...it, value }] : it;
  });
  return withBody(region, body);
}
expandMath.needs = ["machine"] as const;
