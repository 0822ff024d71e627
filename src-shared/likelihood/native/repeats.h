// The log-likelihood of a whole tree of four states and four categories, computing each class of patterns once.
//
// Here a buffer holds an entry for each class, and the lanes of a vector are the categories of one class or of two.
#pragma once
#include "classes.h"
#include "fours.h"
#include "sites.h"

namespace {

constexpr int CLASSES_AT_ONCE = LANES > 4 ? 2 : 1;
// A tip has a column for each state, one for missing data, and one for each other set.
constexpr int MOST_COLUMNS = 16;

// For each state and then for the exponent, the four categories.
using Entry = Four[5];

INLINE bool findsRepeats(const Segment& segment) {
  return LANES >= 4 && segment.states == 4 && segment.categories == 4 && segment.patterns <= MOST_CLASSED_PATTERNS;
}

INLINE void storeEntries(Entry* out, int part, Vector vector) {
  UNROLLED for (int each = 0; each < CLASSES_AT_ONCE; each++) out[each][part] = fourOf(vector, each);
}

// The transition probabilities of all categories side by side.
class Transitions {
 public:
  INLINE explicit Transitions(const Segment& segment) {
    const Real* frequencies = static_cast<Real*>(segment.frequencies);
    for (int term = 0; term < segment.terms; term++) {
      for (int category = 0; category < 4; category++) {
        speeds[term / CLASSES_AT_ONCE][(4 * term + category) % LANES] = segment.speeds[category * segment.terms + term];
      }
      const double* vector = segment.eigenvectors + 4 * term;
      for (int from = 0; from < 4; from++) {
        for (int to = 0; to < 4; to++) {
          const double entry = segment.isSymmetric ? (from == to) - 0.25 : vector[from] * vector[to] * frequencies[to];
          for (int category = 0; category < 4; category++) {
            coefficients[to][from / CLASSES_AT_ONCE][term][(4 * from + category) % LANES] = entry;
            identity[to][from / CLASSES_AT_ONCE][(4 * from + category) % LANES] = from == to;
          }
        }
      }
    }
  }

  // By the state at the end, then that at the start.
  INLINE void write(double length, Entry* columns) const {
    Vector packed[PARTS], decays[3];
    UNROLLED for (int part = 0; part < PARTS; part++) packed[part] = expMinusOneOfVector(speeds[part] * Real(length));
    UNROLLED for (int term = 0; term < 3; term++) {
      const Four ofTerm = fourOf(packed[term / CLASSES_AT_ONCE], term % CLASSES_AT_ONCE);
      decays[term] = vectorOf(ofTerm, ofTerm);
    }
    UNROLLED for (int to = 0; to < 4; to++) {
      UNROLLED for (int part = 0; part < PARTS; part++) {
        const Vector* of = coefficients[to][part];
        const Vector change = decays[0] * of[0] + decays[1] * of[1] + decays[2] * of[2];
        const Vector probabilities = larger(identity[to][part] + change, Vector{});
        __builtin_memcpy(columns[to] + part * CLASSES_AT_ONCE, &probabilities, VECTOR_BYTES);
      }
    }
  }

 private:
  // The vectors that hold four categories of four states, or of up to four terms.
  static constexpr int PARTS = 4 / CLASSES_AT_ONCE;
  Vector speeds[PARTS] = {};
  Vector coefficients[4][PARTS][3] = {};
  Vector identity[4][PARTS] = {};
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
    transitions.write(length, columns);
    Entry* out = columns + 5;
    for (int index = segment.firstAmbiguity[buffer]; index < segment.firstAmbiguity[buffer + 1]; index++, out++) {
      UNROLLED for (int from = 0; from < 4; from++) {
        Four sum = {};
        UNROLLED for (int to = 0; to < 4; to++) sum += columns[to][from] * Real(segment.ambiguities[index] >> to & 1);
        (*out)[from] = sum;
      }
    }
    return columns;
  }
};

