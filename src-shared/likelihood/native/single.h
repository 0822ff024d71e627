// What single precision means to the kernel.
#pragma once
#include "segment.h"

namespace {
using Real = float;
// An integer as wide as `Real`.
using Whole = uint32_t;
constexpr int FRACTION_BITS = 23;
constexpr int EXPONENT_BIAS = 127;
// Of the series for a logarithm, and for an exponential.
constexpr int LOG_TERMS = 5;
constexpr int EXP_TERMS = 9;
}  // namespace
