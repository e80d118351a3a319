// The types by which a formula says which loops it needs. tools/math reads them, and has the loops compiled.

/** Loops for float64, float32, int32 and uint8. Other dtypes of numbers pass through one of these. */
export type Numeric = number;
/** Loops for float64 and float32. */
export type Real = number;
/** Loops for int32 and uint8. */
export type Bits = number;
/** Each of these has one loop. */
export type Double = number;
export type Single = number;
export type Int = number;
export type Byte = number;

/** A formula that gives one of these is a term of a reduction, and says how terms are joined. A `Tally` is a sum of integers. */
export type Sum = number;
export type Tally = number;
export type Product = number;
export type Least = number;
export type Most = number;
/** The result is the place, in index order, of the first of the highest terms. NaN is the highest `Peak`, and no `NumberPeak`. */
export type Peak = number;
export type NumberPeak = number;

/** Parameters of a loop: an integer of 30 bits, and one from 0 to 16,383. */
export type Count = number;
export type Short = number;
