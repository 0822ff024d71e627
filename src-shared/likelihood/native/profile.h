// A branch's profile: the likelihood as a function of that branch's length, all else being held.
//
// For each pattern it is  base + Σ coefficient · (exp(eigenvalue · rate · length) − 1)  over categories and
// eigenvalues. Once these are loaded, trying a length costs a fraction of a pruning step, derivatives included.
// A profile lies in a buffer, which is always the larger. It holds for each block its base and its coefficients.
#pragma once
#include "node.h"

namespace {

// Writes the coefficients and gives the log of the factor left out. `a` and `b` meet at the near end.
template <int N, int C, bool isSymmetric>
double writeProfile(const Segment& segment, Vector* out, Rows a, Rows b, Rows c, Rows d) {
  const int states = statesOf<N>(segment);
  const int terms = isSymmetric ? 1 : states - 1;
  const int padded = roundUp(states, 4);
  const int blocks = segment.blocks;
  const Real* frequencies = static_cast<Real*>(segment.frequencies);
  const Real* projections = static_cast<Real*>(segment.projections);
  // What a tip projects is the same in all categories. With few states, keeping it costs more than it saves.
  const bool keepsNear = (N == 0 || N > 4) && a.categoryStep == 0 && b.categoryStep == 0;
  Aligner<C> aligner(segment);
  States<N> near = {}, far;
  for (int block = 0; block < blocks; block++) {
    aligner.align(block, [&](int category) {
      return (a.at(block, category)[states] + b.at(block, category)[states]) +
             (c.at(block, category)[states] + d.at(block, category)[states]);
    });
    Vector base = aligner.invariant;
    Vector* coefficients = out + 1;
    for (int category = 0; category < aligner.categories; category++, coefficients += terms) {
      States<N> ends[2];
      auto& [u, v] = ends;
      fetchAhead(a.at(block, category), states);
      fetchAhead(b.at(block, category), states);
      fetchAhead(c.at(block, category), states);
      fetchAhead(d.at(block, category), states);
      UNROLLED for (int state = 0; state < states; state++) {
        u[state] = a.at(block, category)[state] * b.at(block, category)[state];
        v[state] = c.at(block, category)[state] * d.at(block, category)[state];
      }
      if constexpr (isSymmetric) {
        Vector together = u[0] * v[0], nearTotal = u[0], farTotal = v[0];
        UNROLLED for (int state = 1; state < states; state++) {
          together += u[state] * v[state];
          nearTotal += u[state];
          farTotal += v[state];
        }
        const Vector scale = aligner.scale(category) * frequencies[0];
        base += together * scale;
        coefficients[0] = (together - nearTotal * frequencies[0] * farTotal) * scale;
      } else {
        Vector together = u[0] * v[0] * frequencies[0];
        UNROLLED for (int state = 1; state < states; state++) together += u[state] * v[state] * frequencies[state];
        if (category > 0 && keepsNear) multiply<N>({far}, terms, projections, padded, &v, states);
        else multiply<N>({near, far}, terms, projections, padded, ends, states);
        const Vector scale = aligner.scale(category);
        base += together * scale;
        UNROLLED for (int term = 0; term < terms; term++) coefficients[term] = near[term] * far[term] * scale;
      }
    }
    *out = base;
    out = coefficients;
  }
  return aligner.logScale();
}

template <int N, int C>
void loadBranch(const Segment& segment, int profile, int first, int second, int third, int fourth) {
  const Rows a = rowsOf(segment, first), b = rowsOf(segment, second);
  const Rows c = rowsOf(segment, third), d = rowsOf(segment, fourth);
  Header* header = headerOf(segment, profile);
  const bool nearIsEmpty = a.isEmpty() && b.isEmpty();
  header->isEmpty = nearIsEmpty || (c.isEmpty() && d.isEmpty());
  if (header->isEmpty) {
    header->logScale = nodeLogLikelihood<N, C>(segment, nearIsEmpty ? third : first, nearIsEmpty ? fourth : second,
                                            segment.tipCount);
    return;
  }
  const auto write = segment.isSymmetric ? writeProfile<N, C, true> : writeProfile<N, C, false>;
  Vector* out = vectorsOf(header);
  header->logScale = third < segment.tipCount ? write(segment, out, c, d, a, b) : write(segment, out, a, b, c, d);
}

}  // namespace