INLINE void peelClasses(Entry* out, const Entry* a, const Entry* b, const uint32_t* pairs, int count, const Entry* columns) {
  Vector matrix[4][4];
  UNROLLED for (int from = 0; from < 4; from++) {
    UNROLLED for (int to = 0; to < 4; to++) matrix[from][to] = vectorOf(columns[to][from], columns[to][from]);
  }
  for (const uint32_t* end = pairs + count; pairs < end; pairs += CLASSES_AT_ONCE, out += CLASSES_AT_ONCE) {
    const uint32_t low = pairs[0], high = pairs[CLASSES_AT_ONCE - 1];
    const Four *lowA = a[low & 0xffff], *lowB = b[low >> 16], *highA = a[high & 0xffff], *highB = b[high >> 16];
    Vector x[4];
    UNROLLED for (int state = 0; state < 4; state++) {
      x[state] = vectorOf(lowA[state], highA[state]) * vectorOf(lowB[state], highB[state]);
    }
    const Magnitude magnitude = magnitudeOf(sumStates<4>(x, 4));
    storeEntries(out, 4, vectorOf(lowA[4], highA[4]) + vectorOf(lowB[4], highB[4]) + magnitude.exponent);
    UNROLLED for (int state = 0; state < 4; state++) x[state] *= magnitude.reciprocal;
    UNROLLED for (int from = 0; from < 4; from++) {
      const Vector* row = matrix[from];
      storeEntries(out, from, (row[0] * x[0] + row[1] * x[1]) + (row[2] * x[2] + row[3] * x[3]));
    }
  }
}

// Writes `siteValues` from the entries that meet at the root, and gives the log of the factor left out of them.
INLINE double writeRootValues(const Segment& segment, const Entry* const (&entries)[3]) {
  const int patterns = segment.blocks * LANES;
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  const uint16_t* labels = segment.classes->atRoot;
  size_t starts[LANES];
  for (int lane = 0; lane < LANES; lane++) starts[lane] = 4 * lane;
  Aligner<4> aligner(segment);
  for (int block = 0; block < segment.blocks; block++) {
    Four totals[LANES], exponents[LANES];
    for (int lane = 0; lane < LANES; lane++, labels++) {
      const Four *a = entries[0][labels[0]], *b = entries[1][labels[patterns]], *c = entries[2][labels[2 * patterns]];
      totals[lane] = Four{};
      UNROLLED for (int state = 0; state < 4; state++) totals[lane] += a[state] * b[state] * c[state] * frequencies[state];
      exponents[lane] = a[4] + b[4] + c[4];
    }
    Vector totalOf[4], exponentOf[4];
    gatherFour(totalOf, reinterpret_cast<Real*>(totals), starts);
    gatherFour(exponentOf, reinterpret_cast<Real*>(exponents), starts);
    aligner.align(block, [&](int category) { return exponentOf[category]; });
    Vector* terms = categoryValuesOf(segment, block);
    Vector value = terms[4] = aligner.invariant;
    UNROLLED for (int category = 0; category < 4; category++) {
      value += terms[category] = totalOf[category] * aligner.scale(category);
    }
    static_cast<Vector*>(segment.siteValues)[block] = value;
  }
  return aligner.logScale();
}

double pruneClasses(const Segment& segment, const Plan& plan) {
  const Classes& classes = *segment.classes;
  if (classes.topology != plan.topology) findClasses(segment, plan);
  const Transitions transitions(segment);
  TipEntries firstTip, secondTip;
  for (int step = 0; step < plan.count; step++) {
    const int slot = plan.slots[step].own;
    const int32_t* buffers = plan.buffers + 3 * step;
    const double* lengths = plan.lengths + 3 * step;
    if (step + 2 < plan.count) __builtin_prefetch(pairsIn(segment, plan.slots[step + 2].own));
    Entry columns[4];
    transitions.write(lengths[0], columns);
    const Entry* a = firstTip.of(segment, transitions, buffers[1], lengths[1]);
    const Entry* b = secondTip.of(segment, transitions, buffers[2], lengths[2]);
    peelClasses(entriesIn(segment, buffers[0]), a, b, pairsIn(segment, slot), classes.clades[slot].count, columns);
  }
  auto atRoot = [&](int side) { return firstTip.of(segment, transitions, plan.root[side], 0); };
  return logLikelihoodOfSites(segment, writeRootValues(segment, {atRoot(0), atRoot(1), atRoot(2)}));
}

}  // namespace
