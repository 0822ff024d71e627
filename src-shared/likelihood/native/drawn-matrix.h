// The pruning step of four states given drawn categories, where a lane can pick from a table as quickly as multiply.
// Each lane then picks its own transition probabilities, which takes half the arithmetic of going by eigenvectors.
#pragma once
#include "drawn-decays.h"
#include "process-numbers.h"

namespace {

// From one state to another.
constexpr int CHANGES = 12;

constexpr int changeOf(int from, int to) { return 3 * from + to - (to > from); }

// For each term, change and category: what the term's decay is multiplied by in the change's probability.
template <class Tables>
void writeChangeFactors(const Twin& twin, const ProcessNumbers& process) {
  for (int term = 0; term < 3; term++) {
    const double* vector = process.eigenvectors + 4 * term;
    for (int from = 0; from < 4; from++) {
      for (int to = 0; to < 4; to++) {
        if (to == from) continue;
        Real* factors = twin.changeFactors + (term * CHANGES + changeOf(from, to)) * Tables::PLACES;
        for (int place = 0; place < Tables::PLACES; place++) factors[place] = vector[from] * vector[to] * twin.frequencies[to];
      }
    }
  }
}

// A table of each change's probability by category.
template <class Tables>
struct Changes {
  static constexpr int VECTORS = CHANGES * Tables::PLACES / LANES;
  Vector tables[VECTORS];

  INLINE Changes(const Twin& twin, int index, const Decays<Tables>& decays) {
    const Vector* factors = reinterpret_cast<Vector*>(twin.changeFactors);
    UNROLLED for (int at = 0; at < VECTORS; at++) {
      Vector total = {};
      UNROLLED for (int term = 0; term < 3; term++) total += factors[term * VECTORS + at] * repeatedFour(decays.of(index, term));
      tables[at] = larger(total, Vector{});
    }
  }

  INLINE Vector chance(int from, int to, Bits indices) const {
    return Tables::pick(reinterpret_cast<const Real*>(tables) + changeOf(from, to) * Tables::PLACES, indices);
  }
};

// A row of probabilities adds up to 1, so only the differences between states need be multiplied.
template <class Tables, class Source>
INLINE void peelByMatrix(const Blocks& blocks, const Changes<Tables>& changes, Source& source, Vector* out) {
  for (int block = 0; block < blocks.count; block++, out += 4) {
    Vector x[4];
    const Vector factor = source.read(x, blocks, block, 4);
    const Bits categories = blocks.indices[block];
    Vector sums[] = {x[0], x[1], x[2], x[3]};
    UNROLLED for (int from = 0; from < 4; from++) {
      UNROLLED for (int to = from + 1; to < 4; to++) {
        const Vector difference = x[to] - x[from];
        sums[from] += difference * changes.chance(from, to, categories);
        sums[to] -= difference * changes.chance(to, from, categories);
      }
    }
    UNROLLED for (int state = 0; state < 4; state++) out[state] = sums[state] * factor;
  }
}

template <int N, class Tables>
constexpr bool PEELS_BY_MATRIX = N == 4 && Tables::PICKS_QUICKLY;

}  // namespace
