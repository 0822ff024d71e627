// The buffers of segments in which each pattern has one rate category, drawn for it.
//
// A row is a vector for each state, and a block has one row. No pattern has categories to bring to one exponent, so none
// keeps its exponent: a buffer's header has the log of all the factors that its rows leave out.
#pragma once
#include "rows.h"

namespace {

struct DrawnRows {
  const Vector* first;
  // In vectors. It is 0 where there are no data, and repeats a row of ones.
  size_t step;
  double logScale;

  INLINE bool isEmpty() const { return step == 0; }
  INLINE const Vector* at(int block) const { return first + block * step; }
};

template <int N>
INLINE DrawnRows drawnRowsOf(const Segment& segment, int buffer) {
  Header* header = headerOf(segment, buffer);
  if (header->isEmpty) return {vectorsOf(headerOf(segment, segment.tipCount)), 0, 0};
  return {vectorsOf(header), size_t(statesOf<N>(segment)), header->logScale};
}

template <int COUNT>
struct Width {
  static constexpr int count = COUNT;
};

// Calls `visit` with each block's index, for two blocks at a time while it can. One block's arithmetic is a long chain,
// which would leave the multipliers waiting.
template <class Visit>
INLINE void inPairsOfBlocks(int blocks, Visit visit) {
  int block = 0;
  for (; block + 2 <= blocks; block += 2) visit(block, Width<2>{});
  if (block < blocks) visit(block, Width<1>{});
}

}  // namespace
