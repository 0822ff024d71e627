// Log-likelihoods given drawn categories: at a node, and along a branch. `profile.h` says what a profile is.
#pragma once
#include "drawn-decays.h"
#include "logs.h"

namespace {

INLINE double sumLogs(const Bundle& bundle) {
  const Vector *values = static_cast<Vector*>(bundle.siteValues), *weights = static_cast<Vector*>(bundle.weights);
  return sumLogs(values, weights, bundle.heavyBlocks, bundle.blocks);
}

template <int N>
double drawnNodeLogLikelihood(const Bundle& bundle, int first, int second, int third) {
  const int states = statesOf<N>(bundle);
  const Region regions[] = {{bundle, first}, {bundle, second}, {bundle, third}};
  for (int index = 0; index < bundle.twinCount; index++) {
    const auto rowsAt = [&](int side) { return regions[side].rowsOf(bundle, index, states); };
    const DrawnRows a = rowsAt(0), b = rowsAt(1), c = rowsAt(2);
    const Blocks blocks(bundle, bundle.twins[index]);
    const Real* frequencies = bundle.twins[index].frequencies;
    for (int block = 0; block < blocks.count; block++) {
      const Vector *x = a.at(block), *y = b.at(block), *z = c.at(block);
      Vector total = x[0] * y[0] * (z[0] * frequencies[0]);
      UNROLLED for (int state = 1; state < states; state++) total += x[state] * y[state] * (z[state] * frequencies[state]);
      blocks.valueOf(block) = total;
    }
  }
  return regions[0].header->logScale + regions[1].header->logScale + regions[2].header->logScale + sumLogs(bundle);
}

// What a twin's profile has after each block's value at a length of 0. There is nothing where the length does not matter.
enum class Terms { NONE, ONE, ALL };

template <Terms kind>
constexpr int termCount(int states) {
  return kind == Terms::ALL ? states - 1 : kind == Terms::ONE;
}

// The first two buffers meet at the near end.
template <int N, Terms kind>
INLINE void writeDrawnProfile(const Twin& twin, int states, const DrawnRows (&rows)[4], Vector* out) {
  const auto [a, b, c, d] = rows;
  const int terms = termCount<kind>(states);
  const Real *frequencies = twin.frequencies, *projections = twin.projections;
  const int blocks = twin.blocks;
  for (int block = 0; block < blocks; block++, out += 1 + terms) {
    States<N> ends[2], along[2];
    auto& [u, v] = ends;
    Vector together = {};
    UNROLLED for (int state = 0; state < states; state++) {
      u[state] = a.at(block)[state] * b.at(block)[state];
      v[state] = c.at(block)[state] * d.at(block)[state];
      together += u[state] * v[state] * frequencies[state];
    }
    out[0] = together;
    if constexpr (kind == Terms::ONE) {
      out[1] = together - (sumStates<N>(u, states) * frequencies[0]) * (sumStates<N>(v, states) * frequencies[0]);
    } else if constexpr (kind == Terms::ALL) {
      multiplyEach<N, 2>(along, terms, projections, roundUp(states, 4), ends, states);
      UNROLLED for (int term = 0; term < terms; term++) out[1 + term] = along[0][term] * along[1][term];
    }
  }
}

template <int N>
void loadDrawnBranch(const Bundle& bundle, int profile, int first, int second, int third, int fourth) {
  const int states = statesOf<N>(bundle);
  const Region a(bundle, first), b(bundle, second), c(bundle, third), d(bundle, fourth), out(bundle, profile);
  for (int index = 0; index < bundle.twinCount; index++) {
    const Twin& twin = bundle.twins[index];
    const auto rowsIn = [&](const Region& region) { return region.rowsOf(bundle, index, states); };
    const DrawnRows rows[] = {rowsIn(a), rowsIn(b), rowsIn(c), rowsIn(d)};
    const bool lacksAnEnd = (a.isEmpty(index) && b.isEmpty(index)) || (c.isEmpty(index) && d.isEmpty(index));
    out.header->isEmpty[index] = lacksAnEnd;
    if (lacksAnEnd) writeDrawnProfile<N, Terms::NONE>(twin, states, rows, out.start(twin, states));
    else if (twin.isSymmetric) writeDrawnProfile<N, Terms::ONE>(twin, states, rows, out.start(twin, states));
    else writeDrawnProfile<N, Terms::ALL>(twin, states, rows, out.start(twin, states));
  }
  out.header->logScale = (a.header->logScale + b.header->logScale) + (c.header->logScale + d.header->logScale);
}

// Writes `siteValues` from a profile. `orders` is 1 for the values alone, and 3 for two derivatives as well.
template <class Tables, int orders>
struct ProfileReader {
  const Decays<Tables> decays;
  Vector slopes = {}, curvatures = {};

  template <Terms kind>
  INLINE void read(const Blocks& blocks, int twin, int states, const Vector* row) {
    const int terms = termCount<kind>(states);
    for (int block = 0; block < blocks.count; block++, row += 1 + terms) {
      Vector sums[orders] = {};
      UNROLLED for (int term = 0; term < terms; term++) {
        UNROLLED for (int order = 0; order < orders; order++) {
          sums[order] += row[1 + term] * Tables::pick(decays.of(twin, term, order), blocks.indices[block]);
        }
      }
      const Vector value = row[0] + sums[0];
      if constexpr (orders > 1 && kind != Terms::NONE) {
        const Vector inverse = 1 / value;
        const Vector slope = sums[1] * inverse;
        slopes += blocks.weightOf(block) * slope;
        curvatures += blocks.weightOf(block) * (sums[2] * inverse - slope * slope);
      }
      blocks.valueOf(block) = value;
    }
  }
};

template <int N, class Tables, int orders>
Derivatives evaluateDrawn(const Bundle& bundle, const Region profile, double length) {
  const int states = statesOf<N>(bundle);
  ProfileReader<Tables, orders> reader{writeDecays<Tables, orders>(bundle, length)};
  for (int index = 0; index < bundle.twinCount; index++) {
    const Twin& twin = bundle.twins[index];
    const Blocks blocks(bundle, twin);
    const Vector* rows = profile.start(twin, states);
    if (profile.isEmpty(index)) reader.template read<Terms::NONE>(blocks, index, states, rows);
    else if (twin.isSymmetric) reader.template read<Terms::ONE>(blocks, index, states, rows);
    else reader.template read<Terms::ALL>(blocks, index, states, rows);
  }
  return {sumLanes(reader.slopes), sumLanes(reader.curvatures)};
}

template <int N, class Tables>
double drawnBranchLogLikelihood(const Bundle& bundle, int profile, double length, Derivatives* derivatives) {
  const Region region(bundle, profile);
  if (derivatives) {
    const auto [slope, curvature] = evaluateDrawn<N, Tables, 3>(bundle, region, length);
    derivatives->slope += slope;
    derivatives->curvature += curvature;
  } else {
    evaluateDrawn<N, Tables, 1>(bundle, region, length);
  }
  return region.header->logScale + sumLogs(bundle);
}

}  // namespace
