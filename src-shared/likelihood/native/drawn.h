// Segments in which each pattern has one rate category, drawn for it. `drawn-categories.ts` says why.
//
// Their buffers have one row for each block. Neighbouring lanes have different rates, so no matrix would serve a whole
// vector. A row is instead projected on the eigenvectors, and each lane picks its own decay from a small table.
#pragma once
#include "prepare.h"
#include "profile.h"

namespace {

// A table has a place for each category, and for the invariant sites, whose speed is 0.
constexpr int PLACES = LANES > MOST_DRAWN_CATEGORIES ? LANES : MOST_DRAWN_CATEGORIES;

INLINE Vector pick(const Real* table, Bits categories) {
#if defined __AVX512F__
  return Vector(_mm512_maskz_permutexvar_ps(-1, __m512i(categories), _mm512_load_ps(table)));
#elif defined __AVX2__
  return Vector(_mm256_permutevar8x32_ps(_mm256_load_ps(table), __m256i(categories)));
#else
  Vector picked;
  UNROLLED for (int lane = 0; lane < LANES; lane++) picked[lane] = table[categories[lane]];
  return picked;
#endif
}

// For each term and then each order of derivative, a table of exp(speed · length) − 1.
template <int orders>
INLINE const Real* writeDecayTables(const Segment& segment, double length) {
  const Drawn& drawn = *segment.drawn;
  for (int term = 0; term < segment.terms; term++) {
    for (int first = 0; first < drawn.categories; first += LANES) {
      const Vector speed = *reinterpret_cast<Vector*>(drawn.speeds + term * PLACES + first);
      const Vector decay = expMinusOneOfVector(speed * Real(length));
      const Vector ofOrder[] = {decay, speed * (1 + decay), speed * speed * (1 + decay)};
      UNROLLED for (int order = 0; order < orders; order++) {
        *reinterpret_cast<Vector*>(drawn.tables + (term * 3 + order) * PLACES + first) = ofOrder[order];
      }
    }
  }
  return drawn.tables;
}

template <int N, bool isPair>
void peelDrawnSymmetric(const Segment& segment, Vector* out, Rows a, Rows b, const Real* decays) {
  const int states = statesOf<N>(segment);
  const Bits* categories = reinterpret_cast<Bits*>(segment.drawn->ofPattern);
  for (int block = 0; block < segment.blocks; block++, out += states + 1) {
    States<N> x;
    const Product<N, isPair> product(x, a.at(block, 0), b.at(block, 0), states);
    const Vector decay = pick(decays, categories[block]) * product.factor;
    const Vector kept = product.factor + decay;
    const Vector gained = decay * product.total * (Real(-1) / states);
    UNROLLED for (int state = 0; state < states; state++) out[state] = kept * x[state] + gained;
    out[states] = product.exponent;
  }
}

template <int N, bool isPair>
void peelDrawnRows(const Segment& segment, Vector* out, Rows a, Rows b, const Real* decays) {
  const int states = statesOf<N>(segment);
  const int terms = states - 1;
  const int padded = roundUp(states, 4);
  const Bits* categories = reinterpret_cast<Bits*>(segment.drawn->ofPattern);
  const Real* projections = static_cast<Real*>(segment.projections);
  const Real* eigenvectors = segment.drawn->eigenvectors;
  const int blocks = segment.blocks;
  for (int block = 0; block < blocks; block++, out += states + 1) {
    States<N> x, along, change;
    const Product<N, isPair> product(x, a.at(block, 0), b.at(block, 0), states);
    multiply<N>({along}, terms, projections, padded, &x, states);
    UNROLLED for (int term = 0; term < terms; term++) along[term] *= pick(decays + term * 3 * PLACES, categories[block]);
    multiply<N>({change}, states, eigenvectors, padded, &along, terms);
    UNROLLED for (int state = 0; state < states; state++) {
      out[state] = larger(x[state] + change[state], Vector{}) * product.factor;
    }
    out[states] = product.exponent;
  }
}

template <int N>
void peelDrawn(const Segment& segment, int target, int first, int second, double length) {
  const bool isFirstEmpty = headerOf(segment, first)->isEmpty;
  const Rows a = rowsOf(segment, isFirstEmpty ? second : first);
  const Rows b = rowsOf(segment, isFirstEmpty ? first : second);
  Header* header = headerOf(segment, target);
  header->isEmpty = a.isEmpty();
  if (a.isEmpty()) return;
  const auto ofPair = segment.isSymmetric ? peelDrawnSymmetric<N, true> : peelDrawnRows<N, true>;
  const auto ofOne = segment.isSymmetric ? peelDrawnSymmetric<N, false> : peelDrawnRows<N, false>;
  (b.isEmpty() ? ofOne : ofPair)(segment, vectorsOf(header), a, b, writeDecayTables<1>(segment, length));
}

// Writes `siteValues` from a profile. `orders` is 1 for the values alone, and 3 for two derivatives as well.
template <int N, int orders, bool isSymmetric>
void evaluateDrawn(const Segment& segment, const Vector* row, double length, Derivatives* derivatives) {
  const int terms = isSymmetric ? 1 : statesOf<N>(segment) - 1;
  const Real* tables = writeDecayTables<orders>(segment, length);
  const Bits* categories = reinterpret_cast<Bits*>(segment.drawn->ofPattern);
  const Vector* weights = static_cast<Vector*>(segment.weights);
  Vector* values = static_cast<Vector*>(segment.siteValues);
  Vector slopes = {}, curvatures = {};
  const int blocks = segment.blocks;
  for (int block = 0; block < blocks; block++, row += 1 + terms) {
    Vector sums[orders] = {};
    UNROLLED for (int term = 0; term < terms; term++) {
      UNROLLED for (int order = 0; order < orders; order++) {
        sums[order] += row[1 + term] * pick(tables + (term * 3 + order) * PLACES, categories[block]);
      }
    }
    const Vector value = values[block] = row[0] + sums[0];
    if constexpr (orders > 1) {
      const Vector inverse = 1 / value;
      const Vector slope = sums[1] * inverse;
      slopes += weights[block] * slope;
      curvatures += weights[block] * (sums[2] * inverse - slope * slope);
    }
  }
  if constexpr (orders > 1) {
    derivatives->slope += sumLanes(slopes);
    derivatives->curvature += sumLanes(curvatures);
  }
}

template <int N>
double drawnBranchLogLikelihood(const Segment& segment, int profile, double length, Derivatives* derivatives) {
  Header* header = headerOf(segment, profile);
  if (header->isEmpty) return header->logScale;
  const auto plain = segment.isSymmetric ? evaluateDrawn<N, 1, true> : evaluateDrawn<N, 1, false>;
  const auto differentiating = segment.isSymmetric ? evaluateDrawn<N, 3, true> : evaluateDrawn<N, 3, false>;
  (derivatives ? differentiating : plain)(segment, vectorsOf(header), length, derivatives);
  return logLikelihoodOfSites(segment, header->logScale);
}

bool prepareDrawn(Segment& segment, const Patterns& patterns, Allocator allocator) {
  const int categories = segment.categories;
  segment.categories = 1;
  if (!prepare(segment, patterns, allocator) || !reserve(segment.drawn, sizeof(Drawn), allocator)) return false;
  static_cast<Real*>(segment.shares)[0] = 1;
  Drawn& drawn = *segment.drawn;
  drawn.categories = categories;
  const size_t states = segment.states;
  return reserve(drawn.ofPattern, segment.blocks * sizeof(Bits), allocator) &&
         reserve(drawn.speeds, states * PLACES * sizeof(Real), allocator) &&
         reserve(drawn.tables, states * 3 * PLACES * sizeof(Real), allocator) &&
         reserve(drawn.eigenvectors, states * roundUp(states, 4) * sizeof(Real), allocator);
}

void adoptDrawnProcess(Segment& segment, const double* numbers, bool isSymmetric, double) {
  const Drawn& drawn = *segment.drawn;
  const ProcessNumbers process(numbers, drawn.categories, segment.states);
  adoptMatrix(segment, process, isSymmetric);
  for (int term = 0; term < segment.terms; term++) {
    for (int category = 0; category < drawn.categories; category++) {
      drawn.speeds[term * PLACES + category] = process.rates[category] * process.eigenvalues[term];
    }
  }
  const int entries = (segment.states - 1) * roundUp(segment.states, 4);
  for (int entry = 0; entry < entries; entry++) drawn.eigenvectors[entry] = segment.eigenvectors[entry];
}

void assignCategories(Segment& segment, const uint8_t* categories, const double* sites) {
  for (int pattern = 0; pattern < segment.patterns; pattern++) {
    segment.drawn->ofPattern[pattern] = categories[pattern] % PLACES;
  }
  writeWeights(segment, sites);
}

// A whole tree is pruned step by step.
template <int N>
constexpr Operations DRAWN_OPERATIONS = {
    prepareDrawn, adoptDrawnProcess, peelDrawn<N>, nullptr, nodeLogLikelihood<N, 1>, loadBranch<N, 1>,
    drawnBranchLogLikelihood<N>, nullptr, assignCategories,
};

const Operations* drawnOperationsFor(int states) {
  switch (states) {
    case 2: return &DRAWN_OPERATIONS<2>;
    case 3: return &DRAWN_OPERATIONS<3>;
    case 4: return &DRAWN_OPERATIONS<4>;
    case 20: return &DRAWN_OPERATIONS<20>;
    default: return &DRAWN_OPERATIONS<0>;
  }
}

}  // namespace
