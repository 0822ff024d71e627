// The pruning step given drawn categories. No transition matrix would serve a whole vector, so a row is projected on the
// eigenvectors, decayed, and brought back.
#pragma once
#include "drawn-matrix.h"

namespace {

// A step begins from one of these two. Each writes a block's states, and gives the power of two that scales them.

// The product of two buffers. Scaled, its states add up to between 1 and 2.
template <int N>
struct Pair {
  const Vector *a, *b;
  // That the scaled rows leave out, over all sites so far.
  Vector exponents;

  INLINE Vector read(Vector* x, const Blocks& blocks, int block, int states) {
    UNROLLED for (int state = 0; state < states; state++) x[state] = a[block * states + state] * b[block * states + state];
    const Magnitude magnitude = magnitudeOf(sumStates<N>(x, states));
    exponents += magnitude.exponent * blocks.weightOf(block);
    return magnitude.reciprocal;
  }
};

struct LoneBuffer {
  const Vector* rows;

  INLINE Vector read(Vector* x, const Blocks&, int block, int states) const {
    UNROLLED for (int state = 0; state < states; state++) x[state] = rows[block * states + state];
    return splat(1);
  }
};

template <int N, class Tables, class Source>
INLINE void peelDrawnSymmetric(const Blocks& blocks, int states, const Real* decays, Source& source, Vector* out) {
  for (int block = 0; block < blocks.count; block++, out += states) {
    States<N> x;
    const Vector factor = source.read(x, blocks, block, states);
    const Vector decay = Tables::pick(decays, blocks.indices[block]) * factor;
    const Vector gained = decay * sumStates<N>(x, states) * (Real(-1) / states);
    UNROLLED for (int state = 0; state < states; state++) out[state] = (factor + decay) * x[state] + gained;
  }
}

template <int N, class Tables, class Source>
INLINE void peelTwin(const Bundle& bundle, int index, const Decays<Tables>& decays, Source& source, Vector* out) {
  const Twin& twin = bundle.twins[index];
  const Blocks blocks(bundle, twin);
  const int states = statesOf<N>(bundle);
  if (twin.isSymmetric) return peelDrawnSymmetric<N, Tables>(blocks, states, decays.of(index, 0), source, out);
  if constexpr (PEELS_BY_MATRIX<N, Tables>) return peelByMatrix(blocks, Changes<Tables>(twin, index, decays), source, out);
  const int terms = states - 1;
  const int padded = roundUp(states, 4);
  const Real *projections = twin.projections, *eigenvectors = twin.eigenvectors;
  inPairsOfBlocks(blocks.count, [&](int block, auto width) ALWAYS_INLINED {
    constexpr int WIDTH = decltype(width)::count;
    States<N> x[WIDTH], along[WIDTH], change[WIDTH];
    Vector factors[WIDTH];
    UNROLLED for (int side = 0; side < WIDTH; side++) factors[side] = source.read(x[side], blocks, block + side, states);
    multiplyEach<N, WIDTH>(along, terms, projections, padded, x, states);
    UNROLLED for (int term = 0; term < terms; term++) {
      UNROLLED for (int side = 0; side < WIDTH; side++) {
        along[side][term] *= Tables::pick(decays.of(index, term), blocks.indices[block + side]);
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
void peelDrawn(const Bundle& given, int target, int first, int second, double length) {
  // The compiler cannot tell that writing rows leaves the original as it is.
  const Bundle bundle = given;
  const int states = statesOf<N>(bundle);
  const Region a(bundle, first), b(bundle, second), out(bundle, target);
  const auto decays = writeDecays<Tables, 1>(bundle, length);
  Pair<N> pair = {};
  for (int index = 0; index < bundle.twinCount; index++) {
    const Twin& twin = bundle.twins[index];
    const bool lacksFirst = a.isEmpty(index), lacksSecond = b.isEmpty(index);
    out.header->isEmpty[index] = lacksFirst && lacksSecond;
    if (!lacksFirst && !lacksSecond) {
      pair.a = a.start(twin, states);
      pair.b = b.start(twin, states);
      peelTwin<N>(bundle, index, decays, pair, out.start(twin, states));
    } else if (lacksFirst != lacksSecond) {
      LoneBuffer buffer{(lacksFirst ? b : a).start(twin, states)};
      peelTwin<N>(bundle, index, decays, buffer, out.start(twin, states));
    }
  }
  out.header->logScale = a.header->logScale + b.header->logScale + sumLanes(pair.exponents) * LN2;
}

}  // namespace
