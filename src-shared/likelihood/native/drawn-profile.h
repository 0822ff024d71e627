// Log-likelihoods given drawn categories: at a node, and along a branch. `profile.h` says what a profile is.
#pragma once
#include "drawn-decays.h"
#include "drawn-rows.h"
#include "sites.h"

namespace {

template <int N>
double drawnNodeLogLikelihood(const Segment& segment, int first, int second, int third) {
  const int states = statesOf<N>(segment);
  const DrawnRows a = drawnRowsOf<N>(segment, first), b = drawnRowsOf<N>(segment, second);
  const DrawnRows c = drawnRowsOf<N>(segment, third);
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  Vector* values = static_cast<Vector*>(segment.siteValues);
  const int blocks = segment.blocks;
  for (int block = 0; block < blocks; block++) {
    const Vector *x = a.at(block), *y = b.at(block), *z = c.at(block);
    Vector total = x[0] * y[0] * (z[0] * frequencies[0]);
    UNROLLED for (int state = 1; state < states; state++) total += x[state] * y[state] * (z[state] * frequencies[state]);
    values[block] = total;
  }
  return a.logScale + b.logScale + c.logScale + sumLogs(segment);
}

// `a` and `b` meet at the near end.
template <int N, bool isSymmetric>
void writeDrawnProfile(const Segment& segment, Vector* out, DrawnRows a, DrawnRows b, DrawnRows c, DrawnRows d) {
  const int states = statesOf<N>(segment);
  const int terms = isSymmetric ? 1 : states - 1;
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  const Real* projections = static_cast<Real*>(segment.projections);
  const int blocks = segment.blocks;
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
    if constexpr (isSymmetric) {
      out[1] = together - (sumStates<N>(u, states) * frequencies[0]) * (sumStates<N>(v, states) * frequencies[0]);
    } else {
      multiplyEach<N, 2>(along, terms, projections, roundUp(states, 4), ends, states);
      UNROLLED for (int term = 0; term < terms; term++) out[1 + term] = along[0][term] * along[1][term];
    }
  }
}

template <int N>
void loadDrawnBranch(const Segment& segment, int profile, int first, int second, int third, int fourth) {
  const DrawnRows a = drawnRowsOf<N>(segment, first), b = drawnRowsOf<N>(segment, second);
  const DrawnRows c = drawnRowsOf<N>(segment, third), d = drawnRowsOf<N>(segment, fourth);
  Header* header = headerOf(segment, profile);
  const bool nearIsEmpty = a.isEmpty() && b.isEmpty();
  header->isEmpty = nearIsEmpty || (c.isEmpty() && d.isEmpty());
  if (header->isEmpty) {
    const int nothing = segment.tipCount;
    header->logScale = nearIsEmpty ? drawnNodeLogLikelihood<N>(segment, third, fourth, nothing)
                                   : drawnNodeLogLikelihood<N>(segment, first, second, nothing);
    return;
  }
  header->logScale = (a.logScale + b.logScale) + (c.logScale + d.logScale);
  const auto write = segment.isSymmetric ? writeDrawnProfile<N, true> : writeDrawnProfile<N, false>;
  write(segment, vectorsOf(header), a, b, c, d);
}

// Writes `siteValues` from a profile. `orders` is 1 for the values alone, and 3 for two derivatives as well.
template <int N, class Tables, int orders, bool isSymmetric>
void evaluateDrawn(const Segment& segment, const Vector* row, double length, Derivatives* derivatives) {
  const int terms = isSymmetric ? 1 : statesOf<N>(segment) - 1;
  const Real* tables = writeDecayTables<Tables, orders>(*segment.drawn, terms, length);
  const Bits* indices = reinterpret_cast<Bits*>(segment.drawn->indices);
  const Vector* weights = static_cast<Vector*>(segment.weights);
  Vector* values = static_cast<Vector*>(segment.siteValues);
  Vector slopes = {}, curvatures = {};
  const int blocks = segment.blocks;
  for (int block = 0; block < blocks; block++, row += 1 + terms) {
    Vector sums[orders] = {};
    UNROLLED for (int term = 0; term < terms; term++) {
      UNROLLED for (int order = 0; order < orders; order++) {
        const Real* table = tables + order * tablesSize<Tables>(terms) + term * Tables::PLACES;
        sums[order] += row[1 + term] * Tables::pick(table, indices[block]);
      }
    }
    const Vector value = values[block] = row[0] + sums[0];
    if constexpr (orders > 1) {
      const Vector inverse = 1 / value;
      const Vector slope = sums[1] * inverse;
      slopes += weights[block] * slope;
      curvatures += weights[block] * (sums[2] * inverse - slope * slope);
    }
  }
  if constexpr (orders > 1) {
    derivatives->slope += sumLanes(slopes);
    derivatives->curvature += sumLanes(curvatures);
  }
}

template <int N, class Tables>
double drawnBranchLogLikelihood(const Segment& segment, int profile, double length, Derivatives* derivatives) {
  Header* header = headerOf(segment, profile);
  if (header->isEmpty) return header->logScale;
  const auto plain = segment.isSymmetric ? evaluateDrawn<N, Tables, 1, true> : evaluateDrawn<N, Tables, 1, false>;
  const auto differentiating =
      segment.isSymmetric ? evaluateDrawn<N, Tables, 3, true> : evaluateDrawn<N, Tables, 3, false>;
  (derivatives ? differentiating : plain)(segment, vectorsOf(header), length, derivatives);
  return header->logScale + sumLogs(segment);
}

}  // namespace
