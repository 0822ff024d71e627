// Patterns that are alike within a subtree have the same partial likelihoods there (Kobert et al. 2017).
// This sorts them into such classes for each step of a plan. A clade's classes are kept for as long as its slot has it.
#pragma once
#include "class-steps.h"

namespace {

// Classes are numbered in 16 bits, and found in a table with four places for each pattern.
constexpr int MOST_CLASSED_PATTERNS = 2048;

// Each pattern's class in a buffer, shifted left, and a bound on their number.
struct Labels {
  const uint16_t* ofPattern;
  int shift;
  int count;
  // The same number means the same labels.
  int64_t serial;

  INLINE uint32_t at(int pattern) const { return ofPattern[pattern] >> shift; }
};

INLINE uint16_t* labelsIn(const Segment& segment, int slot) {
  return segment.classes->labels + size_t(slot) * segment.classes->patterns;
}

// A tip's are its matrix's columns.
INLINE Labels labelsOf(const Segment& segment, int buffer, int slot) {
  if (buffer <= segment.tipCount) return {columnStartsOf(segment, buffer, 0), 2, 0, -1 - buffer};
  const CladeClasses& clade = segment.classes->clades[slot];
  return {labelsIn(segment, slot), 0, clade.count, clade.serial};
}

// Gives the number of classes. A place in the table counts only if its class has the pair sought, so the table is never
// cleared. Where two pairs share a place, a class may be listed twice, which costs less than probing would.
INLINE int joinLabels(Labels a, Labels b, int patterns, uint16_t* table, int tableBits, uint32_t* pairs, uint16_t* out) {
  if (4 * (a.count > b.count ? a.count : b.count) > 3 * patterns) {
    // So few are alike that looking for them would not pay.
    for (int pattern = 0; pattern < patterns; pattern++) {
      pairs[pattern] = a.at(pattern) | b.at(pattern) << 16;
      out[pattern] = pattern;
    }
    return patterns;
  }
  uint32_t count = 0;
  for (int pattern = 0; pattern < patterns; pattern++) {
    const uint32_t pair = a.at(pattern) | b.at(pattern) << 16;
    uint16_t& place = table[pair * 0x9e3779b1u >> (32 - tableBits)];
    uint32_t label = place;
    if (label >= count || pairs[label] != pair) {
      place = label = count++;
      pairs[label] = pair;
    }
    out[pattern] = label;
  }
  return count;
}

// Of a clade that keeps its classes, but whose sides have others. Any of a class's patterns can stand for it.
INLINE void renewPairs(Labels a, Labels b, int patterns, const uint16_t* labels, uint32_t* pairs) {
  for (int pattern = 0; pattern < patterns; pattern++) pairs[labels[pattern]] = a.at(pattern) | b.at(pattern) << 16;
}

void findClasses(const Segment& segment, const Plan& plan) {
  Classes& classes = *segment.classes;
  const int patterns = classes.patterns;
  const int tableBits = 32 - __builtin_clz(4 * patterns - 1);
  uint16_t table[4 * MOST_CLASSED_PATTERNS];
  for (int place = 0; place < 1 << tableBits; place++) table[place] = 0;
  for (int step = 0; step < plan.count; step++) {
    const int32_t* buffers = plan.buffers + 3 * step;
    const StepSlots& slots = plan.slots[step];
    const Labels a = labelsOf(segment, buffers[1], slots.first), b = labelsOf(segment, buffers[2], slots.second);
    CladeClasses& clade = classes.clades[slots.own];
    uint16_t* labels = labelsIn(segment, slots.own);
    uint32_t* pairs = pairsIn(classes, slots.own);
    if (!clade.serial || clade.high != slots.high || clade.low != slots.low) {
      const int count = joinLabels(a, b, patterns, table, tableBits, pairs, labels);
      clade = {slots.high, slots.low, count, ++classes.lastSerial, a.serial, b.serial};
    } else if (clade.firstSerial != a.serial || clade.secondSerial != b.serial) {
      renewPairs(a, b, patterns, labels, pairs);
      clade.firstSerial = a.serial;
      clade.secondSerial = b.serial;
    }
  }
  for (int side = 0; side < 3; side++) {
    const Labels labels = labelsOf(segment, plan.root[side], plan.rootSlots[side]);
    for (int pattern = 0; pattern < patterns; pattern++) classes.atRoot[side * patterns + pattern] = labels.at(pattern);
  }
  classes.topology = plan.topology;
}

}  // namespace
