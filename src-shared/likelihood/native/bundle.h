// A twin is a set of patterns that each have one rate category, drawn for them. `drawn-categories.ts` says why.
// Partitions are often small, and what an operation does once would then cost more than their patterns do. So twins of
// one shape make a bundle, which is computed as a whole.
//
// A buffer has a region for each bundle: a header, and then a row for each block of patterns, twin after twin.
// A row is a vector for each state. No pattern has categories to bring to one exponent, so none keeps its exponent.
//
// This file is read by code that runs on any processor and by code that does not, so it holds no functions.
#pragma once
#include "segment.h"

// The invariant sites count as one.
constexpr int MOST_DRAWN_CATEGORIES = 8;

struct BundleHeader {
  // The log of all the factors that the rows leave out.
  double logScale;
  // By twin, as `Header.isEmpty`.
  bool isEmpty[];
};

struct Twin {
  int patterns;
  int firstBlock;
  int blocks;
  // All rates are equal, and so are all frequencies.
  bool isSymmetric;
  // These three are as a segment has them.
  float* frequencies;
  float* projections;
  float* eigenvectors;
  // As `drawn-matrix.h` has them.
  float* changeFactors;
};

struct BundleOperations;

struct Bundle {
  const BundleOperations* operations;
  // Shared with other bundles: where each buffer starts, from the first tip on.
  char* const* buffers;
  // Of this bundle's region in a buffer.
  size_t offset;
  size_t regionBytes;
  size_t headerBytes;
  int states;
  // Of the processes.
  int categories;
  int tipCount;
  Twin* twins;
  int twinCount;
  int blocks;
  // The most that any twin's process has had: one if symmetric, else states − 1.
  int terms;

  // For each term, twin and category, the rate times the eigenvalue.
  float* speeds;
  // For each pattern, what picks its category from a table.
  uint32_t* indices;
  // For each block, its place in `weights` and `siteValues`. The heavy blocks come first there.
  int* places;
  // Those in which some pattern may stand for several sites.
  int heavyBlocks;
  void* weights;

  // Working space.
  float* tables;
  void* siteValues;
};

// The arithmetic for one shape of twins, in single precision. `likelihood.ts` says what the operations mean.
struct BundleOperations {
  // Completes a bundle whose counts are set. `mostSites` has each pattern's, twin after twin. False if memory ran out.
  bool (*prepare)(Bundle&, const double* mostSites, Allocator);
  // Once the tips' buffers are there.
  void (*writeTips)(const Bundle&, int twin, const uint8_t* codes, const uint32_t* stateSets);
  // The numbers are those of `KernelProcess`.
  void (*adoptProcess)(Bundle&, int twin, const double* numbers, bool isSymmetric);
  // Gives each pattern its category and its number of sites.
  void (*assignCategories)(const Bundle&, int twin, const uint8_t* categories, const double* sites);
  void (*peel)(const Bundle&, int target, int first, int second, double length);
  double (*nodeLogLikelihood)(const Bundle&, int first, int second, int third);
  void (*loadBranch)(const Bundle&, int profile, int first, int second, int third, int fourth);
  // Adds to the derivatives, if they are asked for.
  double (*branchLogLikelihood)(const Bundle&, int profile, double length, Derivatives*);
};

const BundleOperations* bundleOperations(int states, int categories);
// The same with AVX-512, on x86-64 alone.
const BundleOperations* wideBundleOperations(int states, int categories);
