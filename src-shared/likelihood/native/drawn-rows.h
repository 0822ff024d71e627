// Finding a bundle's rows in a buffer.
#pragma once
#include "bundle.h"
#include "rows.h"

namespace {

template <int N>
INLINE int statesOf(const Bundle& bundle) {
  return N ? N : bundle.states;
}

// One twin's.
struct DrawnRows {
  const Vector* first;
  // In vectors. It is 0 where there are no data, and repeats a row of ones.
  size_t step;

  INLINE const Vector* at(int block) const { return first + block * step; }
};

struct Region {
  BundleHeader* header;
  Vector* vectors;

  INLINE Region(const Bundle& bundle, int buffer) {
    char* start = bundle.buffers[buffer] + bundle.offset;
    header = reinterpret_cast<BundleHeader*>(start);
    vectors = reinterpret_cast<Vector*>(start + bundle.headerBytes);
  }

  INLINE bool isEmpty(int twin) const { return header->isEmpty[twin]; }
  INLINE Vector* start(const Twin& twin, int states) const { return vectors + size_t(twin.firstBlock) * states; }

  INLINE DrawnRows rowsOf(const Bundle& bundle, int twin, int states) const {
    if (isEmpty(twin)) return {Region(bundle, bundle.tipCount).vectors, 0};
    return {start(bundle.twins[twin], states), size_t(states)};
  }
};

// What a twin's blocks have besides their rows.
struct Blocks {
  const int count;
  const Bits* const indices;
  const int* const places;
  const Vector* const weights;
  Vector* const values;

  INLINE Blocks(const Bundle& bundle, const Twin& twin)
      : count(twin.blocks),
        indices(reinterpret_cast<Bits*>(bundle.indices) + twin.firstBlock),
        places(bundle.places + twin.firstBlock),
        weights(static_cast<Vector*>(bundle.weights)),
        values(static_cast<Vector*>(bundle.siteValues)) {}

  INLINE Vector weightOf(int block) const { return weights[places[block]]; }
  INLINE Vector& valueOf(int block) const { return values[places[block]]; }
};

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
