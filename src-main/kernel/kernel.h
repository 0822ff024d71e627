// One likelihood's kernel, and a call to it.
#pragma once
#include "../../src-shared/likelihood/native/bundle.h"
#include "buffers.h"
#include "call.h"

namespace {

struct Kernel {
  Arena arena;
  // Whether it uses AVX-512.
  bool isWide;
  int tipCount;
  Segment* segments;
  int segmentCount;
  int mostSegments;
  const Segment** selected;
  int selectedCount;
  // There are no more of these than of segments.
  Bundle* bundles;
  int bundleCount;
  // Of the bundles, all are in use or none.
  int selectedBundleCount;
  // Those of the segments, after `nothing`. Most sweeps use few of them, so they lie apart from the bundles'.
  Buffers summed;
  // Those of the bundles, from the first tip on.
  Buffers drawn;
  int bufferCount;
  // For a whole tree's pruning.
  char* transitions;
  int mostSteps;
  // JavaScript's own arrays.
  double* byPartition;
  int partitionCount;
  Derivatives* derivatives;

  int firstWritable() const { return tipCount + 1; }
  int end() const { return firstWritable() + bufferCount; }
};

struct KernelCall : Call {
  using Call::Call;
  Kernel& kernel = *static_cast<Kernel*>(data);

  int segmentIndex() { return integer(0, kernel.segmentCount); }
  int source() { return integer(0, kernel.end()); }
  int target() { return integer(kernel.firstWritable(), kernel.end()); }

  // The numbers of a `KernelProcess`.
  const double* process(int categories, int states) {
    return array<double>(napi_float64_array, 2 * categories + states * (states + 1)).items;
  }
};

// By code. Those beyond the ones given have no state.
struct StateSets {
  uint32_t sets[UINT8_MAX + 1] = {};

  explicit StateSets(Call& call) {
    const auto given = call.array<uint32_t>(napi_uint32_array);
    for (size_t code = 0; code < given.count && code <= UINT8_MAX; code++) sets[code] = given.items[code];
  }
};

}  // namespace
