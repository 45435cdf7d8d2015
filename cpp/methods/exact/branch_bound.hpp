// Branch and bound on bit sets: is there a cover of Z_n by at most `size` translates?
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <limits>

#include "base/random.hpp"
#include "base/simd.hpp"
#include "base/stop.hpp"
#include "methods/exact/parts.hpp"

namespace circdom {

template <int Words>
class BranchAndBound {
 public:
  using Set = std::array<u64, Words>;
  // Takes the members so far and the vertices that each complete them. True ends the search.
  using Visit = std::function<bool(const std::vector<i64>&, const Set&)>;

  BranchAndBound(int n, Vertices tile, int size, const Stop& stop)
      : n_(n),
        t_(tile.size()),
        size_(size),
        stop_(stop),
        rows_(n),
        columns_(n),
        apart_(n),
        levels_(size + 1),
        by_gain_(t_ + 1),
        share_(t_ + 1) {
    for (i64 s : tile) put(rows_[0], s), put(columns_[0], (n - s) % n);
    for (int v = 0; v < n; ++v) put(everything_, v);
    translate(rows_), translate(columns_);
    for (int gain = 1; gain <= t_; ++gain) share_[gain] = kWhole / gain;
  }

  // Returns false if it was cut short, and then adds what is left to `rest`.
  bool search(const Roots& roots, const Part& part) {
    if (root_ != part.root) {
      root_ = part.root, apart_[0] = everything_, take(apart_[0], 0);
      for (int group = 0; group <= root_; ++group)
        for (i64 difference : roots.groups[group]) take(apart_[0], difference);
      translate(apart_);
    }
    if (part.members.size() > size_t(size_)) return true;
    members_ = part.members, reflect_ = roots.reflect;
    Level& level = levels_[members_.size()];
    level.open = level.allowed = everything_, level.share = part.share;
    for (i64 member : members_) add(level, member, level);
    for (i64 vertex : part.banned) take(level.allowed, vertex);
    return explore(level);
  }

  Visit visit;
  // Asked at each node with `split_size` members; the subtree is skipped unless it says yes.
  std::function<bool()> claim = [] { return true; };
  size_t split_size = 0;
  i64 work_left = std::numeric_limits<i64>::max();
  std::vector<Part> rest;
  // With this set, only one random child of each node is searched, and `skipped` estimates the work
  // of the others (Knuth, 1975).
  Random* sampler = nullptr;
  double skipped = 0;

 private:
  static constexpr i64 kWhole = 1 << 30;

  struct Level {
    Set open, allowed;
    double share;
    std::vector<std::pair<int, int>> children;  // (-gain, vertex)
  };

  static void put(Set& set, int v) { set[v / 64] |= u64{1} << v % 64; }
  static void take(Set& set, int v) { set[v / 64] &= ~(u64{1} << v % 64); }

  static bool has(const Set& set, int v) { return set[v / 64] >> v % 64 & 1; }

  static int common(const Set& a, const Set& b) {
    int count = 0;
    for (int w = 0; w < Words; ++w) count += std::popcount(a[w] & b[w]);
    return count;
  }

  template <class Body>
  static void each(const Set& set, Body&& body) {
    for (int w = 0; w < Words; ++w)
      for (u64 word = set[w]; word; word &= word - 1) body(64 * w + std::countr_zero(word));
  }

  // Fills sets[v] with sets[0] + v.
  void translate(std::vector<Set>& sets) const {
    for (int v = 1; v < n_; ++v) {
      u64 carry = has(sets[v - 1], n_ - 1);
      for (int w = 0; w < Words; ++w)
        sets[v][w] = (sets[v - 1][w] << 1 | carry) & everything_[w], carry = sets[v - 1][w] >> 63;
    }
  }

  void add(const Level& level, int vertex, Level& next) const {
    for (int w = 0; w < Words; ++w) {
      next.open[w] = level.open[w] & ~rows_[vertex][w];
      next.allowed[w] = level.allowed[w] & apart_[vertex][w];
    }
  }

  // Returns false, to unwind the search.
  bool postpone(const Level& level) {
    Part& part = rest.emplace_back(Part{root_, members_, {}, level.share});
    for (int v = 0; v < n_; ++v)
      if (!has(level.allowed, v)) part.banned.push_back(v);
    return false;
  }

