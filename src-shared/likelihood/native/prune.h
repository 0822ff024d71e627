// The log-likelihood of a whole tree.
#pragma once
#include "cherry.h"
#include "node.h"
#include "prepare.h"
#include "repeats.h"

namespace {

// A stretch of blocks goes through the whole tree before the next, so that its buffers stay in the first-level cache.
constexpr int STRETCH_VECTORS = 240;

INLINE int stretchBlocks(const Segment& segment) {
  const int blocks = STRETCH_VECTORS / (segment.categories * (segment.states + 1));
  return blocks > 4 ? blocks : 4;
}

// With many states, arithmetic takes longer than the next cache does.
INLINE bool prunesInStretches(const Segment& segment) {
  return segment.states <= 4 && segment.blocks > 2 * stretchBlocks(segment);
}

size_t transitionBytesOf(const Segment& segment) {
  if (!prunesInStretches(segment)) return 0;
  const size_t matrices = segment.categories * segment.matrixSize * sizeof(Real);
  // A cherry's table takes the place of its three branches.
  const size_t third = roundUp(cherryTableBytes(segment) / 3 + 1, CACHE_LINE);
  return matrices > third ? matrices : third;
}

bool reserveClasses(Segment& segment, Allocator allocator) {
  if (!findsRepeats(segment)) return true;
  if (!reserve(segment.classes, sizeof(Classes), allocator)) return false;
  Classes& classes = *segment.classes;
  const size_t lanes = classes.patterns = segment.blocks * LANES;
  // Enough for any tree in which every inner node has two children or more.
  const size_t slots = classes.slotCount = segment.tipCount + 3;
  if (!reserve(classes.tipIsEmpty, segment.tipCount + 1, allocator)) return false;
  for (int tip = 0; tip <= segment.tipCount; tip++) classes.tipIsEmpty[tip] = headerOf(segment, tip)->isEmpty;
  return reserve(classes.clades, slots * sizeof(CladeClasses), allocator) &&
         reserve(classes.labels, slots * lanes * sizeof(uint16_t), allocator) &&
         reserve(classes.pairs, slots * lanes * sizeof(uint32_t), allocator) &&
         reserve(classes.atRoot, 3 * lanes * sizeof(uint16_t), allocator);
}

bool prepareForPruning(Segment& segment, const Patterns& patterns, Allocator allocator) {
  if (!prepare(segment, patterns, allocator)) return false;
  segment.transitionBytes = transitionBytesOf(segment);
  return reserveClasses(segment, allocator);
}

template <int N, int C>
void followPlan(const Segment& segment, const Plan& plan, Stretch stretch) {
  const int nothing = segment.tipCount;
  char* matrices = segment.transitionBytes ? plan.transitions : static_cast<char*>(segment.matrices);
  auto peel = [&](int target, int first, int second, double length) {
    peelStretch<N, C>(segment, target, first, second, length, reinterpret_cast<Real*>(matrices), stretch);
    matrices += segment.transitionBytes;
    return target;
  };
  for (int step = 0; step < plan.count; step++) {
    const int32_t* buffers = plan.buffers + 3 * step;
    const double* lengths = plan.lengths + 3 * step;
    int first = buffers[1];
    int second = buffers[2];
    if (first < nothing && second == nothing) {
      peel(buffers[0], first, nothing, lengths[1] + lengths[0]);
      continue;
    }
    if constexpr (N == 4) {
      if (first < nothing && second < nothing && segment.transitionBytes && tabulatesCherry(segment, first, second)) {
        peelCherry<C>(segment, buffers, lengths, reinterpret_cast<Four*>(matrices), stretch);
        matrices += 3 * segment.transitionBytes;
        continue;
      }
    }
    if (first < nothing) first = peel(plan.spares[0], first, nothing, lengths[1]);
    if (second < nothing) second = peel(plan.spares[1], second, nothing, lengths[2]);
    peel(buffers[0], first, second, lengths[0]);
  }
}

template <int N, int C>
double prune(const Segment& segment, const Plan& plan) {
  if (segment.classes && plan.slotCount <= segment.classes->slotCount) return pruneClasses(segment, plan);
  const int most = prunesInStretches(segment) ? stretchBlocks(segment) : segment.blocks;
  double logScale = 0;
  for (int firstBlock = 0; firstBlock < segment.blocks; firstBlock += most) {
    const int left = segment.blocks - firstBlock;
    const Stretch stretch{firstBlock, left < most ? left : most};
    followPlan<N, C>(segment, plan, stretch);
    logScale += writeNodeValues<N, C>(segment, plan.root[0], plan.root[1], plan.root[2], stretch);
  }
  return logLikelihoodOfSites(segment, logScale);
}

}  // namespace
