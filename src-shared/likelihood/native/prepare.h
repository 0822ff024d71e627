// Filling a segment with its patterns, and with its process.
#pragma once
#include "process-numbers.h"
#include "rows.h"

namespace {

// The patterns that fill the last block, and `nothing`, have no data.
struct Cells {
  const Segment& segment;
  const Patterns& patterns;
  uint32_t everyState = ~0u >> (32 - segment.states);

  uint32_t at(int tip, int pattern) const {
    if (tip == segment.tipCount || pattern >= segment.patterns) return everyState;
    return patterns.stateSets[patterns.codes[tip * patterns.codeStride + pattern]] & everyState;
  }

  bool isAmbiguous(uint32_t set) const { return set != everyState && __builtin_popcount(set) != 1; }
};

void writeSet(const Segment& segment, Vector* rows, int pattern, uint32_t set) {
  Vector* row = rows + pattern / LANES * (segment.states + 1);
  for (int state = 0; state < segment.states; state++) row[state][pattern % LANES] = set >> state & 1;
}

void writeTips(Segment& segment, const Cells& cells) {
  const int lanes = segment.blocks * LANES;
  for (int tip = 0; tip <= segment.tipCount; tip++) {
    Header* header = headerOf(segment, tip);
    header->isEmpty = true;
    for (int pattern = 0; pattern < lanes; pattern++) header->isEmpty &= cells.at(tip, pattern) == cells.everyState;
    if (header->isEmpty && tip < segment.tipCount) continue;
    for (int pattern = 0; pattern < lanes; pattern++) {
      writeSet(segment, vectorsOf(header), pattern, cells.at(tip, pattern));
    }
  }
  for (int pattern = 0; pattern < lanes; pattern++) {
    uint32_t common = cells.everyState;
    for (int tip = 0; tip < segment.tipCount && common; tip++) common &= cells.at(tip, pattern);
    writeSet(segment, static_cast<Vector*>(segment.commonStates), pattern, common);
  }
}

// Lists a tip's distinct ambiguous sets and points each of its patterns to a column. Gives the number of those sets.
int indexColumns(Segment& segment, const Cells& cells, int tip, uint32_t* sets) {
  const int lanes = segment.blocks * LANES;
  int count = 0;
  for (int pattern = 0; pattern < lanes; pattern++) {
    uint32_t set = cells.at(tip, pattern);
    int column = segment.states;
    if (cells.isAmbiguous(set)) {
      int index = 0;
      while (index < count && sets[index] != set) index++;
      if (index == count) sets[count++] = set;
      column += 1 + index;
    } else if (set != cells.everyState) {
      column = __builtin_ctz(set);
    }
    segment.columnStarts[size_t(tip) * lanes + pattern] = column * roundUp(segment.states, 4);
  }
  return count;
}

bool indexTips(Segment& segment, const Cells& cells, Allocator allocator) {
  // With `nothing`.
  const size_t tips = segment.tipCount + 1;
  if (!reserve(segment.columnStarts, tips * segment.blocks * LANES * sizeof(uint16_t), allocator) ||
      !reserve(segment.firstAmbiguity, (tips + 1) * sizeof(int), allocator)) {
    return false;
  }
  int* starts = segment.firstAmbiguity;
  int most = 0;
  for (size_t tip = 0; tip < tips; tip++) {
    uint32_t sets[UINT8_MAX + 1];
    int count = indexColumns(segment, cells, tip, sets);
    starts[tip + 1] = starts[tip] + count;
    if (count > most) most = count;
  }
  const int padded = roundUp(segment.states, 4);
  segment.matrixSize = (padded + 1 + most) * padded;
  if (!reserve(segment.ambiguities, starts[tips] * sizeof(uint32_t), allocator)) return false;
  for (size_t tip = 0; tip < tips; tip++) {
    if (starts[tip + 1] > starts[tip]) indexColumns(segment, cells, tip, segment.ambiguities + starts[tip]);
  }
  return true;
}

void writeWeights(Segment& segment, const double* sites) {
  Real* weights = static_cast<Real*>(segment.weights);
  // A pattern without data has probability 1, which adds nothing to a sum of logs.
  const Real ofPadding = segment.conditionedSites > 0 ? 0 : 1;
  for (int pattern = 0; pattern < segment.blocks * LANES; pattern++) {
    weights[pattern] = pattern < segment.patterns ? sites[pattern] : ofPadding;
    if (weights[pattern] != 1) segment.heavyBlocks = pattern / LANES + 1;
  }
}

bool prepare(Segment& segment, const Patterns& patterns, Allocator allocator) {
  const size_t states = segment.states;
  const size_t padded = roundUp(states, 4);
  const size_t categories = segment.categories;
  const size_t speeds = roundUp(categories * (states - 1), 4);
  segment.blocks = roundUp(segment.patterns, LANES) / LANES;
  const size_t blockVectors = segment.blocks * sizeof(Vector);
  const size_t rowBytes = (states + 1) * blockVectors;
  segment.tipBytes = sizeof(Header) + roundUp(rowBytes, CACHE_LINE);
  segment.regionBytes = sizeof(Header) + roundUp(categories * rowBytes, CACHE_LINE);
  const Cells cells{segment, patterns};
  const bool hasRoom = indexTips(segment, cells, allocator) &&
                       reserve(segment.tips, (segment.tipCount + 1) * segment.tipBytes, allocator) &&
                       reserve(segment.commonStates, rowBytes, allocator) &&
                       reserve(segment.weights, blockVectors, allocator) &&
                       reserve(segment.invariants, blockVectors, allocator) &&
                       reserve(segment.siteValues, blockVectors, allocator) &&
                       reserve(segment.categoryValues, (categories + 1) * blockVectors, allocator) &&
                       reserve(segment.speeds, speeds * sizeof(double), allocator) &&
                       reserve(segment.eigenvectors, states * padded * sizeof(double), allocator) &&
                       reserve(segment.frequencies, padded * sizeof(Real), allocator) &&
                       reserve(segment.shares, categories * sizeof(Real), allocator) &&
                       reserve(segment.projections, states * padded * sizeof(Real), allocator) &&
                       reserve(segment.decays, speeds * sizeof(double), allocator) &&
                       reserve(segment.factors, 3 * speeds * sizeof(Real), allocator) &&
                       reserve(segment.exponents, categories * sizeof(Vector), allocator) &&
                       reserve(segment.matrices, 3 * categories * segment.matrixSize * sizeof(Real), allocator);
  if (!hasRoom) return false;
  writeTips(segment, cells);
  writeWeights(segment, patterns.weights);
  return true;
}

void writeInvariants(Segment& segment, Real proportion) {
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  const Vector* row = static_cast<Vector*>(segment.commonStates);
  for (int block = 0; block < segment.blocks; block++, row += segment.states + 1) {
    Vector total = {};
    for (int state = 0; state < segment.states; state++) total += row[state] * frequencies[state];
    static_cast<Vector*>(segment.invariants)[block] = total * proportion;
  }
}

void adoptProcess(Segment& segment, const double* numbers, bool isSymmetric, double invariant) {
  const ProcessNumbers process(numbers, segment.categories, segment.states);
  segment.isSymmetric = isSymmetric;
  segment.terms = isSymmetric ? 1 : segment.states - 1;
  process.writeMatrix(isSymmetric, static_cast<Real*>(segment.frequencies), segment.eigenvectors,
                      static_cast<Real*>(segment.projections));
  for (int category = 0; category < segment.categories; category++) {
    static_cast<Real*>(segment.shares)[category] = process.shares[category];
    for (int term = 0; term < segment.terms; term++) {
      segment.speeds[category * segment.terms + term] = process.rates[category] * process.eigenvalues[term];
    }
  }
  segment.hasInvariants = invariant > 0;
  if (segment.hasInvariants) writeInvariants(segment, invariant);
}

}  // namespace
