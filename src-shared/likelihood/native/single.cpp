// The kernel in single precision.
#include "single.h"
// After the precision.
#include "drawn.h"
#include "operations.h"

const Operations* singleOperations(int states, int categories) { return operationsFor(states, categories); }
const BundleOperations* bundleOperations(int states, int categories) { return bundleOperationsFor(states, categories); }
