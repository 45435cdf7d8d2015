// Covers by two equal arcs of one multiplier.
//
// If one arc leaves the holes H, a copy moved by d fills them all just when d is not in H - H.
// That tests every d at once, so the n^2 choices cost little more than the n of a single arc.
#pragma once

#include <bit>
#include <tuple>

#include "base/stop.hpp"
#include "methods/construct/circle.hpp"

namespace circdom {

class TwinArcs {
 public:
  TwinArcs(u64 n, Vertices tile) : n_(n), tile_(tile) {}

  // How much each multiplier from `first` on leaves uncovered with one arc of this length.
  std::vector<i64> uncovered(u64 first, i64 count, u64 length, const Stop& stop) {
    std::vector<u64> at;
    for (u64 s : tile_) at.push_back(s * first % n_);
    std::vector<i64> totals(count, n_);
    for (i64 i = 0; i < count && (i % 64 || !stop.reached()); ++i) {
      sort_(points_ = at, n_);
      u64 total = 0, previous = points_.back() - n_;
      for (u64 point : points_)
        total += std::max(point - previous, length) - length, previous = point;
      totals[i] = total;
      for (size_t j = 0; j < at.size(); ++j)
        at[j] = std::min(at[j] + tile_[j], at[j] + tile_[j] - n_);
    }
    return totals;
  }

  // The best (length, (multiplier, offset)) among these multipliers, with lengths below `ceiling`.
  auto best(Vertices multipliers, size_t keep, u64 ceiling, const Stop& stop) {
    Leaders<std::pair<i64, i64>> leaders(keep, ceiling);
    for (i64 multiplier : multipliers) {
      if (stop.reached()) break;
      points_.clear();
      for (u64 s : tile_) points_.push_back(s * multiplier % n_);
      sort_(points_, n_);
      u64 fails = 0, works = leaders.ceiling() - 1, offset = free_offset(works);
      if (!offset) continue;
      while (fails + 1 < works) {
        const u64 length = works - std::max<u64>(1, std::min(works / 32, (works - fails) / 2));
        if (const u64 found = free_offset(length))
          works = length, offset = found;
        else
          fails = length;
      }
      leaders.offer(works, {multiplier, offset});
    }
    return leaders.sorted();
  }

 private:
  // The least d > 0 outside H - H, or 0.
  u64 free_offset(u64 length) {
    holes_.clear();
    i64 previous = points_.back() - n_;
    for (i64 point : points_) {
      if (point - previous > i64(length)) holes_.emplace_back(previous + length, point);
      previous = point;
    }
    // H - H is symmetric, so half the circle will do.
    const i64 half = n_ / 2, n = n_;
    blocked_.assign(half / 64 + 1, 0);
    auto block = [&](i64 low, i64 high) {
      low = std::max<i64>(low, 0), high = std::min(high, half);
      if (low > high) return;
      const u64 from = ~u64{0} << low % 64, to = ~u64{0} >> (63 - high % 64);
      if (low / 64 == high / 64) return void(blocked_[low / 64] |= from & to);
      blocked_[low / 64] |= from, blocked_[high / 64] |= to;
      std::fill(&blocked_[low / 64 + 1], &blocked_[high / 64], ~u64{0});
    };
    for (size_t i = 0; i < holes_.size(); ++i)
      for (size_t j = 0; j <= i; ++j) {
        const i64 low = holes_[i].first - holes_[j].second + 1;
        const i64 high = holes_[i].second - holes_[j].first - 1;
        block(low, high), block(n - high, n - low);
      }
    blocked_[0] |= 1;
    for (size_t word = 0; word < blocked_.size(); ++word)
      if (const i64 d = word * 64 + std::countr_one(blocked_[word]); ~blocked_[word])
        return d <= half ? d : 0;
    return 0;
  }

  u64 n_;
  Vertices tile_;
  std::vector<u64> points_, blocked_;
  std::vector<std::pair<i64, i64>> holes_;
  SpreadSorter sort_;
};

}  // namespace circdom
