// The kernel is compiled twice; this is what './precision' stands for in double precision.
export type real = f64;
/** An integer as wide as `real`. */
export type whole = i64;
export const FRACTION_BITS: i32 = 52;
export const EXPONENT_BIAS: i32 = 1023;
/** Of the series for a logarithm. */
export const LOG_TERMS: i32 = 10;
