// The tips of segments with drawn categories. A step goes through all the segments for one tip, so each tip's rows lie
// together: every short stretch elsewhere in memory would keep it waiting.
#pragma once
#include "memory.h"

namespace {

class DrawnTips {
 public:
  // `cells` bounds the states times the patterns of those segments, each padded to whole vectors.
  // False if memory ran out. Data that are too large for one array have long segments, which keep their own tips.
  bool reserve(Memory& memory, int tipCount, int segmentCount, size_t cells) {
    const size_t bytes = wholeLines(cells * sizeof(float)) + segmentCount * sizeof(Header);
    if (cells == 0 || bytes * (tipCount + 1) > MOST_ARRAY_BYTES) return true;
    next = memory.takeBusy(bytes * (tipCount + 1));
    left = tipBytes = bytes;
    return next;
  }

  // Before the segment is prepared.
  void place(Segment& segment) {
    const size_t bytes = sizeof(Header) + segment.states * wholeLines(segment.patterns * sizeof(float));
    if (bytes > left) return;
    segment.tips = next;
    segment.tipBytes = tipBytes;
    next += bytes;
    left -= bytes;
  }

 private:
  // The widest vectors fill a line.
  static size_t wholeLines(size_t bytes) { return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE; }

  char* next;
  size_t left;
  size_t tipBytes;
};

}  // namespace
