// The pruning steps of a whole tree of four states and four categories, for each class of patterns.
// Here a buffer holds an entry for each class, and a vector's lanes are the categories of one state or of several.
#pragma once
#include "rows.h"

namespace {

// A tip has a column for each state, one for missing data, and one for each other set.
constexpr int MOST_COLUMNS = 16;
// The fours in a vector, and the vectors that hold four fours.
constexpr int FOURS = LANES > 4 ? LANES / 4 : 1, PARTS = 4 / FOURS;

// For each state and then for the exponent, the four categories.
using Entry = Four[5];
// The transition probabilities of all categories side by side: by the state at the end, then that at the start.
using Matrix = Vector[4][PARTS];

INLINE Vector repeated(const Four& four) { return repeatedFour(reinterpret_cast<const Real*>(&four)); }

INLINE void storePart(Entry& entry, int part, Vector vector) { __builtin_memcpy(entry + part * FOURS, &vector, VECTOR_BYTES); }

class Transitions {
 public:
  INLINE explicit Transitions(const Segment& segment) {
    const Real* frequencies = static_cast<Real*>(segment.frequencies);
    for (int term = 0; term < segment.terms; term++) {
      for (int category = 0; category < 4; category++) {
        speeds[term / FOURS][(4 * term + category) % LANES] = segment.speeds[category * segment.terms + term];
      }
      const double* vector = segment.eigenvectors + 4 * term;
      for (int from = 0; from < 4; from++) {
        for (int to = 0; to < 4; to++) {
          const double entry = segment.isSymmetric ? (from == to) - 0.25 : vector[from] * vector[to] * frequencies[to];
          for (int category = 0; category < 4; category++) {
            coefficients[term][to][from / FOURS][(4 * from + category) % LANES] = entry;
            identity[to][from / FOURS][(4 * from + category) % LANES] = from == to;
          }
        }
      }
    }
  }

  INLINE void write(double length, Matrix& matrix) const {
    Vector packed[PARTS], decays[3];
    UNROLLED for (int part = 0; part < PARTS; part++) packed[part] = expMinusOneOfVector(speeds[part] * Real(length));
    UNROLLED for (int term = 0; term < 3; term++) decays[term] = repeatedFour(reinterpret_cast<Real*>(packed) + 4 * term);
    UNROLLED for (int to = 0; to < 4; to++) {
      UNROLLED for (int part = 0; part < PARTS; part++) {
        Vector change = decays[0] * coefficients[0][to][part];
        UNROLLED for (int term = 1; term < 3; term++) change += decays[term] * coefficients[term][to][part];
        matrix[to][part] = larger(identity[to][part] + change, Vector{});
      }
    }
  }

 private:
  Vector speeds[PARTS] = {};
  Matrix coefficients[3] = {};
  Matrix identity = {};
};

// A whole tree leaves nothing of use in its buffers. So all segments use the start of each, which then stays in the cache.
INLINE Entry* entriesIn(const Segment& segment, int buffer) {
  return reinterpret_cast<Entry*>(segment.buffers[buffer - segment.tipCount - 1]);
}

// A tip's entries, at the far end of its branch. Their exponents stay 0, and the entry for missing data stays 1.
struct TipEntries {
  Entry columns[MOST_COLUMNS + 1] = {};

  INLINE TipEntries() {
    for (int state = 0; state < 4; state++) columns[4][state] = 1 - Four{};
  }

  INLINE const Entry* of(const Segment& segment, const Transitions& transitions, int buffer, double length) {
    if (buffer > segment.tipCount) return entriesIn(segment, buffer);
    if (segment.classes->tipIsEmpty[buffer]) return columns;
    Matrix matrix;
    transitions.write(length, matrix);
    UNROLLED for (int to = 0; to < 4; to++) {
      UNROLLED for (int part = 0; part < PARTS; part++) storePart(columns[to], part, matrix[to][part]);
    }
    Entry* out = columns + 5;
    for (int index = segment.firstAmbiguity[buffer]; index < segment.firstAmbiguity[buffer + 1]; index++, out++) {
      UNROLLED for (int part = 0; part < PARTS; part++) {
        Vector sum = {};
        UNROLLED for (int to = 0; to < 4; to++) sum += matrix[to][part] * Real(segment.ambiguities[index] >> to & 1);
        storePart(*out, part, sum);
      }
    }
    return columns;
  }
};

INLINE void peelClasses(Entry* out, const Entry* a, const Entry* b, const uint32_t* pairs, int count, const Matrix& matrix) {
  for (const uint32_t* end = pairs + count; pairs < end; pairs++, out++) {
    const Entry &first = a[*pairs & 0xffff], &second = b[*pairs >> 16];
    Vector x[4];
    UNROLLED for (int state = 0; state < 4; state++) x[state] = repeated(first[state]) * repeated(second[state]);
    const Magnitude magnitude = magnitudeOf(sumStates<4>(x, 4));
    Four exponent;
    __builtin_memcpy(&exponent, &magnitude.exponent, LANES < 4 ? VECTOR_BYTES : sizeof exponent);
    (*out)[4] = first[4] + second[4] + exponent;
    UNROLLED for (int part = 0; part < PARTS; part++) {
      Vector total = matrix[0][part] * x[0];
      UNROLLED for (int to = 1; to < 4; to++) total += matrix[to][part] * x[to];
      storePart(*out, part, total * magnitude.reciprocal);
    }
  }
}

INLINE uint32_t* pairsIn(const Classes& classes, int slot) { return classes.pairs + size_t(slot) * classes.patterns; }

// The classes must be those of the plan.
void followClassSteps(const Segment& segment, const Plan& plan) {
  const Classes& classes = *segment.classes;
  const Transitions transitions(segment);
  TipEntries firstTip, secondTip;
  for (int step = 0; step < plan.count; step++) {
    const int slot = plan.slots[step].own;
    const int32_t* buffers = plan.buffers + 3 * step;
    const double* lengths = plan.lengths + 3 * step;
    if (step + 2 < plan.count) __builtin_prefetch(pairsIn(classes, plan.slots[step + 2].own));
    Matrix matrix;
    transitions.write(lengths[0], matrix);
    const Entry* a = firstTip.of(segment, transitions, buffers[1], lengths[1]);
    const Entry* b = secondTip.of(segment, transitions, buffers[2], lengths[2]);
    peelClasses(entriesIn(segment, buffers[0]), a, b, pairsIn(classes, slot), classes.clades[slot].count, matrix);
  }
}

}  // namespace
