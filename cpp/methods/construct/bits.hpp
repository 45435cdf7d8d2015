// Subsets of Z_n as bit sets: vertex v is bit v % 64 of word v / 64.
#pragma once

#include <bit>
#include <mutex>
#include <utility>
#include <vector>

#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "base/simd.hpp"

namespace circdom {

static_assert(std::endian::native == std::endian::little, "bit sets are also read as bytes");

using Bits = std::span<const u64>;

inline i64 words_for(i64 bits) { return (bits + 63) / 64; }
inline void set_bit(u64* words, u64 v) { words[v / 64] |= u64{1} << (v % 64); }

inline i64 count_bits(Bits bits) {
  return accelerated([&] {
    i64 count = 0;
    for (u64 word : bits) count += std::popcount(word);
    return count;
  });
}

// Writes the members in order. `out` has room for exactly count_bits(bits) of them.
inline void list_bits(Bits bits, i64* out, int threads) {
  constexpr size_t kChunk = 1 << 14;
  const size_t chunks = (bits.size() + kChunk - 1) / kChunk;
  auto chunk = [&](size_t c) {
    return bits.subspan(c * kChunk, std::min(kChunk, bits.size() - c * kChunk));
  };
  std::vector<i64> before(chunks + 1);
  for (size_t c = 0; c < chunks; ++c) before[c + 1] = before[c] + count_bits(chunk(c));
  parallel_for(chunks, threads, [&](i64 c) {
    accelerated([&] {
      i64 *next = out + before[c], *const end = out + before[c + 1];
      i64 base = c * kChunk * 64;
      for (u64 word : chunk(c)) {
        i64* const after = next + std::popcount(word);
        // Eight blind writes cost less than one mispredicted exit; later words overwrite the rest.
        if (word && end - next >= 8)
          for (int i = 0; i < 8; ++i, word &= word - 1)
            *next++ = base + std::countr_zero(word | u64{1} << 63);
        for (; word; word &= word - 1) *next++ = base + std::countr_zero(word);
        next = after;
        base += 64;
      }
    });
  });
}

// Marks j * d mod n for 1 <= j <= length and every difference d.
inline void mark_progressions(u64 n, Vertices differences, i64 length, u64* words, int threads) {
  // Marks at random would each miss the cache, so they are first sorted into regions that fit it.
  constexpr int kRegionBits = 21;
  const size_t regions = (n >> kRegionBits) + 1, batch = std::max<i64>(1, (1 << 23) / length);
  for (size_t first = 0; first < differences.size(); first += batch) {
    const Vertices part = differences.subspan(first, std::min(batch, differences.size() - first));
    // Regions that overflow their room are emptied early; `locks` keeps that safe.
    const size_t room = part.size() * length / threads / regions * 9 / 8 + 64;
    std::vector<std::mutex> locks(regions);
    parallel_for(threads, threads, [&](i64 thread) {
      const Words storage = allocate_words(regions * room / 2 + 1);
      u32* const offsets = reinterpret_cast<u32*>(storage.get());
      std::vector<size_t> used(regions);
      auto flush = [&](size_t region) {
        const std::lock_guard guard(locks[region]);
        u64* const base = words + (region << (kRegionBits - 6));
        for (u32 offset : std::span(offsets + region * room, std::exchange(used[region], 0)))
          set_bit(base, offset);
      };
      for (size_t i = thread; i < part.size(); i += threads)
        for (u64 d = part[i], v = d, left = length; left; --left, v = std::min(v + d, v + d - n)) {
          const size_t region = v >> kRegionBits;
          offsets[region * room + used[region]] = v % (1 << kRegionBits);
          if (++used[region] == room) flush(region);
        }
      for (size_t i = 0; i < regions; ++i) flush((i + thread * regions / threads) % regions);
    });
  }
}

}  // namespace circdom
