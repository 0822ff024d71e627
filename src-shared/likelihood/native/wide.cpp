// Bundles, and the steps over classes, once more for processors with AVX-512. Most of a large run's time is spent in them.
#include "single.h"
// After the precision.
#include "class-steps.h"
#include "drawn.h"

const BundleOperations* wideBundleOperations(int states, int categories) { return bundleOperationsFor(states, categories); }
void followWideClassSteps(const Segment& segment, const Plan& plan) { followClassSteps(segment, plan); }
