/** What is known of a number. A boolean counts as 0 or 1. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  /** Whether every finite value is an integer. */
  readonly integer: boolean;
  readonly nan: boolean;
  readonly negativeZero: boolean;
}

export const ANY: Interval = { low: -Infinity, high: Infinity, integer: false, nan: true, negativeZero: true };

export function integers(low: number, high: number): Interval {
  return { low, high, integer: true, nan: false, negativeZero: false };
}

export const INT32 = integers(-(2 ** 31), 2 ** 31 - 1);
export const UINT32 = integers(0, 2 ** 32 - 1);
export const FLAG = integers(0, 1);

export function exactly(value: number): Interval {
  if (Number.isNaN(value)) return ANY;
  return { ...integers(value, value), integer: Number.isInteger(value), negativeZero: Object.is(value, -0) };
}

export function join(a: Interval, b: Interval): Interval {
  return {
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    integer: a.integer && b.integer,
    nan: a.nan || b.nan,
    negativeZero: a.negativeZero || b.negativeZero,
  };
}

/** Whether every value is a number, not NaN, of at most this size. */
export function isWithin({ low, high, nan }: Interval, size: number): boolean {
  return !nan && low >= -size && high <= size;
}

/** Whether sums and products that stay inside this interval are exact, and so can be computed modulo 2³². */
export const isSafeInteger = (a: Interval): boolean => a.integer && isWithin(a, Number.MAX_SAFE_INTEGER);
/** Whether a 32-bit integer holds every value, but for the sign of a zero. */
export const fitsInt32 = (a: Interval): boolean => isSafeInteger(a) && a.low >= INT32.low && a.high <= INT32.high;
export const isInt32 = (a: Interval): boolean => fitsInt32(a) && !a.negativeZero;
export const hasZero = ({ low, high }: Interval): boolean => low <= 0 && high >= 0;

const isFinite = (a: Interval): boolean => isWithin(a, Number.MAX_VALUE);
const isSigned = (a: Interval): boolean => a.low < 0 || a.negativeZero;
const isNatural = (a: Interval): boolean => fitsInt32(a) && a.low >= 0;
const size = ({ low, high }: Interval): number => Math.max(-low, high);

/** The result of an operation that rises or falls with each finite operand. Rounding keeps that order. */
function corners(
  a: Interval,
  b: Interval,
  apply: (x: number, y: number) => number,
  integer: boolean,
  negativeZero: boolean,
): Interval {
  if (!isFinite(a) || !isFinite(b)) return ANY;
  const values = [a.low, a.high].flatMap((x) => [apply(x, b.low), apply(x, b.high)]);
  return { low: Math.min(...values), high: Math.max(...values), integer, nan: false, negativeZero };
}

function rounding(round: (x: number) => number, towardZero: boolean): (a: Interval) => Interval {
  return (a) => ({
    ...a,
    low: round(a.low),
    high: round(a.high),
    integer: true,
    negativeZero: a.negativeZero || (towardZero && a.low < 0 && !a.integer),
  });
}

function bitwiseOr(a: Interval, b: Interval): Interval {
  return isNatural(a) && isNatural(b) ? integers(0, 2 ** (32 - Math.clz32(Math.max(a.high, b.high))) - 1) : INT32;
}

/** The count of a shift, where it is a constant. */
const countOf = (b: Interval): number | undefined => (isFinite(b) && b.low === b.high ? b.low & 31 : undefined);

const RULES: Readonly<Record<string, (a: Interval, b: Interval, c: Interval) => Interval>> = {
  "+": (a, b) => corners(a, b, (x, y) => x + y, a.integer && b.integer, a.negativeZero && b.negativeZero),
  "-": (a, b) => corners(a, b, (x, y) => x - y, a.integer && b.integer, a.negativeZero && hasZero(b)),
  "*"(a, b) {
    const integer = a.integer && b.integer;
    // Fractions can also underflow to a zero.
    const signedZero = integer
      ? (hasZero(a) && isSigned(b)) || (hasZero(b) && isSigned(a))
      : isSigned(a) || isSigned(b);
    return corners(a, b, (x, y) => x * y, integer, signedZero || a.negativeZero || b.negativeZero);
  },
  "/": (a, b) => (hasZero(b) ? ANY : corners(a, b, (x, y) => x / y, false, isSigned(a) || isSigned(b))),
  "%"(a, b) {
    if (hasZero(b) || !isFinite(a) || !isFinite(b)) return ANY;
    const integer = a.integer && b.integer;
    const most = Math.min(size(a), integer && isSafeInteger(b) ? size(b) - 1 : size(b));
    return { low: a.low < 0 ? -most : 0, high: most, integer, nan: false, negativeZero: isSigned(a) };
  },
  "&": (a, b) =>
    [a, b].some(isNatural) ? integers(0, Math.min(...[a, b].filter(isNatural).map(({ high }) => high))) : INT32,
  "|": (a, b) => (fitsInt32(a) && b.low === 0 && b.high === 0 ? integers(a.low, a.high) : bitwiseOr(a, b)),
  "^": bitwiseOr,
  "<<"(a, b) {
    const scale = 2 ** (countOf(b) ?? NaN);
    const shifted = integers(a.low * scale, a.high * scale);
    return fitsInt32(a) && fitsInt32(shifted) ? shifted : INT32;
  },
  ">>"(a, b) {
    const { low, high } = fitsInt32(a) ? a : INT32;
    const count = countOf(b);
    return count === undefined ? integers(Math.min(low, 0), Math.max(high, 0)) : integers(low >> count, high >> count);
  },
  ">>>": (a, b) => integers(0, (isNatural(a) ? a : UINT32).high >>> (countOf(b) ?? 0)),
  negate: (a) => ({ ...a, low: -a.high, high: -a.low, negativeZero: hasZero(a) }),
  number: () => FLAG,
  select: (_, yes, no) => join(yes, no),
  "Math.abs": (a) => ({ ...a, low: Math.max(0, a.low, -a.high), high: size(a), negativeZero: false }),
  "Math.ceil": rounding(Math.ceil, true),
  "Math.clz32": () => integers(0, 32),
  "Math.floor": rounding(Math.floor, false),
  "Math.fround": (a) => ({ ...a, low: Math.fround(a.low), high: Math.fround(a.high), negativeZero: isSigned(a) }),
  "Math.imul": () => INT32,
  "Math.max": (a, b) => ({ ...join(a, b), low: Math.max(a.low, b.low) }),
  "Math.min": (a, b) => ({ ...join(a, b), high: Math.min(a.high, b.high) }),
  "Math.round": rounding(Math.round, true),
  "Math.sign": (a) => ({ ...a, low: -1, high: 1, integer: true }),
  "Math.sqrt": (a) => ({ ...a, low: 0, high: Math.sqrt(Math.max(0, a.high)), integer: false, nan: a.nan || a.low < 0 }),
  "Math.trunc": rounding(Math.trunc, true),
};

/** What is known of the result of an operator that gives a number. */
export function resultOf(operator: string, operands: readonly Interval[]): Interval {
  return RULES[operator]?.(...(operands as [Interval, Interval, Interval])) ?? ANY;
}
