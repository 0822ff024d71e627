// The kernel in single precision.
#include "single.h"
// After the precision.
#include "drawn.h"
#include "operations.h"

const Operations* singleOperations(int states, int categories) { return operationsFor(states, categories); }
const Operations* drawnOperations(int states, int categories) { return drawnOperationsFor(states, categories); }
