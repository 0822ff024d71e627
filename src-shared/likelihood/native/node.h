// The log-likelihood of up to three buffers that meet at a node.
#pragma once
#include "sites.h"

namespace {

// Writes a stretch of `siteValues`, and gives the log of the factor left out of them.
template <int N, int C>
double writeNodeValues(const Segment& segment, int first, int second, int third, Stretch stretch) {
  const int states = statesOf<N>(segment);
  const Rows a = stretch.rowsOf(segment, first);
  const Rows b = stretch.rowsOf(segment, second);
  const Rows c = stretch.rowsOf(segment, third);
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  Vector* values = static_cast<Vector*>(segment.siteValues) + stretch.firstBlock;
  Aligner<C> aligner(segment);
  for (int block = 0; block < stretch.blocks; block++) {
    aligner.align(stretch.firstBlock + block, [&](int category) {
      return a.at(block, category)[states] + b.at(block, category)[states] + c.at(block, category)[states];
    });
    Vector* terms = categoryValuesOf(segment, stretch.firstBlock + block);
    Vector value = aligner.invariant;
    if constexpr (C != 1) terms[aligner.categories] = value;
    FOUR_AT_A_TIME for (int category = 0; category < aligner.categories; category++) {
      const Vector *x = a.at(block, category), *y = b.at(block, category), *z = c.at(block, category);
      fetchAhead(x, states);
      fetchAhead(y, states);
      fetchAhead(z, states);
      Vector total = x[0] * y[0] * (z[0] * frequencies[0]);
      UNROLLED for (int state = 1; state < states; state++) total += x[state] * y[state] * (z[state] * frequencies[state]);
      total *= aligner.scale(category);
      if constexpr (C != 1) terms[category] = total;
      value += total;
    }
    values[block] = value;
  }
  return aligner.logScale();
}

template <int N, int C>
double nodeLogLikelihood(const Segment& segment, int first, int second, int third) {
  return logLikelihoodOfSites(segment, writeNodeValues<N, C>(segment, first, second, third, {0, segment.blocks}));
}

}  // namespace
