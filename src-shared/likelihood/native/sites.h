// From the categories of each pattern to a log-likelihood: bringing them to one exponent, and summing logarithms.
#pragma once
#include "logs.h"
#include "rows.h"

namespace {

// Brings the categories of a block to one exponent.
template <int C>
struct Aligner {
  const int categories;
  const bool isAbsolute;
  const Vector* const weights;
  const Vector* const invariants;
  const Real* const shares;
  // Each category's exponent: in registers where their number is known.
  Vector known[C ? C : 1];
  Vector* const unknown;
  // Of the block that was last aligned: the exponent, and the share of invariant sites relative to it.
  Vector top;
  Vector invariant;
  // Over all blocks so far, and all their sites.
  Vector sumOfTops = {};

  INLINE explicit Aligner(const Segment& segment)
      : categories(categoriesOf<C>(segment)),
        isAbsolute(segment.conditionedSites > 0),
        weights(static_cast<Vector*>(segment.weights)),
        invariants(segment.hasInvariants ? static_cast<Vector*>(segment.invariants) : nullptr),
        shares(static_cast<Real*>(segment.shares)),
        unknown(static_cast<Vector*>(segment.exponents)) {}

  // Takes the largest exponent, among them the 0 of invariant sites. Probabilities that are to be added take 0.
  template <class ExponentOf>
  INLINE void align(int block, ExponentOf exponentOf) {
    Vector* exponents = C ? known : unknown;
    top = exponents[0] = exponentOf(0);
    FOUR_AT_A_TIME for (int category = 1; category < categories; category++) {
      top = larger(top, exponents[category] = exponentOf(category));
    }
    if (isAbsolute) top = Vector{};
    invariant = Vector{};
    if (invariants) {
      const Vector raised = larger(top, Vector{});
      top = invariants[block] > 0 ? raised : top;
      invariant = invariants[block] * powerOfTwo(-raised);
    }
    sumOfTops += top * weights[block];
  }

  // What a category's values are multiplied by, its share included.
  INLINE Vector scale(int category) const {
    return shares[category] * powerOfTwo((C ? known : unknown)[category] - top);
  }

  INLINE double logScale() const { return sumLanes(sumOfTops) * LN2; }
};

INLINE Vector* categoryValuesOf(const Segment& segment, int block) {
  return static_cast<Vector*>(segment.categoryValues) + block * (segment.categories + 1);
}

void readCategoryWeights(const Segment& segment, float* weights) {
  for (int pattern = 0; pattern < segment.patterns; pattern++) {
    const Vector* terms = categoryValuesOf(segment, pattern / LANES);
    for (int term = 0; term <= segment.categories; term++) *weights++ = terms[term][pattern % LANES];
  }
}

INLINE double sumLogs(const Segment& segment) {
  const Vector *values = static_cast<Vector*>(segment.siteValues), *weights = static_cast<Vector*>(segment.weights);
  return sumLogs(values, weights, segment.heavyBlocks, segment.blocks);
}

// Of constant patterns, whose probabilities are in `siteValues`.
INLINE double chanceOfVarying(const Segment& segment) {
  Vector total = {};
  for (int block = 0; block < segment.blocks; block++) {
    total += static_cast<Vector*>(segment.siteValues)[block] * static_cast<Vector*>(segment.weights)[block];
  }
  return 1 - sumLanes(total);
}

// What a segment adds to the log-likelihood, given `siteValues` and the log of the factor left out of them.
INLINE double logLikelihoodOfSites(const Segment& segment, double logScale) {
  if (segment.conditionedSites == 0) return logScale + sumLogs(segment);
  const double varying = chanceOfVarying(segment);
  // Below this, rounding decides the difference. Only a tree of almost no length gets there.
  return varying > 1e-9 ? -segment.conditionedSites * logOf(varying) : IMPOSSIBLE;
}

}  // namespace
