// Large arrays of words, left uninitialised and placed on huge pages where the system has them.
#pragma once

#include <cstdlib>
#include <memory>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#elif defined(_WIN32)
#include <malloc.h>
#endif

#include "base/types.hpp"

namespace circdom {

#if defined(_WIN32)  // whose C library has no aligned_alloc
inline void* allocate_aligned(size_t unit, size_t bytes) { return _aligned_malloc(bytes, unit); }
inline void free_aligned(void* memory) { _aligned_free(memory); }
#else
inline void* allocate_aligned(size_t unit, size_t bytes) { return std::aligned_alloc(unit, bytes); }
inline void free_aligned(void* memory) { std::free(memory); }
#endif

struct Free {
  void operator()(u64* words) const { free_aligned(words); }
};
using Words = std::unique_ptr<u64[], Free>;

inline Words allocate_words(size_t count) {
  constexpr size_t kHugePage = 1 << 21;
  const size_t unit = 8 * count < kHugePage ? 64 : kHugePage;
  const size_t bytes = (8 * count + unit - 1) / unit * unit;
  Words words(static_cast<u64*>(allocate_aligned(unit, bytes)));
  if (!words) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
  if (unit == kHugePage) madvise(words.get(), bytes, MADV_HUGEPAGE);
#endif
  return words;
}

}  // namespace circdom
