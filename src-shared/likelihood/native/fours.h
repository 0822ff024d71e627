// Between vectors of patterns and groups of four numbers. These are for vectors of up to eight lanes.
#pragma once
#include "vector.h"

namespace {

static_assert(LANES <= 8);

// Of two fours, or of the first alone where a vector holds no more.
INLINE Vector vectorOf(Four low, [[maybe_unused]] Four high) {
#ifdef __AVX2__
  if constexpr (LANES == 8) {
    __m128 halves[2];
    __builtin_memcpy(halves, &low, 16);
    __builtin_memcpy(halves + 1, &high, 16);
    return Vector(_mm256_set_m128(halves[1], halves[0]));
  }
#endif
  Vector vector = {};
  __builtin_memcpy(&vector, &low, LANES < 4 ? VECTOR_BYTES : sizeof low);
  return vector;
}

INLINE void transpose(Four (&square)[4]) {
  auto lowPairs = [](Four a, Four b) { return Four{a[0], b[0], a[1], b[1]}; };
  auto highPairs = [](Four a, Four b) { return Four{a[2], b[2], a[3], b[3]}; };
  Four evenLow = lowPairs(square[0], square[2]), evenHigh = highPairs(square[0], square[2]);
  Four oddLow = lowPairs(square[1], square[3]), oddHigh = highPairs(square[1], square[3]);
  square[0] = lowPairs(evenLow, oddLow);
  square[1] = highPairs(evenLow, oddLow);
  square[2] = lowPairs(evenHigh, oddHigh);
  square[3] = highPairs(evenHigh, oddHigh);
}

// Each lane has four neighbouring numbers, from its own start in a table. Makes a vector of each of the four.
INLINE void gatherFour(Vector* out, const Real* table, const size_t (&starts)[LANES]) {
#ifdef __AVX2__
  if constexpr (sizeof(Real) == sizeof(float)) {
    auto pair = [&](int lane) {
      auto at = [&](int each) { return *reinterpret_cast<const Four*>(table + starts[each]); };
      return __m256(vectorOf(at(lane), at(lane + LANES / 2)));
    };
    __m256 a = pair(0), b = pair(1), c = pair(LANES / 2 - 2), d = pair(LANES / 2 - 1);
    __m256 evenLow = _mm256_unpacklo_ps(a, c), evenHigh = _mm256_unpackhi_ps(a, c);
    __m256 oddLow = _mm256_unpacklo_ps(b, d), oddHigh = _mm256_unpackhi_ps(b, d);
    out[0] = Vector(_mm256_unpacklo_ps(evenLow, oddLow));
    out[1] = Vector(_mm256_unpackhi_ps(evenLow, oddLow));
    out[2] = Vector(_mm256_unpacklo_ps(evenHigh, oddHigh));
    out[3] = Vector(_mm256_unpackhi_ps(evenHigh, oddHigh));
    return;
  }
#endif
  Four square[4] = {};
  UNROLLED for (int lane = 0; lane < LANES; lane++) square[lane % 4] = *reinterpret_cast<const Four*>(table + starts[lane]);
  transpose(square);
  UNROLLED for (int entry = 0; entry < 4; entry++) __builtin_memcpy(out + entry, square + entry, VECTOR_BYTES);
}

}  // namespace
