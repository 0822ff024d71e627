// A segment is a set of site patterns that share a process, and the memory that belongs to it.
//
// A buffer has a region for each segment: a header, and then a row for each block of patterns and each rate category.
// A block is as many patterns as fill a vector. A row is a vector for each state, then one of base-2 exponents.
// Every pattern of every category has its own exponent, so no category underflows beside another, however large the
// tree. The first buffers are the tips, with one row for all categories; the next, `nothing`, has no data.
// Given drawn categories the layout is leaner, as `bundle.h` says.
//
// This file is read by code that runs on any processor and by code that does not, so it holds no functions.
#pragma once
#include <stddef.h>
#include <stdint.h>

constexpr int MOST_STATES = 32;
constexpr size_t CACHE_LINE = 64;

struct alignas(CACHE_LINE) Header {
  // No tip behind this buffer has data in the segment, so its rows are neither written nor read.
  // Of a profile: one end of the branch is like that, so its length does not matter.
  bool isEmpty;
  // Of a profile: the log of the factor left out of its rows.
  // Of an empty profile: all of the log-likelihood.
  double logScale;
};

// Gives zeroed memory on a cache line, which lasts as long as the kernel, or null if there is none.
struct Allocator {
  void* (*allocate)(void* context, size_t bytes);
  void* context;
};

// As `PatternData` has them.
struct Patterns {
  const double* weights;
  const uint8_t* codes;
  // From one tip's codes to the next's.
  size_t codeStride;
  const uint32_t* stateSets;
};

// As `CladeSlots` has them.
struct StepSlots {
  int32_t own, first, second, high, low;
};

// As `PruningPlan` has it, with two buffers for tips on their way.
struct Plan {
  int count;
  const int32_t* buffers;
  const double* lengths;
  const int32_t* root;
  // The same number means the same buffers and root. Never 0.
  double topology;
  int slotCount;
  const StepSlots* slots;
  const int32_t* rootSlots;
  int spares[2];
  // Room for `transitionBytes` of any segment, three times for each step.
  char* transitions;
};

struct Derivatives {
  double slope;
  double curvature;
};

// Of the clade that a slot has.
struct CladeClasses {
  int32_t high, low;
  int count;
  // The numbers of its labels, and of its two sides' when its pairs were written. 0 while the slot has had no clade.
  int64_t serial, firstSerial, secondSerial;
};

// The patterns that are alike within each subtree of the last topology.
struct Classes {
  double topology;
  int slotCount;
  // With those that fill the last block.
  int patterns;
  int64_t lastSerial;
  CladeClasses* clades;
  // As the tips' headers say, which lie too far apart to stay in the cache.
  bool* tipIsEmpty;
  // For each slot and pattern, its class.
  uint16_t* labels;
  // For each slot and class, the classes of the two buffers that meet, in 16 bits each.
  uint32_t* pairs;
  // For each of the root's three buffers, each pattern's class.
  uint16_t* atRoot;
};

struct Operations;
struct Segment;

using FollowSteps = void (*)(const Segment&, const Plan&);

struct Segment {
  const Operations* operations;
  // Shared with other segments: where each buffer after `nothing` starts.
  char* const* buffers;
  // Of this segment's region in a buffer.
  size_t offset;
  size_t regionBytes;
  int partition;
  int states;
  int categories;
  int tipCount;
  int patterns;
  int blocks;
  // The leading blocks, in which some pattern stands for several sites.
  int heavyBlocks;
  // If not 0, the patterns are the constant ones, and condition this many sites on being variable.
  double conditionedSites;

  // Where the first tip starts, and how far it is to the next.
  char* tips;
  size_t tipBytes;
  // A vector for each block.
  void* weights;
  // Rows like a tip's, of the states that all tips allow.
  void* commonStates;
  // For each tip and pattern, where its column starts in a matrix.
  uint16_t* columnStarts;
  // The sets of several states, but not all, that each tip shows. A tip's begin at `firstAmbiguity[tip]`.
  uint32_t* ambiguities;
  int* firstAmbiguity;
  // The numbers in a category's matrix.
  int matrixSize;
  // What a whole tree's pruning keeps for each branch; 0 if it keeps nothing.
  size_t transitionBytes;
  // Null where they are not sought.
  Classes* classes;
  // Null unless AVX-512 is to compute the classes.
  FollowSteps followWideClassSteps;

  // All rates are equal, and so are all frequencies.
  bool isSymmetric;
  bool hasInvariants;
  // The distinct eigenvalues but 0: one if symmetric, else states − 1.
  int terms;
  // For each category and term, its rate times the eigenvalue.
  double* speeds;
  double* eigenvectors;
  void* frequencies;
  // Each category's share of all sites.
  void* shares;
  // For each state, its entry in each eigenvector times its frequency.
  void* projections;
  // For each pattern, its probability among invariant sites times their proportion.
  void* invariants;

  // Working space.
  double* decays;
  void* factors;
  // Room for three branches.
  void* matrices;
  void* exponents;
  void* siteValues;
  // For each block, the terms that `siteValues` adds up at a node: each category's, and then the invariant sites'.
  void* categoryValues;
};

// The arithmetic for one precision and size of segment. `likelihood.ts` says what the operations mean.
struct Operations {
  // Completes a segment whose counts are set. False if memory ran out.
  bool (*prepare)(Segment&, const Patterns&, Allocator);
  // The numbers are those of `KernelProcess`.
  void (*adoptProcess)(Segment&, const double* numbers, bool isSymmetric, double invariant);
  void (*peel)(const Segment&, int target, int first, int second, double length);
  double (*prune)(const Segment&, const Plan&);
  double (*nodeLogLikelihood)(const Segment&, int first, int second, int third);
  void (*loadBranch)(const Segment&, int profile, int first, int second, int third, int fourth);
  // Adds to the derivatives, if they are asked for.
  double (*branchLogLikelihood)(const Segment&, int profile, double length, Derivatives*);
  // Writes the last node's `categoryValues`, pattern by pattern.
  void (*readCategoryWeights)(const Segment&, float* weights);
};

const Operations* singleOperations(int states, int categories);
const Operations* doubleOperations(int states, int categories);
// Of single precision with AVX-512, on x86-64 alone.
void followWideClassSteps(const Segment&, const Plan&);
