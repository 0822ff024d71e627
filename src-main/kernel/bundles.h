// The calls that make bundles, and fill their twins.
#pragma once
#include "kernel.h"
#include "processor.h"

namespace {

napi_value addBundle(napi_env env, napi_callback_info info) {
  KernelCall call(env, info, 5);
  Kernel& kernel = call.kernel;
  Memory memory{call, kernel.arena};
  Bundle bundle = {};
  bundle.tipCount = kernel.tipCount;
  bundle.states = call.integer(2, MOST_STATES + 1);
  bundle.categories = call.integer(1, MOST_DRAWN_CATEGORIES + 1);
  const auto patternCounts = call.array<int32_t>(napi_int32_array, 1);
  size_t patterns = 0;
  for (size_t twin = 0; twin < patternCounts.count; twin++) {
    call.require(patternCounts.items[twin] > 0);
    patterns += patternCounts.items[twin];
  }
  const double* mostSites = call.array<double>(napi_float64_array, patterns).items;
  call.require(kernel.bundleCount < kernel.mostSegments && kernel.drawn.count == 0);
  if (call.isRefused()) return nullptr;

  bundle.twinCount = patternCounts.count;
  bundle.twins = memory.take<Twin>(bundle.twinCount);
  if (!bundle.twins) return nullptr;
  for (int twin = 0; twin < bundle.twinCount; twin++) bundle.twins[twin].patterns = patternCounts.items[twin];
  bundle.operations = bundleOperationsHere(bundle.states, bundle.categories, kernel.isWide);
  if (!bundle.operations->prepare(bundle, mostSites, memory.allocator())) return nullptr;
  bundle.offset = kernel.drawn.addRegion(bundle.regionBytes);
  kernel.bundles[kernel.bundleCount++] = bundle;
  return nullptr;
}

// Its first two arguments are a bundle and one of its twins.
struct TwinCall : KernelCall {
  using KernelCall::KernelCall;
  const int bundleIndex = integer(0, kernel.bundleCount);
  const bool hasBundle = bundleIndex >= 0 && bundleIndex < kernel.bundleCount;
  const int twin = integer(0, hasBundle ? bundle().twinCount : 0);

  Bundle& bundle() const { return kernel.bundles[bundleIndex]; }
  size_t patterns() const { return bundle().twins[twin].patterns; }
};

napi_value writeTwinTips(napi_env env, napi_callback_info info) {
  TwinCall call(env, info, 4);
  if (call.isRefused()) return nullptr;
  const uint8_t* codes = call.array<uint8_t>(napi_uint8_array, call.patterns() * call.kernel.tipCount).items;
  const StateSets stateSets(call);
  call.require(call.bundle().buffers);
  if (!call.isRefused()) call.bundle().operations->writeTips(call.bundle(), call.twin, codes, stateSets.sets);
  return nullptr;
}

napi_value adoptTwinProcess(napi_env env, napi_callback_info info) {
  TwinCall call(env, info, 4);
  if (call.isRefused()) return nullptr;
  Bundle& bundle = call.bundle();
  const double* numbers = call.process(bundle.categories, bundle.states);
  const bool isSymmetric = call.flag();
  if (!call.isRefused()) bundle.operations->adoptProcess(bundle, call.twin, numbers, isSymmetric);
  return nullptr;
}

napi_value assignCategories(napi_env env, napi_callback_info info) {
  TwinCall call(env, info, 4);
  if (call.isRefused()) return nullptr;
  const uint8_t* categories = call.array<uint8_t>(napi_uint8_array, call.patterns()).items;
  const double* sites = call.array<double>(napi_float64_array, call.patterns()).items;
  if (!call.isRefused()) call.bundle().operations->assignCategories(call.bundle(), call.twin, categories, sites);
  return nullptr;
}

}  // namespace
