// The pruning step given drawn categories. No transition matrix would serve a whole vector, so a row is projected on the
// eigenvectors, decayed, and brought back.
#pragma once
#include "drawn-decays.h"
#include "drawn-matrix.h"
#include "drawn-rows.h"

namespace {

// A step begins from one of these two. Each writes a block's states, and gives the power of two that scales them.

// The product of two buffers. Scaled, its states add up to between 1 and 2.
template <int N>
struct Pair {
  const Vector *a, *b, *weights;
  // That the scaled rows leave out, over all sites so far.
  Vector exponents = {};

  INLINE Vector read(Vector* x, int block, int states) {
    UNROLLED for (int state = 0; state < states; state++) x[state] = a[block * states + state] * b[block * states + state];
    const Magnitude magnitude = magnitudeOf(sumStates<N>(x, states));
    exponents += magnitude.exponent * weights[block];
    return magnitude.reciprocal;
  }
};

struct LoneBuffer {
  const Vector* rows;

  INLINE Vector read(Vector* x, int block, int states) const {
    UNROLLED for (int state = 0; state < states; state++) x[state] = rows[block * states + state];
    return splat(1);
  }
};

template <int N, class Tables, class Source>
INLINE void peelDrawnSymmetric(const Segment& segment, Vector* out, Source& source, double length) {
  const int states = statesOf<N>(segment);
  const Real* decays = writeDecayTables<Tables, 1>(*segment.drawn, 1, length);
  const Bits* indices = reinterpret_cast<Bits*>(segment.drawn->indices);
  const int blocks = segment.blocks;
  for (int block = 0; block < blocks; block++, out += states) {
    States<N> x;
    const Vector factor = source.read(x, block, states);
    const Vector decay = Tables::pick(decays, indices[block]) * factor;
    const Vector gained = decay * sumStates<N>(x, states) * (Real(-1) / states);
    UNROLLED for (int state = 0; state < states; state++) out[state] = (factor + decay) * x[state] + gained;
  }
}

template <int N, class Tables, class Source>
INLINE void peelDrawnRows(const Segment& segment, Vector* out, Source& source, double length) {
  if (segment.isSymmetric) return peelDrawnSymmetric<N, Tables>(segment, out, source, length);
  if constexpr (PEELS_BY_MATRIX<N, Tables>) return peelByMatrix<Tables>(segment, out, source, length);
  const int states = statesOf<N>(segment);
  const int terms = states - 1;
  const int padded = roundUp(states, 4);
  const Real* decays = writeDecayTables<Tables, 1>(*segment.drawn, terms, length);
  const Bits* indices = reinterpret_cast<Bits*>(segment.drawn->indices);
  const Real* projections = static_cast<Real*>(segment.projections);
  const Real* eigenvectors = segment.drawn->eigenvectors;
  inPairsOfBlocks(segment.blocks, [&](int block, auto width) ALWAYS_INLINED {
    constexpr int WIDTH = decltype(width)::count;
    States<N> x[WIDTH], along[WIDTH], change[WIDTH];
    Vector factors[WIDTH];
    UNROLLED for (int side = 0; side < WIDTH; side++) factors[side] = source.read(x[side], block + side, states);
    multiplyEach<N, WIDTH>(along, terms, projections, padded, x, states);
    UNROLLED for (int term = 0; term < terms; term++) {
      UNROLLED for (int side = 0; side < WIDTH; side++) {
        along[side][term] *= Tables::pick(decays + term * Tables::PLACES, indices[block + side]);
      }
    }
    multiplyEach<N, WIDTH>(change, states, eigenvectors, padded, along, terms);
    UNROLLED for (int state = 0; state < states; state++) {
      UNROLLED for (int side = 0; side < WIDTH; side++) {
        out[(block + side) * states + state] = larger(x[side][state] + change[side][state], Vector{}) * factors[side];
      }
    }
  });
}

template <int N, class Tables>
void peelDrawn(const Segment& segment, int target, int first, int second, double length) {
  const DrawnRows a = drawnRowsOf<N>(segment, first), b = drawnRowsOf<N>(segment, second);
  Header* header = headerOf(segment, target);
  header->isEmpty = a.isEmpty() && b.isEmpty();
  if (header->isEmpty) return;
  header->logScale = a.logScale + b.logScale;
  if (!a.isEmpty() && !b.isEmpty()) {
    Pair<N> pair{a.first, b.first, static_cast<Vector*>(segment.weights)};
    peelDrawnRows<N, Tables>(segment, vectorsOf(header), pair, length);
    header->logScale += sumLanes(pair.exponents) * LN2;
  } else {
    LoneBuffer buffer{a.isEmpty() ? b.first : a.first};
    peelDrawnRows<N, Tables>(segment, vectorsOf(header), buffer, length);
  }
}

}  // namespace