  bool explore(Level& level) {
    if (members_.size() == split_size && !claim()) return true;
    if (work_left < poll_below_) {
      if (work_left < 0 || stop_.reached()) return postpone(level);
      poll_below_ = std::max<i64>(0, work_left - (1 << 18));
    }
    const int left = size_ - members_.size();
    if (level.open == Set{}) return !visit(members_, Set{});
    if (left == 0) return true;
    if (left == 1) {
      const Set last = finishers(level.open, Set{}, level.allowed);
      return last == Set{} || !visit(members_, last);
    }
    accelerated([&] { choose_children(level, left); });
    std::sort(level.children.begin(), level.children.end());
    const int count = level.children.size(), drawn = sampler && count ? sampler->below(count) : -1;
    for (int i = 0; i < count; ++i) {
      const int child = level.children[i].second;
      if (!has(level.allowed, child)) continue;
      const bool going = (drawn >= 0 && i != drawn) || descend(level, child, count - i);
      take(level.allowed, child);
      if (reflect_ && members_.size() == 2)
        take(level.allowed, (members_[0] + members_[1] + n_ - child) % n_);
      if (!going) return i + 1 < count && postpone(level);
    }
    return true;
  }

  bool descend(Level& level, int vertex, int siblings) {
    Level& next = levels_[members_.size() + 1];
    add(level, vertex, next);
    next.share = first_share(level.share, siblings), level.share -= next.share;
    const i64 before = work_left;
    members_.push_back(vertex);
    const bool going = explore(next);
    members_.pop_back();
    if (sampler) skipped += (skipped + (before - work_left)) * (level.children.size() - 1.0);
    return going;
  }

  // The allowed vertices that cover everything open but not in `covered`.
  Set finishers(const Set& open, const Set& covered, Set allowed) {
    work_left -= 8 * Words;
    for (int w = 0; w < Words; ++w)
      for (u64 word = open[w] & ~covered[w]; word; word &= word - 1) {
        const Set& column = columns_[64 * w + std::countr_zero(word)];
        u64 any = 0;
        for (int i = 0; i < Words; ++i) any |= allowed[i] &= column[i];
        if (!any) return allowed;
      }
    return allowed;
  }

  void choose_children(Level& level, int left) {
    level.children.clear();
    const int needed = common(level.open, level.open);
    if (needed > i64(left) * t_) return;
    work_left -= (n_ + needed) * Words + 50;
    if (left == 2) return choose_last_pair(level, needed);
    if (!survives_bounds(level, left, needed)) return;
    int fewest = n_ + 1, tightest = 0;
    each(level.open, [&](int u) {
      const int options = common(columns_[u], level.allowed);
      if (options < fewest) fewest = options, tightest = u;
    });
    Set options;
    for (int w = 0; w < Words; ++w) options[w] = columns_[tightest][w] & level.allowed[w];
    each(options, [&](int v) { level.children.emplace_back(-common(rows_[v], level.open), v); });
  }

  // Keeps only the children that some other vertex completes.
  void choose_last_pair(Level& level, int needed) {
    int first = 0;
    while (!level.open[first]) ++first;
    Set options = columns_[64 * first + std::countr_zero(level.open[first])];
    for (int w = 0; w < Words; ++w) options[w] &= level.allowed[w];
    each(options, [&](int v) {
      const bool alone = needed <= t_ && common(rows_[v], level.open) == needed;
      if (alone || finishers(level.open, rows_[v], level.allowed) != Set{})
        level.children.emplace_back(0, v);
    });
  }

  // Applies two bounds, and takes from `allowed` the vertices that gain too little.
  bool survives_bounds(Level& level, int left, int needed) {
    const int top = std::min(t_, needed);
    std::fill_n(by_gain_.begin(), top + 1, Gainers{});
    each(level.allowed, [&](int v) {
      Gainers& group = by_gain_[common(rows_[v], level.open)];
      put(group.vertices, v), ++group.count;
      for (int w = 0; w < Words; ++w) group.reach[w] |= rows_[v][w];
    });
    // First bound: the best left - 1 gains and any other member's must add up to what is open.
    int least_gain = needed;
    for (int gain = top, places = left - 1; gain > 0 && places > 0; --gain) {
      const int used = std::min(places, by_gain_[gain].count);
      least_gain -= used * gain, places -= used;
    }
    least_gain = std::max(least_gain, 1);
    // Second bound: an open vertex uses up 1/g of a member, where g is the best gain that covers
    // it.
    Set unpriced = level.open, useful{};
    i64 shares = 0;
    for (int gain = top; gain >= least_gain; --gain) {
      const Gainers& group = by_gain_[gain];
      shares += share_[gain] * common(group.reach, unpriced);
      for (int w = 0; w < Words; ++w)
        unpriced[w] &= ~group.reach[w], useful[w] |= group.vertices[w];
    }
    level.allowed = useful;
    return unpriced == Set{} && shares <= left * kWhole;
  }

  struct Gainers {
    Set vertices{}, reach{};
    int count = 0;
  };

  int n_, t_, size_;
  const Stop& stop_;
  int root_ = -1;
  bool reflect_ = false;
  Set everything_{};
  std::vector<Set> rows_, columns_, apart_;
  std::vector<Level> levels_;
  std::vector<Gainers> by_gain_;
  std::vector<i64> share_, members_;
  i64 poll_below_ = std::numeric_limits<i64>::max();
};

}  // namespace circdom
