// The kernel is compiled twice; this is what './precision' stands for in single precision.
export type real = f32;
/** An integer as wide as `real`. */
export type whole = i32;
export const FRACTION_BITS: i32 = 23;
export const EXPONENT_BIAS: i32 = 127;
/** Of the series for a logarithm. */
export const LOG_TERMS: i32 = 5;
