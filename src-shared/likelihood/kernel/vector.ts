// Arithmetic on a vector of neighbouring patterns, in either precision.
import { FRACTION_BITS, real, whole } from './precision';

export const VECTOR: usize = 16;
export const REAL: usize = sizeof<real>();
export const LANES: i32 = 16 / <i32>sizeof<real>();

export function add(a: v128, b: v128): v128 {
  return v128.add<real>(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return v128.sub<real>(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return v128.mul<real>(a, b);
}

export function splat(value: f64): v128 {
  return v128.splat<real>(<real>value);
}

const HOLDER = memory.data(16, 16);

/** V8 rebuilds a vector constant at every use, even in a loop. One that has been through memory stays in a register. */
export function held(constant: v128): v128 {
  v128.store(HOLDER, constant);
  return v128.load(HOLDER);
}

export function splatAt(address: usize): v128 {
  return v128.load_splat<real>(address);
}

export function addWhole(a: v128, b: v128): v128 {
  return v128.add<whole>(a, b);
}

export function splatWhole(value: i32): v128 {
  return v128.splat<whole>(<whole>value);
}

export function maxWhole(a: v128, b: v128): v128 {
  if (LANES == 4) return i32x4.max_s(a, b);
  return v128.bitselect(a, b, i64x2.gt_s(a, b));
}

/** The exponent of a positive number, plus `EXPONENT_BIAS`. */
export function biasedExponent(value: v128): v128 {
  return v128.shr<whole>(value, FRACTION_BITS);
}

/** The inverse of `biasedExponent` on powers of two; 0 gives 0. */
export function powerOfTwo(biased: v128): v128 {
  return v128.shl<whole>(biased, FRACTION_BITS);
}

export function sumLanes(value: v128): f64 {
  if (LANES == 4) {
    const pairs = f32x4.add(value, f32x4.shuffle(value, value, 2, 3, 0, 1));
    return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
  }
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function sumWholeLanes(value: v128): f64 {
  const wide = LANES == 4 ? i64x2.add(i64x2.extend_low_i32x4_s(value), i64x2.extend_high_i32x4_s(value)) : value;
  return <f64>(i64x2.extract_lane(wide, 0) + i64x2.extract_lane(wide, 1));
}

/** The product of one state's vectors in two planes. */
export function productAt(first: usize, second: usize, state: usize): v128 {
  return mul(v128.load(first + state * VECTOR), v128.load(second + state * VECTOR));
}

export function wholeSumAt(first: usize, second: usize, index: usize): v128 {
  return addWhole(v128.load(first + index * VECTOR), v128.load(second + index * VECTOR));
}

export function sum4(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(add(a, b), add(c, d));
}

export function dot4(a0: v128, a1: v128, a2: v128, a3: v128, b0: v128, b1: v128, b2: v128, b3: v128): v128 {
  return add(add(mul(a0, b0), mul(a1, b1)), add(mul(a2, b2), mul(a3, b3)));
}

/** The dot product of four stored vectors with four given ones. */
export function rowDot4(row: usize, x0: v128, x1: v128, x2: v128, x3: v128): v128 {
  return inline.always(
    dot4(v128.load(row), v128.load(row, 16), v128.load(row, 32), v128.load(row, 48), x0, x1, x2, x3),
  );
}
