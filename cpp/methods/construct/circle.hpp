// Points on a circle of length 2^64, where addition wraps round by itself.
#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace circdom {

// The largest gap between neighbouring points, in linear time: it spans a whole bucket, so only
// the ends of each bucket matter. Points that all coincide give 2^64 - 1.
class LargestGap {
 public:
  u64 operator()(std::span<const u64> points) {
    const u64 buckets = points.size() + 1;
    ends_.assign(buckets, {~u64{0}, 0});
    for (u64 point : points) {
      auto& [low, high] = ends_[(point >> 32) * buckets >> 32];
      low = std::min(low, point), high = std::max(high, point);
    }
    size_t last = buckets - 1;
    while (ends_[last].first > ends_[last].second) --last;
    u64 largest = 0, previous = ends_[last].second;
    for (const auto& [low, high] : ends_) {
      const bool used = low <= high;
      largest = std::max(largest, used ? low - previous : 0);
      previous = used ? high : previous;
    }
    return largest ? largest : ~u64{0};
  }

 private:
  std::vector<std::pair<u64, u64>> ends_;
};

// Sorts numbers that are spread fairly evenly below `range`, in linear time if they are.
class SpreadSorter {
 public:
  void operator()(std::vector<u64>& values, u64 range) {
    const size_t count = values.size();
    const u64 scale = u64(std::min(0x1p63, double(count) / double(range) * 0x1.fffffp63));
    auto bucket = [&](u64 value) { return size_t(static_cast<__uint128_t>(value) * scale >> 64); };
    starts_.assign(count + 1, 0);
    u32 fullest = 0;
    for (u64 value : values) fullest = std::max(fullest, ++starts_[bucket(value) + 1]);
    if (fullest > 32) return std::sort(values.begin(), values.end());
    for (size_t i = 0; i < count; ++i) starts_[i + 1] += starts_[i];
    spare_.resize(count);
    for (u64 value : values) spare_[starts_[bucket(value)]++] = value;
    for (size_t i = 0; i < count; ++i) {
      size_t at = i;
      for (; at > 0 && values[at - 1] > spare_[i]; --at) values[at] = values[at - 1];
      values[at] = spare_[i];
    }
  }

 private:
  std::vector<u32> starts_;
  std::vector<u64> spare_;
};

// The `count` entries of least score, earlier ones first among equals.
template <class Entry>
class Leaders {
 public:
  Leaders(size_t count, u64 ceiling) : count_(count), ceiling_(ceiling) {}

  // Only scores below this can still enter.
  u64 ceiling() const { return ceiling_; }

  void offer(u64 score, const Entry& entry) {
    if (score >= ceiling_) return;
    entries_.emplace_back(score, entry);
    std::push_heap(entries_.begin(), entries_.end());
    if (entries_.size() > count_) {
      std::pop_heap(entries_.begin(), entries_.end());
      entries_.pop_back();
    }
    if (entries_.size() == count_) ceiling_ = entries_.front().first;
  }

  std::vector<std::pair<u64, Entry>> sorted() const {
    auto all = entries_;
    std::sort(all.begin(), all.end());
    return all;
  }

 private:
  size_t count_;
  u64 ceiling_;
  std::vector<std::pair<u64, Entry>> entries_;
};

}  // namespace circdom
