// The pruning step: multiply two buffers that meet at a node, and propagate the product along a branch.
#pragma once
#include "transitions.h"

namespace {

template <int N, bool isPair>
INLINE void peelSymmetricRow(Vector* out, const Vector* a, const Vector* b, const Real* matrix, int states) {
  States<N> x;
  const Product<N, isPair> product(x, a, b, states);
  const Vector kept = matrix[0] * product.factor;
  const Vector gained = matrix[1] * product.total * product.factor;
  UNROLLED for (int state = 0; state < states; state++) out[state] = kept * x[state] + gained;
  out[states] = product.exponent;
}

// Of up to four states. A row of the matrix adds up to 1, so its diagonal is not needed.
template <int N, bool isPair>
INLINE void peelSmallRow(Vector* out, const Vector* a, const Vector* b, const Real* matrix) {
  States<N> x;
  const Product<N, isPair> product(x, a, b, N);
  product.scale(x, N);
  UNROLLED for (int from = 0; from < N; from++) {
    Vector sum = x[from];
    UNROLLED for (int to = 0; to < N; to++) {
      if (to < from) sum += matrix[4 * to + from] * (x[to] - x[from]);
      if (to > from) sum -= matrix[4 * to + from] * (x[from] - x[to]);
    }
    out[from] = sum;
  }
  out[N] = product.exponent;
}

template <int N, int C, bool isPair, bool isSymmetric>
void peelRows(const Segment& segment, Vector* out, Rows a, Rows b, const Real* matrices, int blocks) {
  const int states = statesOf<N>(segment);
  const int categories = categoriesOf<C>(segment);
  const size_t matrixSize = segment.matrixSize;
  for (; blocks > 0; blocks--, a.first += a.blockStep, b.first += b.blockStep) {
    for (int category = 0; category < categories; category++, out += states + 1) {
      const Real* matrix = matrices + category * matrixSize;
      if constexpr (isSymmetric) peelSymmetricRow<N, isPair>(out, a.at(0, category), b.at(0, category), matrix, states);
      else peelSmallRow<N, isPair>(out, a.at(0, category), b.at(0, category), matrix);
    }
  }
}

// Of any number of states, for one block or two.
template <int N, bool isPair, int WIDTH>
INLINE void peelLargeBlocks(const Segment& segment, Vector* out, Rows a, Rows b, const Real* matrices, int block) {
  const int states = statesOf<N>(segment);
  for (int category = 0; category < segment.categories; category++) {
    States<N> x[WIDTH];
    Vector* rows[WIDTH];
    UNROLLED for (int side = 0; side < WIDTH; side++) {
      const Product<N, isPair> product(x[side], a.at(block + side, category), b.at(block + side, category), states);
      product.scale(x[side], states);
      rows[side] = out + ((block + side) * segment.categories + category) * (states + 1);
      rows[side][states] = product.exponent;
    }
    multiply<N>(rows, states, matrices + category * segment.matrixSize, roundUp(states, 4), x, states);
  }
}

template <int N, int C, bool isPair>
INLINE void peelBlocks(const Segment& segment, Vector* out, Rows a, Rows b, const Real* matrices, int blocks) {
  if (segment.isSymmetric) {
    peelRows<N, C, isPair, true>(segment, out, a, b, matrices, blocks);
  } else if constexpr (N > 0 && N <= 4) {
    peelRows<N, C, isPair, false>(segment, out, a, b, matrices, blocks);
  } else {
    for (int block = 0; block + 1 < blocks; block += 2) peelLargeBlocks<N, isPair, 2>(segment, out, a, b, matrices, block);
    if (blocks % 2) peelLargeBlocks<N, isPair, 1>(segment, out, a, b, matrices, blocks - 1);
  }
}

// Peeling a tip needs no arithmetic: each pattern looks up the column for its set of states.
template <int N>
void lookUpTip(const Segment& segment, Vector* out, int tip, const Real* matrices, int firstBlock, int blocks) {
  const uint16_t* columnStarts = columnStartsOf(segment, tip, firstBlock);
  const size_t matrixSize = segment.matrixSize;
  const Real* end = matrices + segment.categories * matrixSize;
  for (; blocks > 0; blocks--, columnStarts += LANES) {
    size_t starts[LANES];
    UNROLLED for (int lane = 0; lane < LANES; lane++) starts[lane] = columnStarts[lane];
    for (const Real* matrix = matrices; matrix < end; matrix += matrixSize, out += N + 1) {
      UNROLLED for (int state = 0; state < N; state += 4) gatherFour(out + state, matrix + state, starts);
      out[N] = Vector{};
    }
  }
}

// The first stretch writes the matrices, and later ones find them there.
template <int N, int C>
void peelStretch(const Segment& segment, int target, int first, int second, double length, Real* matrices,
                 Stretch stretch) {
  if (headerOf(segment, first)->isEmpty) {
    const int empty = first;
    first = second;
    second = empty;
  }
  const Rows a = stretch.rowsOf(segment, first);
  const Rows b = stretch.rowsOf(segment, second);
  Header* header = headerOf(segment, target);
  header->isEmpty = a.isEmpty();
  if (a.isEmpty()) return;
  Vector* out = vectorsOf(header);
  if (stretch.firstBlock == 0) writeTransitions<N>(segment, length, matrices);
  if (!b.isEmpty()) {
    peelBlocks<N, C, true>(segment, out, a, b, matrices, stretch.blocks);
  } else if (first < segment.tipCount && looksTipsUp<N>(segment)) {
    if (stretch.firstBlock == 0) addTipColumns<N>(segment, first, matrices);
    lookUpTip<N>(segment, out, first, matrices, stretch.firstBlock, stretch.blocks);
  } else {
    peelBlocks<N, C, false>(segment, out, a, b, matrices, stretch.blocks);
  }
}

template <int N, int C>
void peel(const Segment& segment, int target, int first, int second, double length) {
  peelStretch<N, C>(segment, target, first, second, length, static_cast<Real*>(segment.matrices), {0, segment.blocks});
}

}  // namespace
