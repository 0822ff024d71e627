// All memory comes from JavaScript, as array buffers that it keeps. So the garbage collector knows of it and frees it,
// and Electron, which allows no buffers from outside, has no objection.
#pragma once
#include "../../src-shared/likelihood/native/segment.h"
#include "call.h"

#include <sys/mman.h>

namespace {

// Small requests share an array buffer of this size.
constexpr size_t SHARED_BYTES = 1 << 16;
// The system provides a large array's pages only as they are used, but Electron limits an array's size.
constexpr size_t MOST_ARRAY_BYTES = 1 << 28;

struct Arena {
  char* next;
  size_t left;
};

// Takes the call's next argument, a function that gives an array buffer of so many bytes.
struct Memory {
  Call& call;
  Arena& arena;
  napi_value source = call.value();

  // Null if the function threw.
  char* fresh(size_t bytes) {
    napi_value size = call.answer(bytes + CACHE_LINE), buffer;
    void* start;
    if (napi_call_function(call.env, source, source, 1, &size, &buffer) != napi_ok) return nullptr;
    if (napi_get_arraybuffer_info(call.env, buffer, &start, nullptr) != napi_ok) return nullptr;
    return static_cast<char*>(start) + -reinterpret_cast<uintptr_t>(start) % CACHE_LINE;
  }

  template <class Item>
  Item* take(size_t count) {
    const size_t bytes = (count * sizeof(Item) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    if (bytes > SHARED_BYTES / 4) return reinterpret_cast<Item*>(fresh(bytes));
    if (!arena.next || arena.left < bytes) arena = {fresh(SHARED_BYTES), SHARED_BYTES};
    if (!arena.next) return nullptr;
    arena.left -= bytes;
    arena.next += bytes;
    return reinterpret_cast<Item*>(arena.next - bytes);
  }

  // For memory that is all in constant use. Where the system has large pages, a step then waits less for its addresses.
  char* takeBusy(size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr size_t PAGE = 1 << 21;
    // Such a page is provided whole, which a large analysis could not afford for its spare buffers.
    if (bytes >= PAGE / 4 && bytes <= 32 * PAGE) {
      const size_t paged = (bytes + PAGE - 1) / PAGE * PAGE;
      char* start = fresh(paged + PAGE);
      if (!start) return nullptr;
      start += -reinterpret_cast<uintptr_t>(start) % PAGE;
      madvise(start, paged, MADV_HUGEPAGE);
      return start;
    }
#endif
    return take<char>(bytes);
  }

  Allocator allocator() {
    return {[](void* memory, size_t bytes) -> void* { return static_cast<Memory*>(memory)->take<char>(bytes); }, this};
  }
};

}  // namespace
