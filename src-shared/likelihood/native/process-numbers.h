// The parts of a `KernelProcess`'s numbers.
#pragma once
#include "vector.h"

namespace {

struct ProcessNumbers {
  const int states;
  const double *rates, *shares, *frequencies, *eigenvalues, *eigenvectors;

  ProcessNumbers(const double* numbers, int categories, int states)
      : states(states),
        rates(numbers),
        shares(rates + categories),
        frequencies(shares + categories),
        eigenvalues(frequencies + states),
        eigenvectors(eigenvalues + states) {}

  // All that does not depend on the categories, as `Segment` has it.
  template <class Entry>
  void writeMatrix(bool isSymmetric, Real* toFrequencies, Entry* toEigenvectors, Real* toProjections) const {
    const int padded = roundUp(states, 4);
    for (int state = 0; state < states; state++) {
      toFrequencies[state] = frequencies[state];
      for (int term = 0; term < states - 1 && !isSymmetric; term++) {
        const double entry = eigenvectors[term * states + state];
        toEigenvectors[term * padded + state] = entry;
        toProjections[state * padded + term] = entry * frequencies[state];
      }
    }
  }
};

}  // namespace
