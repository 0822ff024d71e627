// Buffers for a set of segments, or of bundles. Each has a region for every one of those.
#pragma once
#include "memory.h"

namespace {

struct Buffers {
  // Whether nearly all of their memory is used at every sweep.
  bool areBusy;
  char** starts;
  int count;
  int most;
  size_t bytes;

  // Gives its offset.
  size_t addRegion(size_t regionBytes) {
    bytes += regionBytes;
    return bytes - regionBytes;
  }

  // False if memory ran out. `starts` may move.
  bool reserve(Memory& memory, int wanted) {
    if (wanted > most) {
      char** larger = memory.take<char*>(2 * wanted);
      if (!larger) return false;
      for (int buffer = 0; buffer < count; buffer++) larger[buffer] = starts[buffer];
      starts = larger;
      most = 2 * wanted;
    }
    const int mostAtOnce = 1 + MOST_ARRAY_BYTES / (bytes + 1);
    while (count < wanted) {
      const int added = wanted - count < mostAtOnce ? wanted - count : mostAtOnce;
      char* start = areBusy ? memory.takeBusy(added * bytes) : memory.take<char>(added * bytes);
      if (!start) return false;
      for (int each = 0; each < added; each++) starts[count++] = start + each * bytes;
    }
    return true;
  }
};

}  // namespace
