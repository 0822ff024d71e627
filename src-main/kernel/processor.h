// What the kernel needs to know of the processor that it finds itself on.
#pragma once
#include "../../src-shared/likelihood/native/bundle.h"

namespace {

// While one of these lives, numbers too small for full precision count as 0. They stand beside numbers near 1, so they
// decide nothing, but many x86 processors take a hundred times as long over them.
struct FlushToZero {
#ifdef __x86_64__
  static constexpr unsigned OF_RESULTS = 1 << 15;
  const unsigned usual = __builtin_ia32_stmxcsr();
  FlushToZero() { __builtin_ia32_ldmxcsr(usual | OF_RESULTS); }
  ~FlushToZero() { __builtin_ia32_ldmxcsr(usual); }
#endif
};

const BundleOperations* bundleOperationsHere(int states, int categories, [[maybe_unused]] bool isWide) {
#ifdef __x86_64__
  if (isWide) return wideBundleOperations(states, categories);
#endif
  return bundleOperations(states, categories);
}

FollowSteps wideClassStepsHere([[maybe_unused]] bool isWide) {
#ifdef __x86_64__
  if (isWide) return followWideClassSteps;
#endif
  return nullptr;
}

bool hasWideVectors() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
#else
  return false;
#endif
}

// The best instructions that the arithmetic was compiled for and this processor has, or null if it has none of them.
const char* instructionSet() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return nullptr;
  return hasWideVectors() ? "avx512" : "avx2";
#else
  return "neon";
#endif
}

}  // namespace
