// Arithmetic on a vector of neighbouring patterns. It needs no library, so its digits depend on none.
#pragma once
#ifdef __AVX2__
#include <immintrin.h>
#endif

#define ALWAYS_INLINED __attribute__((always_inline))
#define INLINE inline ALWAYS_INLINED
#define UNROLLED _Pragma("GCC unroll 20")
#define FOUR_AT_A_TIME _Pragma("GCC unroll 4")

namespace {

#if defined __AVX512F__
constexpr int VECTOR_BYTES = 64;
#elif defined __AVX2__
constexpr int VECTOR_BYTES = 32;
#else
constexpr int VECTOR_BYTES = 16;
#endif
constexpr int LANES = VECTOR_BYTES / sizeof(Real);
constexpr double LN2 = 0.6931471805599453;
constexpr double SQRT2 = 1.4142135623730951;
constexpr double IMPOSSIBLE = -__builtin_inf();

typedef Real Vector __attribute__((vector_size(VECTOR_BYTES)));
typedef Whole Bits __attribute__((vector_size(VECTOR_BYTES)));
// Four numbers, whatever the processor's width.
typedef Real Four __attribute__((vector_size(4 * sizeof(Real))));
typedef double FourDoubles __attribute__((vector_size(32)));
typedef uint64_t FourWords __attribute__((vector_size(32)));

constexpr int roundUp(int count, int multiple) { return (count + multiple - 1) / multiple * multiple; }

INLINE Vector splat(Real value) { return value - Vector{}; }

// Four numbers in every four lanes.
INLINE Vector repeatedFour(const Real* four) {
#ifdef __AVX2__
  if constexpr (sizeof(Real) == sizeof(float)) {
    const __m128* narrow = reinterpret_cast<const __m128*>(four);
#ifdef __AVX512F__
    return Vector(_mm512_maskz_broadcast_f32x4(-1, *narrow));
#else
    return Vector(_mm256_broadcast_ps(narrow));
#endif
  }
#endif
  Vector vector;
  UNROLLED for (int lane = 0; lane < LANES; lane++) vector[lane] = four[lane % 4];
  return vector;
}

INLINE Vector larger(Vector a, Vector b) {
  // Against a constant, GCC would compare and blend.
#if defined __AVX512F__
  if constexpr (sizeof(Real) == sizeof(float)) return Vector(_mm512_maskz_max_ps(-1, __m512(a), __m512(b)));
#elif defined __AVX2__
  if constexpr (sizeof(Real) == sizeof(float)) return Vector(_mm256_max_ps(__m256(a), __m256(b)));
#endif
  return a > b ? a : b;
}

INLINE double sumLanes(Vector vector) {
  if constexpr (LANES < 4) return double(vector[0]) + vector[1];
  Four fours[(LANES + 3) / 4];
  __builtin_memcpy(fours, &vector, VECTOR_BYTES);
  FourDoubles sums = __builtin_convertvector(fours[0], FourDoubles);
  UNROLLED for (int four = 1; four < LANES / 4; four++) sums += __builtin_convertvector(fours[four], FourDoubles);
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

// Added to a small whole number, this leaves it in the lowest bits, with the bias of an exponent.
constexpr Real SHIFTER = Real(Whole(1) << FRACTION_BITS);
constexpr Whole EXPONENT_MASK = Whole(2 * EXPONENT_BIAS + 1) << FRACTION_BITS;

// Of whole numbers below `SHIFTER`.
INLINE Vector realOf(Bits wholes) { return Vector(wholes | Bits(splat(SHIFTER))) - SHIFTER; }

// 2 to a whole power, or 0 if that is too small to hold.
INLINE Vector powerOfTwo(Vector exponent) {
  return Vector(Bits(larger(exponent, splat(-EXPONENT_BIAS)) + (SHIFTER + EXPONENT_BIAS)) << FRACTION_BITS);
}

// The power of two at or below a number's size: its exponent, and its reciprocal.
struct Magnitude {
  Vector exponent;
  Vector reciprocal;
};

INLINE Magnitude magnitudeOf(Vector value) {
  Bits bits = Bits(value) & EXPONENT_MASK;
  return {Vector(bits >> FRACTION_BITS | Bits(splat(SHIFTER))) - (SHIFTER + EXPONENT_BIAS),
          Vector((Whole(2 * EXPONENT_BIAS) << FRACTION_BITS) - bits)};
}

// From 1 to 2.
INLINE Vector fractionOf(Vector value) { return Vector((Bits(value) & ~EXPONENT_MASK) | Bits(splat(1))); }

// The log of a number from 1/√2 to √2, as 2 artanh((x − 1) / (x + 1)).
INLINE Vector logNearOne(Vector value) {
  Vector ratio = (value - 1) / (value + 1);
  Vector square = ratio * ratio;
  Vector series = splat(2.0 / (2 * LOG_TERMS - 1));
  UNROLLED for (int term = LOG_TERMS - 2; term >= 0; term--) series = series * square + Real(2.0 / (2 * term + 1));
  return ratio * series;
}

INLINE double logOf(Real value) {
  Magnitude magnitude = magnitudeOf(splat(value * Real(SQRT2)));
  return logNearOne(value * magnitude.reciprocal)[0] + magnitude.exponent[0] * LN2;
}

constexpr double inverseFactorial(int order) { return order < 2 ? 1 : inverseFactorial(order - 1) / order; }

// Of the exponential's series, every other term from this order on, over the first one's power.
template <int order, class Number, class Numbers>
INLINE Numbers alternateTerms(Numbers square) {
  constexpr Number coefficient = inverseFactorial(order);
  if constexpr (order + 2 > EXP_TERMS) return coefficient - Numbers{};
  else return coefficient + square * alternateTerms<order + 2, Number>(square);
}

// exp(x) − 1, for x that is not far above 0. `Words` are integers as wide as the numbers.
template <class Number, class Words, int fractionBits, int bias, class Numbers>
INLINE Numbers expMinusOneOf(Numbers x) {
  constexpr Number ROUNDER = 1.5 * (uint64_t(1) << fractionBits) + bias;
  // The first has so few digits that its multiples are exact.
  constexpr Number LN2_HIGH = 0x1.62e4p-1;
  constexpr Number LN2_LOW = 0x1.7f7d1cf79abcap-20;
  const Numbers least = Number(LN2 * (8 - bias)) - Numbers{};
  x = x < least ? least : x;
  Numbers shifted = x * Number(1 / LN2) + ROUNDER;
  Numbers doublings = shifted - ROUNDER;
  Numbers rest = x - doublings * LN2_HIGH - doublings * LN2_LOW;
  Numbers square = rest * rest;
  Numbers series = rest + square * (alternateTerms<2, Number>(square) + rest * alternateTerms<3, Number>(square));
  Numbers power = Numbers(Words(shifted) << fractionBits);
  return power * series + (power - 1);
}

INLINE FourDoubles expMinusOne(FourDoubles x) { return expMinusOneOf<double, FourWords, 52, 1023>(x); }

// The same in the kernel's own precision, which in single does twice as many at a time.
INLINE Vector expMinusOneOfVector(Vector x) { return expMinusOneOf<Real, Bits, FRACTION_BITS, EXPONENT_BIAS>(x); }

}  // namespace
