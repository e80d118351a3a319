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
/** The bits of a uint32, as an int32. */
export type Word = number;

/** A formula that gives one of these is a term of a reduction, and says how terms are joined. A `Tally` is a sum of integers. */
export type Sum = number;
export type Tally = number;
export type Product = number;
export type Least = number;
export type Most = number;
/** The result is the place, in index order, of the first of the highest terms. NaN is the highest `Argmax`, and no `NanArgmax`. */
export type Argmax = number;
export type NanArgmax = number;

/** Parameters of a loop: an integer of 30 bits, and one from 0 to 16,383. */
export type Count = number;
export type Short = number;

/** A check of overflow gives one of these: any bit, one above the low 8 or the low 16, or the sign is set if there is one. */
export type AnyBit = number;
export type HighByte = number;
export type HighHalf = number;
export type SignBit = number;
