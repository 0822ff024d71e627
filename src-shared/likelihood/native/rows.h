// Finding a buffer's rows.
// Here and elsewhere, N is the number of states and C that of categories, or 0 where it is not known when compiling.
#pragma once
#include "segment.h"
#include "vector.h"

namespace {

template <int N>
INLINE int statesOf(const Segment& segment) {
  return N ? N : segment.states;
}

template <int C>
INLINE int categoriesOf(const Segment& segment) {
  return C ? C : segment.categories;
}

template <class Item>
bool reserve(Item*& items, size_t bytes, Allocator allocator) {
  items = static_cast<Item*>(allocator.allocate(allocator.context, bytes));
  return items;
}

// Room for a vector of each state.
template <int N>
using States = Vector[N ? roundUp(N, 4) : MOST_STATES];

INLINE Header* headerOf(const Segment& segment, int buffer) {
  if (buffer <= segment.tipCount) return reinterpret_cast<Header*>(segment.tips + buffer * segment.tipBytes);
  return reinterpret_cast<Header*>(segment.buffers[buffer - segment.tipCount - 1] + segment.offset);
}

INLINE Vector* vectorsOf(Header* header) { return reinterpret_cast<Vector*>(header + 1); }

INLINE const uint16_t* columnStartsOf(const Segment& segment, int tip, int block) {
  return segment.columnStarts + (size_t(tip) * segment.blocks + block) * LANES;
}

// Asks for what lies some way beyond a row. Reading a block's exponents before its states misleads the processor's own
// guesses.
INLINE void fetchAhead(const Vector* row, int states) {
  constexpr size_t DISTANCE = 2048;
  const char* start = reinterpret_cast<const char*>(row) + DISTANCE;
  UNROLLED for (size_t at = 0; at < (states + 1) * sizeof(Vector); at += CACHE_LINE) __builtin_prefetch(start + at);
}

// A buffer as it is read, from some block on. Steps count vectors; a step of 0 repeats a row.
struct Rows {
  const Vector* first;
  size_t blockStep;
  size_t categoryStep;

  INLINE bool isEmpty() const { return blockStep == 0; }
  INLINE const Vector* at(int block, int category) const { return first + block * blockStep + category * categoryStep; }
};

INLINE Rows rowsOf(const Segment& segment, int buffer) {
  Header* header = headerOf(segment, buffer);
  const size_t row = segment.states + 1;
  if (header->isEmpty) return {vectorsOf(headerOf(segment, segment.tipCount)), 0, 0};
  if (buffer < segment.tipCount) return {vectorsOf(header), row, 0};
  return {vectorsOf(header), row * segment.categories, row};
}

// The blocks that an operation covers. Tips hold all blocks; other buffers hold these at their start.
struct Stretch {
  int firstBlock;
  int blocks;

  INLINE Rows rowsOf(const Segment& segment, int buffer) const {
    Rows rows = ::rowsOf(segment, buffer);
    if (buffer < segment.tipCount) rows.first += firstBlock * rows.blockStep;
    return rows;
  }
};

template <int N>
INLINE Vector sumStates(const Vector* x, int states) {
  if constexpr (N == 4) return (x[0] + x[1]) + (x[2] + x[3]);
  Vector even = x[0], odd = x[1];
  UNROLLED for (int state = 2; state < states; state++) (state % 2 ? odd : even) += x[state];
  return even + odd;
}

// The states of two rows multiplied, or of one alone. A product is to be scaled by a power of two, which is exact, so
// that its states add up to between 1 and 2. One row alone needs no scaling.
template <int N, bool isPair>
struct Product {
  Vector total;
  Vector factor;
  Vector exponent;

  INLINE Product(Vector* x, const Vector* a, const Vector* b, int states) {
    UNROLLED for (int state = 0; state < states; state++) x[state] = isPair ? a[state] * b[state] : a[state];
    total = sumStates<N>(x, states);
    const Magnitude magnitude = magnitudeOf(total);
    factor = isPair ? magnitude.reciprocal : splat(1);
    exponent = isPair ? a[states] + b[states] + magnitude.exponent : a[states];
  }

  INLINE void scale(Vector* x, int states) const {
    UNROLLED for (int state = 0; state < states; state++) x[state] *= factor;
  }
};

// out = matrix × in, for one or two inputs, which then share each entry's load. The matrix is stored by columns,
// `columnStep` apart.
template <int N, int WIDTH>
INLINE void multiply(Vector* const (&out)[WIDTH], int outputs, const Real* matrix, int columnStep,
                     const States<N>* in, int inputs) {
  // Enough sums at a time to keep the multipliers busy.
  constexpr int TILE = N == 20 ? 10 / WIDTH : 4;
  for (int row = 0; row < outputs; row += TILE) {
    Vector sums[WIDTH][TILE] = {};
    const Real* entries = matrix + row;
    FOUR_AT_A_TIME for (int column = 0; column < inputs; column++, entries += columnStep) {
      UNROLLED for (int each = 0; each < TILE; each++) {
        UNROLLED for (int side = 0; side < WIDTH; side++) sums[side][each] += entries[each] * in[side][column];
      }
    }
    UNROLLED for (int each = 0; each < TILE; each++) {
      UNROLLED for (int side = 0; side < WIDTH; side++) {
        if (row + each < outputs) out[side][row + each] = sums[side][each];
      }
    }
  }
}

// The same, where the outputs lie side by side as the inputs do.
template <int N, int WIDTH>
INLINE void multiplyEach(States<N>* out, int outputs, const Real* matrix, int columnStep, const States<N>* in,
                         int inputs) {
  if constexpr (WIDTH == 1) multiply<N>({out[0]}, outputs, matrix, columnStep, in, inputs);
  else multiply<N>({out[0], out[1]}, outputs, matrix, columnStep, in, inputs);
}

}  // namespace
