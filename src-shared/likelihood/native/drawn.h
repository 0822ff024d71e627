// Segments in which each pattern has one rate category, drawn for it. `drawn-categories.ts` says why.
#pragma once
#include "drawn-peel.h"
#include "drawn-profile.h"
#include "prepare.h"

namespace {

template <class Tables>
bool prepareDrawn(Segment& segment, const Patterns& patterns, Allocator allocator) {
  if (!reserve(segment.drawn, sizeof(Drawn), allocator)) return false;
  Drawn& drawn = *segment.drawn;
  drawn.categories = segment.categories;
  segment.categories = 1;
  const size_t states = segment.states;
  const size_t tableBytes = tablesSize<Tables>(states - 1) * sizeof(Real);
  return prepare(segment, patterns, allocator) &&
         reserve(drawn.indices, segment.blocks * sizeof(Bits), allocator) &&
         reserve(drawn.speeds, tableBytes, allocator) &&
         reserve(drawn.changeFactors, 3 * CHANGES * Tables::PLACES * sizeof(Real), allocator) &&
         reserve(drawn.tables, 3 * tableBytes, allocator) &&
         reserve(drawn.eigenvectors, states * roundUp(states, 4) * sizeof(Real), allocator);
}

template <int N, class Tables>
void adoptDrawnProcess(Segment& segment, const double* numbers, bool isSymmetric, double) {
  const Drawn& drawn = *segment.drawn;
  const ProcessNumbers process(numbers, drawn.categories, segment.states);
  adoptMatrix(segment, process, isSymmetric);
  for (int term = 0; term < segment.terms; term++) {
    for (int category = 0; category < drawn.categories; category++) {
      drawn.speeds[term * Tables::PLACES + category] = process.rates[category] * process.eigenvalues[term];
    }
  }
  const int entries = (segment.states - 1) * roundUp(segment.states, 4);
  for (int entry = 0; entry < entries; entry++) drawn.eigenvectors[entry] = segment.eigenvectors[entry];
  if constexpr (PEELS_BY_MATRIX<N, Tables>) writeChangeFactors<Tables>(segment);
}

template <class Tables>
void assignCategories(Segment& segment, const uint8_t* categories, const double* sites) {
  const Drawn& drawn = *segment.drawn;
  for (int lane = 0; lane < segment.blocks * LANES; lane++) {
    drawn.indices[lane] = Tables::indexOf(lane < segment.patterns ? categories[lane] : 0, drawn.categories);
  }
  writeWeights(segment, sites);
}

// A whole tree is pruned step by step.
template <int N, class Tables = EightPlaces>
constexpr Operations DRAWN_OPERATIONS = {
    prepareDrawn<Tables>, adoptDrawnProcess<N, Tables>, peelDrawn<N, Tables>, nullptr, drawnNodeLogLikelihood<N>,
    loadDrawnBranch<N>, drawnBranchLogLikelihood<N, Tables>, nullptr, assignCategories<Tables>,
};

const Operations* drawnOperationsFor(int states, int categories) {
  switch (states) {
    case 2: return &DRAWN_OPERATIONS<2>;
    case 3: return &DRAWN_OPERATIONS<3>;
    case 4: return categories <= 4 ? &DRAWN_OPERATIONS<4, FourPlaces> : &DRAWN_OPERATIONS<4>;
    case 20: return categories <= 4 ? &DRAWN_OPERATIONS<20, FourPlaces> : &DRAWN_OPERATIONS<20>;
    default: return &DRAWN_OPERATIONS<0>;
  }
}

}  // namespace
