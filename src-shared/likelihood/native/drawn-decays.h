// Neighbouring lanes have different drawn categories, so each picks its own decay from a small table.
#pragma once
#include "drawn-rows.h"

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

#ifdef __AVX2__
// For up to four categories. Shuffling bytes among four lanes is quicker than crossing the whole vector.
struct FourPlaces {
  static constexpr int PLACES = 4;
  static constexpr bool PICKS_QUICKLY = true;

  // The bytes of a place. One with its top bit set picks 0, which serves the invariant sites.
  static INLINE Whole indexOf(int category, int categories) {
    return category < categories ? 0x03020100 + 0x04040404 * category : 0x80808080;
  }

  static INLINE Vector pick(const Real* table, Bits indices) {
#ifdef __AVX512F__
    return Vector(_mm512_shuffle_epi8(__m512i(repeatedFour(table)), __m512i(indices)));
#else
    return Vector(_mm256_shuffle_epi8(__m256i(repeatedFour(table)), __m256i(indices)));
#endif
  }
};
#else
using FourPlaces = EightPlaces;
#endif

// For each order of derivative, term and twin, a table of exp(speed · length) − 1. They are laid out as the speeds are.
template <class Tables>
struct Decays {
  Real* const tables;
  const int termStep;
  // In whole vectors.
  const int orderStep;

  INLINE Decays(const Bundle& bundle, int terms)
      : tables(bundle.tables), termStep(bundle.twinCount * Tables::PLACES), orderStep(roundUp(terms * termStep, LANES)) {}

  INLINE int placeOf(int twin, int term) const { return term * termStep + twin * Tables::PLACES; }
  INLINE const Real* of(int twin, int term, int order = 0) const { return tables + order * orderStep + placeOf(twin, term); }
};

template <class Tables, int orders>
INLINE Decays<Tables> writeDecays(const Bundle& bundle, double length) {
  const Decays<Tables> decays(bundle, bundle.terms);
  const Real* speeds = bundle.speeds;
  for (int first = 0; first < decays.orderStep; first += LANES) {
    const Vector speed = *reinterpret_cast<const Vector*>(speeds + first);
    const Vector decay = expMinusOneOfVector(speed * Real(length));
    const Vector ofOrder[] = {decay, speed * (1 + decay), speed * speed * (1 + decay)};
    UNROLLED for (int order = 0; order < orders; order++) {
      *reinterpret_cast<Vector*>(decays.tables + order * decays.orderStep + first) = ofOrder[order];
    }
  }
  return decays;
}

}  // namespace
