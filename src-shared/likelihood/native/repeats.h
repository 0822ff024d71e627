// The log-likelihood of a whole tree of four states and four categories, computing each class of patterns once.
#pragma once
#include "classes.h"
#include "fours.h"
#include "sites.h"

namespace {

INLINE bool findsRepeats(const Segment& segment) {
  return LANES >= 4 && segment.states == 4 && segment.categories == 4 && segment.patterns <= MOST_CLASSED_PATTERNS;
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
  if (segment.classes->topology != plan.topology) findClasses(segment, plan);
  (segment.followWideClassSteps ? segment.followWideClassSteps : followClassSteps)(segment, plan);
  const Transitions transitions(segment);
  TipEntries tip;
  auto atRoot = [&](int side) { return tip.of(segment, transitions, plan.root[side], 0); };
  return logLikelihoodOfSites(segment, writeRootValues(segment, {atRoot(0), atRoot(1), atRoot(2)}));
}

}  // namespace
