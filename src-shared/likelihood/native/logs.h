// Summing the logarithms of many patterns' probabilities.
#pragma once
#include "vector.h"

namespace {

// Σ weight · log; −∞ if a value is not positive. After the heavy blocks every pattern has a single site, and needs no
// logarithm of its own: the exponents are added, and the fractions multiplied.
double sumLogs(const Vector* values, const Vector* weights, int heavyBlocks, int blocks) {
  Bits isPositive = ~Bits{};
  Vector exponents = {};
  Vector product = splat(1);
  // So many fractions below 2 cannot overflow.
  constexpr int MOST_FACTORS = 64;
  for (int first = heavyBlocks; first < blocks; first += MOST_FACTORS) {
    const int count = blocks - first < MOST_FACTORS ? blocks - first : MOST_FACTORS;
    Bits biased = {};
    for (int block = first; block < first + count; block++) {
      isPositive &= Bits(values[block] > 0);
      biased += Bits(values[block]) >> FRACTION_BITS;
      product *= fractionOf(values[block]);
    }
    exponents += realOf(biased) - Real(count * EXPONENT_BIAS) + magnitudeOf(product).exponent;
    product = fractionOf(product);
  }
  Vector logs = logNearOne(product * Real(1 / SQRT2)) + Real(LN2 / 2);
  // The heaviest patterns come first, so adding backwards loses least.
  for (int block = heavyBlocks - 1; block >= 0; block--) {
    isPositive &= Bits(values[block] > 0);
    const Magnitude magnitude = magnitudeOf(values[block] * Real(SQRT2));
    exponents += magnitude.exponent * weights[block];
    logs += logNearOne(values[block] * magnitude.reciprocal) * weights[block];
  }
  return sumLanes(isPositive != 0 ? logs : splat(IMPOSSIBLE)) + sumLanes(exponents) * LN2;
}

}  // namespace
