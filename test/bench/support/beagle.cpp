// Times BEAGLE's log-likelihood of a whole tree, transition matrices included, on one core. Reads the problem from
// standard input in the order of `Problem`, and prints a line for each CPU implementation, with and without rescaling:
// its name, whether it rescaled, the log-likelihood and the seconds for one evaluation.
#include <libhmsbeagle/beagle.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <numeric>
#include <vector>

template <typename T>
static T readOne() {
  T value{};
  std::cin >> value;
  return value;
}

template <typename T>
static std::vector<T> readMany(int count) {
  std::vector<T> values(count);
  for (T& value : values) value = readOne<T>();
  return values;
}

// The tree is binary. Its tips come first, and every node comes before its parent.
struct Problem {
  int batches = readOne<int>();
  double batchSeconds = readOne<double>();
  int states = readOne<int>(), categories = readOne<int>(), tips = readOne<int>(), patterns = readOne<int>();
  int nodes = 2 * tips - 1;
  std::vector<double> eigenvectors = readMany<double>(states * states);
  std::vector<double> inverseEigenvectors = readMany<double>(states * states);
  std::vector<double> eigenvalues = readMany<double>(states);
  std::vector<double> frequencies = readMany<double>(states);
  std::vector<double> rates = readMany<double>(categories);
  std::vector<double> weights = readMany<double>(patterns);
  std::vector<int> tipStates = readMany<int>(tips * patterns);
  std::vector<int> parents = readMany<int>(nodes);
  std::vector<double> lengths = readMany<double>(nodes);
};

static void load(int instance, const Problem& p) {
  for (int tip = 0; tip < p.tips; tip++) beagleSetTipStates(instance, tip, &p.tipStates[tip * p.patterns]);
  beagleSetPatternWeights(instance, p.weights.data());
  beagleSetStateFrequencies(instance, 0, p.frequencies.data());
  beagleSetCategoryRates(instance, p.rates.data());
  beagleSetCategoryWeights(instance, 0, std::vector<double>(p.categories, 1.0 / p.categories).data());
  beagleSetEigenDecomposition(instance, 0, p.eigenvectors.data(), p.inverseEigenvectors.data(), p.eigenvalues.data());
}

static std::vector<BeagleOperation> operationsOf(const Problem& p, bool rescale) {
  std::vector<std::vector<int>> children(p.nodes);
  for (int node = 0; node < p.nodes - 1; node++) children[p.parents[node]].push_back(node);
  std::vector<BeagleOperation> operations;
  for (int node = p.tips; node < p.nodes; node++) {
    const int left = children[node][0], right = children[node][1];
    operations.push_back({node, rescale ? node - p.tips : BEAGLE_OP_NONE, BEAGLE_OP_NONE, left, left, right, right});
  }
  return operations;
}

// The mean processor time of a call in the fastest batch.
template <typename Work>
static double secondsPerCall(const Problem& p, Work work) {
  double best = 1e9;
  for (int batch = 0; batch < p.batches; batch++) {
    const std::clock_t start = std::clock();
    int calls = 0;
    double seconds = 0;
    for (; seconds < p.batchSeconds; calls++) {
      work();
      seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
    }
    best = std::min(best, seconds / calls);
  }
  return best;
}

static void measure(const Problem& p, long flags, bool rescale) {
  BeagleInstanceDetails details;
  const int instance = beagleCreateInstance(p.tips, p.tips - 1, p.tips, p.states, p.patterns, 1, p.nodes, p.categories,
                                            rescale ? p.tips : 0, nullptr, 0, BEAGLE_FLAG_SCALING_MANUAL,
                                            flags | BEAGLE_FLAG_PROCESSOR_CPU | BEAGLE_FLAG_THREADING_NONE, &details);
  if (instance < 0) return;  // No implementation has these flags.
  load(instance, p);
  const auto operations = operationsOf(p, rescale);
  std::vector<int> branches(p.nodes - 1);
  std::iota(branches.begin(), branches.end(), 0);
  const int root = p.nodes - 1, first = 0, scales = rescale ? p.tips - 1 : BEAGLE_OP_NONE;
  double logLikelihood = 0;
  const double seconds = secondsPerCall(p, [&] {
    beagleUpdateTransitionMatrices(instance, 0, branches.data(), nullptr, nullptr, p.lengths.data(), root);
    if (rescale) beagleResetScaleFactors(instance, scales);
    beagleUpdatePartials(instance, operations.data(), p.tips - 1, scales);
    beagleCalculateRootLogLikelihoods(instance, &root, &first, &first, &scales, 1, &logLikelihood);
  });
  std::printf("%s\t%d\t%.6f\t%.9f\n", details.implName, rescale, logLikelihood, seconds);
  beagleFinalizeInstance(instance);
}

int main() {
  const Problem problem;
  if (!std::cin) {
    std::fputs("The problem is incomplete.\n", stderr);
    return 1;
  }
  for (long precision : {BEAGLE_FLAG_PRECISION_SINGLE, BEAGLE_FLAG_PRECISION_DOUBLE})
    for (long vectors : {BEAGLE_FLAG_VECTOR_NONE, BEAGLE_FLAG_VECTOR_SSE, BEAGLE_FLAG_VECTOR_AVX})
      for (bool rescale : {false, true}) measure(problem, precision | vectors, rescale);
}
