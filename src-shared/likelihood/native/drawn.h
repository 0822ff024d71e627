// The kernel given drawn categories, which `single.cpp` and `wide.cpp` each compile for their vectors.
#pragma once
#include "drawn-peel.h"
#include "drawn-prepare.h"
#include "drawn-profile.h"

namespace {

template <int N, class Tables = EightPlaces>
constexpr BundleOperations BUNDLE_OPERATIONS = {
    prepareBundle<N, Tables>, writeTwinTips, adoptTwinProcess<N, Tables>, assignCategories<Tables>,
    peelDrawn<N, Tables>, drawnNodeLogLikelihood<N>, loadDrawnBranch<N>, drawnBranchLogLikelihood<N, Tables>,
};

const BundleOperations* bundleOperationsFor(int states, int categories) {
  switch (states) {
    case 2: return &BUNDLE_OPERATIONS<2>;
    case 3: return &BUNDLE_OPERATIONS<3>;
    case 4: return categories <= 4 ? &BUNDLE_OPERATIONS<4, FourPlaces> : &BUNDLE_OPERATIONS<4>;
    case 20: return categories <= 4 ? &BUNDLE_OPERATIONS<20, FourPlaces> : &BUNDLE_OPERATIONS<20>;
    default: return &BUNDLE_OPERATIONS<0>;
  }
}

}  // namespace
