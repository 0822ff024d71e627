// Filling a bundle with its patterns, with its twins' processes, and with their drawn categories.
#pragma once
#include "drawn-matrix.h"

namespace {

// The heaviest patterns of a twin come first, and so do its heavy blocks.
void placeBlocks(Bundle& bundle, const double* mostSites) {
  int lastLight = bundle.blocks;
  for (int index = 0; index < bundle.twinCount; index++) {
    const Twin& twin = bundle.twins[index];
    int heavyPatterns = twin.patterns;
    while (heavyPatterns > 0 && mostSites[heavyPatterns - 1] == 1) heavyPatterns--;
    for (int block = 0; block < twin.blocks; block++) {
      bundle.places[twin.firstBlock + block] = block * LANES < heavyPatterns ? bundle.heavyBlocks++ : --lastLight;
    }
    mostSites += twin.patterns;
  }
}

template <int N, class Tables>
bool prepareBundle(Bundle& bundle, const double* mostSites, Allocator allocator) {
  const size_t padded = roundUp(bundle.states, 4);
  const size_t factors = PEELS_BY_MATRIX<N, Tables> ? 3 * CHANGES * Tables::PLACES : 0;
  // A twin's numbers lie together, and take whole vectors.
  const size_t numbersOfTwin = roundUp(factors + padded * (1 + 2 * bundle.states), LANES);
  Real* numbers;
  if (!reserve(numbers, bundle.twinCount * numbersOfTwin * sizeof(Real), allocator)) return false;
  for (int index = 0; index < bundle.twinCount; index++) {
    Twin& twin = bundle.twins[index];
    twin.firstBlock = bundle.blocks;
    twin.blocks = roundUp(twin.patterns, LANES) / LANES;
    bundle.blocks += twin.blocks;
    twin.changeFactors = numbers + index * numbersOfTwin;
    twin.frequencies = twin.changeFactors + factors;
    twin.projections = twin.frequencies + padded;
    twin.eigenvectors = twin.projections + padded * bundle.states;
  }
  const size_t blockVectors = bundle.blocks * sizeof(Vector);
  const size_t tableBytes = Decays<Tables>(bundle, bundle.states - 1).orderStep * sizeof(Real);
  bundle.headerBytes = roundUp(sizeof(BundleHeader) + bundle.twinCount, CACHE_LINE);
  bundle.regionBytes = bundle.headerBytes + roundUp(bundle.states * blockVectors, CACHE_LINE);
  const bool hasRoom = reserve(bundle.speeds, tableBytes, allocator) &&
                       reserve(bundle.tables, 3 * tableBytes, allocator) &&
                       reserve(bundle.places, bundle.blocks * sizeof(int), allocator) &&
                       reserve(bundle.indices, blockVectors, allocator) &&
                       reserve(bundle.weights, blockVectors, allocator) &&
                       reserve(bundle.siteValues, blockVectors, allocator);
  if (hasRoom) placeBlocks(bundle, mostSites);
  return hasRoom;
}

// The patterns that fill the last block, and `nothing`, have no data.
void writeTwinTips(const Bundle& bundle, int index, const uint8_t* codes, const uint32_t* stateSets) {
  const Twin& twin = bundle.twins[index];
  const uint32_t everyState = ~0u >> (32 - bundle.states);
  for (int tip = 0; tip <= bundle.tipCount; tip++, codes += twin.patterns) {
    const int patterns = tip < bundle.tipCount ? twin.patterns : 0;
    const auto setAt = [&](int pattern) { return pattern < patterns ? stateSets[codes[pattern]] & everyState : everyState; };
    const Region region(bundle, tip);
    bool& isEmpty = region.header->isEmpty[index] = true;
    for (int pattern = 0; pattern < patterns; pattern++) isEmpty &= setAt(pattern) == everyState;
    if (isEmpty && tip < bundle.tipCount) continue;
    for (int pattern = 0; pattern < twin.blocks * LANES; pattern++) {
      Vector* row = region.start(twin, bundle.states) + pattern / LANES * bundle.states;
      for (int state = 0; state < bundle.states; state++) row[state][pattern % LANES] = setAt(pattern) >> state & 1;
    }
  }
}

template <int N, class Tables>
void adoptTwinProcess(Bundle& bundle, int index, const double* numbers, bool isSymmetric) {
  Twin& twin = bundle.twins[index];
  const ProcessNumbers process(numbers, bundle.categories, bundle.states);
  twin.isSymmetric = isSymmetric;
  process.writeMatrix(isSymmetric, twin.frequencies, twin.eigenvectors, twin.projections);
  const int terms = isSymmetric ? 1 : bundle.states - 1;
  if (terms > bundle.terms) bundle.terms = terms;
  for (int term = 0; term < terms; term++) {
    Real* speeds = bundle.speeds + Decays<Tables>(bundle, terms).placeOf(index, term);
    for (int category = 0; category < bundle.categories; category++) {
      speeds[category] = process.rates[category] * process.eigenvalues[term];
    }
  }
  if constexpr (PEELS_BY_MATRIX<N, Tables>) writeChangeFactors<Tables>(twin, process);
}

template <class Tables>
void assignCategories(const Bundle& bundle, int index, const uint8_t* categories, const double* sites) {
  const Twin& twin = bundle.twins[index];
  for (int block = twin.firstBlock, pattern = 0; block < twin.firstBlock + twin.blocks; block++) {
    Real* weights = static_cast<Real*>(bundle.weights) + bundle.places[block] * LANES;
    for (int lane = 0; lane < LANES; lane++, pattern++) {
      // A pattern without data has probability 1, which adds nothing to a sum of logs.
      const bool isPadding = pattern >= twin.patterns;
      bundle.indices[block * LANES + lane] = Tables::indexOf(isPadding ? 0 : categories[pattern], bundle.categories);
      weights[lane] = isPadding ? 1 : sites[pattern];
    }
  }
}

}  // namespace
