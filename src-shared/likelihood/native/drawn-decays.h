// Neighbouring lanes have different drawn categories, so each picks its own decay from a small table.
#pragma once
#include "rows.h"

namespace {

// A term's table has a place for each category, and for the invariant sites, whose speed is 0.
struct EightPlaces {
  static constexpr int PLACES = MOST_DRAWN_CATEGORIES;
  static constexpr bool PICKS_QUICKLY = false;

  static INLINE Whole indexOf(int category, int) { return category % PLACES; }

  static INLINE Vector pick(const Real* table, Bits indices) {
#if defined __AVX512F__
    const __m512 twice = _mm512_maskz_broadcast_f32x8(-1, _mm256_load_ps(table));
    return Vector(_mm512_maskz_permutexvar_ps(-1, __m512i(indices), twice));
#elif defined __AVX2__
    return Vector(_mm256_permutevar8x32_ps(_mm256_load_ps(table), __m256i(indices)));
#else
    Vector picked;
    UNROLLED for (int lane = 0; lane < LANES; lane++) picked[lane] = table[indices[lane]];
    return picked;
#endif
  }
};

#if defined __AVX2__ && !defined __AVX512F__
// For up to four categories. Shuffling bytes within half a vector is quicker than crossing the halves.
struct FourPlaces {
  static constexpr int PLACES = 4;
  static constexpr bool PICKS_QUICKLY = true;

  // The bytes of a place. One with its top bit set picks 0, which serves the invariant sites.
  static INLINE Whole indexOf(int category, int categories) {
    return category < categories ? 0x03020100 + 0x04040404 * category : 0x80808080;
  }

  static INLINE Vector repeated(const Real* table) {
    return Vector(_mm256_broadcastsi128_si256(*reinterpret_cast<const __m128i*>(table)));
  }

  static INLINE Vector pick(const Real* table, Bits indices) {
    return Vector(_mm256_shuffle_epi8(__m256i(repeated(table)), __m256i(indices)));
  }
};
#else
using FourPlaces = EightPlaces;
#endif

// The numbers that hold the tables of so many terms, in whole vectors.
template <class Tables>
constexpr int tablesSize(int terms) {
  return roundUp(terms * Tables::PLACES, LANES);
}

// For each order of derivative and then each term, a table of exp(speed · length) − 1.
template <class Tables, int orders>
INLINE const Real* writeDecayTables(const Drawn& drawn, int terms, double length) {
  const int size = tablesSize<Tables>(terms);
  for (int first = 0; first < size; first += LANES) {
    const Vector speed = *reinterpret_cast<Vector*>(drawn.speeds + first);
    const Vector decay = expMinusOneOfVector(speed * Real(length));
    const Vector ofOrder[] = {decay, speed * (1 + decay), speed * speed * (1 + decay)};
    UNROLLED for (int order = 0; order < orders; order++) {
      *reinterpret_cast<Vector*>(drawn.tables + order * size + first) = ofOrder[order];
    }
  }
  return drawn.tables;
}

}  // namespace
