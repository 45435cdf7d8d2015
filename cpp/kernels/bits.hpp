// Subsets of Z_n as bit sets: vertex v is bit v % 64 of word v / 64.
#pragma once

#include <bit>
#include <numeric>
#include <vector>

#include "common/parallel.hpp"
#include "common/simd.hpp"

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
          for (int i = 0; i < 8; ++i, word &= word - 1) *next++ = base + std::countr_zero(word);
        for (; word; word &= word - 1) *next++ = base + std::countr_zero(word);
        next = after;
        base += 64;
      }
    });
  });
}

// Marks j * d mod n for 1 <= j <= length and every difference d.
inline void mark_progressions(u64 n, Vertices differences, i64 length, u64* words, int threads) {
  // Each thread owns a range of words and walks every progression: misses cost, additions do not.
  const u64 share = (words_for(n) + threads - 1) / threads * 64;
  parallel_for(threads, threads, [&](i64 part) {
    constexpr i64 kBatch = 1024;
    u64 mine[kBatch];
    const u64 first = part * share;
    for (u64 d : differences) {
      u64 v = 0;
      for (i64 left = length; left > 0; left -= kBatch) {
        int found = 0;
        for (i64 j = std::min(left, kBatch); j > 0; --j) {
          v = std::min(v + d, v + d - n);
          mine[found] = v;
          found += v - first < share;
        }
        for (int i = 0; i < found; ++i) set_bit(words, mine[i]);
      }
    }
  });
}

}  // namespace circdom
