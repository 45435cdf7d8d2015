// The scan for multipliers that spread a tile evenly round the circle.
//
// Multiplier number i puts point j at origin[j] + i * step[j]. Each vector lane follows one
// multiplier in 32 bits and marks the buckets that its points occupy. A run of empty buckets proves
// a gap too long, so only the few multipliers without one are measured in full.
#pragma once

#include <bit>
#include <cstring>

#include "base/simd.hpp"
#include "base/stop.hpp"
#include "methods/construct/circle.hpp"

namespace circdom {

struct ScanTask {
  std::span<const u64> origins, steps;
  size_t distinct;  // if below the number of points, the rest mirror the first `distinct`
  size_t points;
  u32 depth;  // how many neighbouring gaps an arc must span
  // The (points, depth) of further targets, whose entries come next. Any after those are links,
  // which an independent arc must not reach.
  std::vector<std::pair<size_t, u32>> others;
};

class Scan {
 public:
  using Found = std::vector<std::pair<u64, i64>>;  // (arc length, multiplier number)

  Scan(ScanTask task, size_t keep, u64 ceiling)
      : task_(task), leaders_(keep, ceiling), points_(task.points) {}

  Found run(i64 count, const Stop& stop) {
    // Rounding to 32 bits drifts by at most one unit a step, so restart from 64 bits now and then.
    const i64 batch = task_.distinct > kMostFiltered ? 4 : task_.others.empty() ? kBatch : 256;
    for (i64 first = 0, size = 4; first < count && !stop.reached(); first += size) {
      size = std::min({batch, first + 16, count - first});
      if (task_.distinct <= kMostFiltered && leaders_.ceiling() < u64{1} << 63)
        filter(first, size);
      else
        for (i64 i = first; i < first + size; ++i) measure(i);
    }
    return leaders_.sorted();
  }

  // The plain way, for benchmarks and tests to compare with.
  Found run_by_sorting(i64 count) {
    for (i64 i = 0; i < count; ++i) {
      place(i);
      std::sort(points_.begin(), points_.end());
      offer(longest_span(points_, task_.depth), i);
    }
    return leaders_.sorted();
  }

 private:
  static constexpr i64 kBatch = 1 << 13;        // keeps the drift far below one bucket
  static constexpr size_t kMostFiltered = 256;  // points whose lanes fit on the stack

  void filter(i64 first, i64 count) {
    const bool folded = task_.distinct < task_.points;
    const u64 longest = (leaders_.ceiling() >> 32) + 4 * kBatch;
    // One window of 32 buckets sees the whole circle, unless that makes them too coarse.
    const int shift = std::min(folded ? 26 : 27, int(std::bit_width(longest)) - 2);
    const u32 run = u32((longest >> shift) + 1), buckets = u32{1} << ((folded ? 31 : 32) - shift);
    survivors_.clear();
    vectorised([&](auto width) {
      if (buckets == 32)
        folded ? sift<width, true, true>(first, count, shift, run, buckets)
               : sift<width, false, true>(first, count, shift, run, buckets);
      else
        folded ? sift<width, true, false>(first, count, shift, run, buckets)
               : sift<width, false, false>(first, count, shift, run, buckets);
    });
    for (i64 i : survivors_) measure(i);
  }

  template <int Bytes, bool Folded, bool OneWindow>
  [[gnu::always_inline]] void sift(i64 first, i64 count, int shift, u32 run, u32 buckets) {
    using Lanes = Vector<u32, Bytes>;
    using Signed = Vector<i32, Bytes>;
    constexpr int kLanes = Bytes / 4;
    const size_t distinct = task_.distinct;
    Lanes at[kMostFiltered], stride[kMostFiltered];
    for (size_t j = 0; j < distinct; ++j)
      for (int lane = 0; lane < kLanes; ++lane) {
        at[j][lane] = u32((task_.origins[j] + u64(first + lane) * task_.steps[j]) >> 32);
        stride[j][lane] = u32(kLanes * task_.steps[j] >> 32);
      }
    const Lanes one = Lanes{} + 1;
    for (i64 done = 0; done < count; done += kLanes) {
      Lanes holes{};
      bool alive = true;
      for (u32 low = 0; alive && low + run <= buckets; low += OneWindow ? 64 : 33 - run) {
        const u32 window = std::min(low, buckets - 32);
        Lanes occupied{};
        for (size_t j = 0; j < distinct; ++j) {
          Lanes x = at[j];
          if (OneWindow) at[j] = x + stride[j];
          if (Folded) x ^= Lanes(Signed(x) >> 31);
          x >>= shift;
          if (!OneWindow) x -= window;
          if (OneWindow)
            occupied |= one << x;
          else
            occupied |= (Lanes(Signed(x >> 5) == 0) & one) << (x & 31);
        }
        Lanes empty = ~occupied;
        u32 length = 1;
        for (; 2 * length <= run; length *= 2) empty &= empty >> length;
        holes |= empty & empty >> (run - length);
        // The top bit of this is set only in lanes with no hole.
        const Lanes clear = ~(holes | -holes);
        u64 halves[Bytes / 8], any = 0;
        std::memcpy(halves, &clear, Bytes);
        for (u64 half : halves) any |= half;
        alive = any & 0x8000000080000000;
      }
      if (!OneWindow)
        for (size_t j = 0; j < distinct; ++j) at[j] += stride[j];
      for (int lane = 0; alive && lane < kLanes && done + lane < count; ++lane)
        if (!holes[lane]) survivors_.push_back(first + done + lane);
    }
  }

  void place(i64 i) {
    for (size_t j = 0; j < points_.size(); ++j)
      points_[j] = task_.origins[j] + u64(i) * task_.steps[j];
  }

  void measure(i64 i) {
    place(i);
    offer(arc_length(points_, task_.depth), i);
  }

  u64 arc_length(std::vector<u64>& points, u32 depth) {
    if (depth == 1) return largest_gap_(points);
    sort_(points, ~u64{0});
    return longest_span(points, depth);
  }

  static u64 longest_span(const std::vector<u64>& points, u32 depth) {
    const size_t count = points.size();
    u64 longest = 0;
    for (size_t j = 0, ahead = depth; j < count; ++j, ++ahead) {
      const u64 span = points[ahead < count ? ahead : ahead - count] - points[j];
      longest = std::max(longest, ahead >= count && span == 0 ? ~u64{0} : span);
    }
    return longest;
  }

  void offer(u64 length, i64 i) {
    if (length >= leaders_.ceiling()) return;
    size_t next = task_.points;
    for (const auto& [count, depth] : task_.others) {
      other_.resize(count);
      for (u64& point : other_) point = task_.origins[next] + u64(i) * task_.steps[next], ++next;
      if ((length = std::max(length, arc_length(other_, depth))) >= leaders_.ceiling()) return;
    }
    const u64 tolerant = length - (length >> 30);  // ties are for exact arithmetic to settle
    for (size_t j = next; j < task_.steps.size(); ++j) {
      const u64 link = task_.origins[j] + u64(i) * task_.steps[j];
      if (std::min(link, -link) < tolerant) return;
    }
    leaders_.offer(length, i);
  }

  ScanTask task_;
  Leaders<i64> leaders_;
  std::vector<u64> points_, other_;
  std::vector<i64> survivors_;
  LargestGap largest_gap_;
  SpreadSorter sort_;
};

}  // namespace circdom
