// Transition probabilities along a branch. Each category has `matrixSize` numbers.
//
// A matrix is stored by columns, each padded to a multiple of four. A tip's has more columns, which its patterns look
// up: one for missing data, and one for each of its ambiguous sets. A symmetric process needs only two numbers.
#pragma once
#include "fours.h"
#include "rows.h"

namespace {

// Writes exp(speed · length) − 1 for each category and term.
INLINE void writeDecays(const Segment& segment, double length) {
  const FourDoubles* speeds = reinterpret_cast<FourDoubles*>(segment.speeds);
  FourDoubles* decays = reinterpret_cast<FourDoubles*>(segment.decays);
  const int count = segment.categories * segment.terms;
  for (int four = 0; 4 * four < count; four++) decays[four] = expMinusOne(speeds[four] * length);
}

INLINE void storeColumn(Real* column, Four probabilities) {
  *reinterpret_cast<Four*>(column) = probabilities < 0 ? Four{} : probabilities;
}

// Stores the square of four by four that starts at this row and column, and its mirror image.
INLINE void storeSquare(Real* matrix, int padded, int row, int column, const FourDoubles (&sums)[4],
                        const Real* frequencies) {
  Four square[4];
  UNROLLED for (int each = 0; each < 4; each++) {
    square[each] = __builtin_convertvector(sums[each], Four);
    Four identity = {};
    identity[each] = 1;
    const Four changes = square[each] * frequencies[column + each];
    storeColumn(matrix + (column + each) * padded + row, column == row ? identity + changes : changes);
  }
  if (column == row) return;
  transpose(square);
  UNROLLED for (int each = 0; each < 4; each++) {
    storeColumn(matrix + (row + each) * padded + column, square[each] * frequencies[row + each]);
  }
}

// P[i][j] = δij + frequency[j] · Σ decay[k] · vector[k][i] · vector[k][j], for one category or two, which then share
// loads. The sum, which cancels, is in double precision. It is symmetric, so half of it is enough.
template <int N, int WIDTH>
INLINE void writeMatrices(const Segment& segment, int category, Real* matrices) {
  const int terms = statesOf<N>(segment) - 1;
  const int padded = roundUp(terms + 1, 4);
  const double* decays = segment.decays + category * terms;
  const double* vectors = segment.eigenvectors;
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  const size_t matrixSize = segment.matrixSize;
  for (int row = 0; row < padded; row += 4) {
    FourDoubles decayed[N ? N : MOST_STATES][WIDTH];
    FOUR_AT_A_TIME for (int term = 0; term < terms; term++) {
      const FourDoubles entries = *reinterpret_cast<const FourDoubles*>(vectors + term * padded + row);
      UNROLLED for (int side = 0; side < WIDTH; side++) decayed[term][side] = decays[side * terms + term] * entries;
    }
    for (int column = 0; column <= row; column += 4) {
      FourDoubles sums[WIDTH][4] = {};
      FOUR_AT_A_TIME for (int term = 0; term < terms; term++) {
        UNROLLED for (int each = 0; each < 4; each++) {
          const double entry = vectors[term * padded + column + each];
          UNROLLED for (int side = 0; side < WIDTH; side++) sums[side][each] += decayed[term][side] * entry;
        }
      }
      UNROLLED for (int side = 0; side < WIDTH; side++) {
        storeSquare(matrices + (category + side) * matrixSize, padded, row, column, sums[side], frequencies);
      }
    }
  }
}

template <int N>
void writeTransitions(const Segment& segment, double length, Real* matrices) {
  const int categories = segment.categories;
  writeDecays(segment, length);
  if (segment.isSymmetric) {
    for (int category = 0; category < categories; category++, matrices += segment.matrixSize) {
      // The chance of staying untouched, and that of each fresh state.
      matrices[0] = 1 + segment.decays[category];
      matrices[1] = segment.decays[category] * (-1.0 / statesOf<N>(segment));
    }
    return;
  }
  for (int category = 0; category + 1 < categories; category += 2) writeMatrices<N, 2>(segment, category, matrices);
  if (categories % 2) writeMatrices<N, 1>(segment, categories - 1, matrices);
}

template <int N>
INLINE bool looksTipsUp(const Segment& segment) {
  return N > 0 && N % 4 == 0 && !segment.isSymmetric;
}

template <int N>
void addTipColumns(const Segment& segment, int tip, Real* matrices) {
  constexpr int FOURS = N / 4;
  const uint32_t* first = segment.ambiguities + segment.firstAmbiguity[tip];
  const uint32_t* end = segment.ambiguities + segment.firstAmbiguity[tip + 1];
  for (int category = 0; category < segment.categories; category++, matrices += segment.matrixSize) {
    Four* columns = reinterpret_cast<Four*>(matrices);
    Four* out = columns + N * FOURS;
    for (int four = 0; four < FOURS; four++) *out++ = 1 - Four{};
    for (const uint32_t* set = first; set < end; set++) {
      for (int four = 0; four < FOURS; four++) {
        Four sum = {};
        for (uint32_t left = *set; left; left &= left - 1) sum += columns[__builtin_ctz(left) * FOURS + four];
        *out++ = sum;
      }
    }
  }
}

}  // namespace
