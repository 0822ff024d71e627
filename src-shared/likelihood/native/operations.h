// The native likelihood kernel, which `single.cpp` and `double.cpp` each compile in their precision.
// It is written in the compilers' vector extensions, so that one source serves AVX2 and NEON.
#pragma once
#include "branch.h"
#include "prepare.h"
#include "profile.h"
#include "prune.h"

namespace {

template <int N, int C>
constexpr Operations OPERATIONS = {
    prepareForPruning, adoptProcess, peel<N, C>, prune<N, C>, nodeLogLikelihood<N, C>, loadBranch<N, C>,
    branchLogLikelihood, readCategoryWeights,
};

// The common sizes have code of their own.
const Operations* operationsFor(int states, int categories) {
  switch (states) {
    case 2: return categories == 4 ? &OPERATIONS<2, 4> : &OPERATIONS<2, 0>;
    case 3: return &OPERATIONS<3, 0>;
    case 4: return categories == 4 ? &OPERATIONS<4, 4> : categories == 1 ? &OPERATIONS<4, 1> : &OPERATIONS<4, 0>;
    case 20: return &OPERATIONS<20, 0>;
    default: return &OPERATIONS<0, 0>;
  }
}

}  // namespace
