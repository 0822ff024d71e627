// Segments with drawn categories once more, for processors with AVX-512. Most of a large run's time is spent in them.
#include "single.h"
// After the precision.
#include "drawn.h"

const BundleOperations* wideBundleOperations(int states, int categories) { return bundleOperationsFor(states, categories); }
