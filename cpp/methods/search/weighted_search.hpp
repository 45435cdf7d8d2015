// Local search for a cheapest cover under side conditions, and on dense tiles.
//
// A step adds the best set for a random open element, then drops the cheapest members until the
// cost is below the best known. Elements that stay open gain weight.
#pragma once

#include <limits>
#include <queue>

#include "base/simd.hpp"
#include "base/stop.hpp"
#include "methods/search/backbone.hpp"
#include "methods/search/weighted_state.hpp"

namespace circdom {

struct Rules {
  bool independent, connected, efficient;  // connected excludes the other two
};

class WeightedSearch : WeightedState {
 public:
  WeightedSearch(const System& system, Vertices demands, Vertices costs, std::span<const u8> roles,
                 Vertices links, Rules rules, Vertices start, u64 seed)
      : WeightedState(system, demands, costs, roles),
        rules_(rules),
        backbone_(system.sets, links),
        random_(seed),
        start_(start.begin(), start.end()),
        near_(rules.independent || rules.connected ? system.sets : 0),
        row_(system.longest_row()),
        other_row_(system.longest_row()) {}

  // Searches until the work is done, a cover of cost `enough` is known, or it is stopped.
  // The first call also completes the start greedily, whatever the work allowed.
  void run(i64 work, i64 enough, const Stop& stop) {
    stop_ = &stop;
    accelerated([&] {
      if (!std::exchange(begun_, true)) stuck_ = !begin();
      for (const i64 until = work_ + work; !stuck_ && !stopped();) {
        const bool covered = open_.empty();
        if (covered && cost_ < best_cost) best_cost = cost_, snapshot_.take();
        if (best_cost <= enough || work_ >= until) break;
        ++clock_, work_ += 50;
        if (covered)
          stuck_ = !drop_cheapest(kNone);
        else
          step();
      }
    });
    if (!stuck_) audit();
  }

  std::vector<i64> best() const { return snapshot_.members(); }

  i64 best_cost = std::numeric_limits<i64>::max();

 private:
  static constexpr size_t kWeighedAtOnce = 32;   // each rise in weight costs a pass over a row
  static constexpr size_t kSamples = 4;          // sets compared for each element in the sweep
  static constexpr i64 kLongRow = 64;            // on shorter rows exact gains are nearly as quick
  static constexpr i64 kExactUpdates = 1 << 25;  // about a tenth of a second

  bool begin() {
    for (u32 set = 0; set < system_.sets && !stopped(); ++set)
      if (roles_[set] == kRequired) seat(set);
    if (rules_.efficient)
      for (const Need& need : needs_)
        if (need.demand && need.lacking < 0) return false;
    for (u32 set : start_) {
      if (stopped()) return false;
      if (members_.has(set) || roles_[set] != kFree || (rules_.independent && near_[set])) continue;
      if (!(rules_.efficient && overflows(set))) seat(set);
    }
    if (rules_.connected) {
      std::vector<u32> bridges;
      auto usable = [&](u32 v) { return roles_[v] != kForbidden; };
      if (!backbone_.join(members_, usable, bridges, *stop_)) return false;
      for (u32 v : bridges) seat(v);
    }
    sweep();
    return compute_scores() && grow();
  }

  // Exact gains cost a row for each open element. Where that is too much, most elements are first
  // covered in order, each by the best of a few sets.
  void sweep() {
    const i64 longest = system_.longest_row();
    if (longest < kLongRow || unplaced_ * longest <= 4 * kExactUpdates) return;
    i64 misses = 8 * i64(system_.elements) / longest;
    for (u32 e = 0; e < system_.elements && unplaced_ * longest > kExactUpdates; ++e)
      while (needs_[e].lacking > 0) {
        if (stopped()) return;
        const u32 set = sample(e);
        if (set == kNone && --misses < 0) return;
        if (set == kNone) break;
        seat(set);
      }
  }

  // The best of the cheapest sets in each part of the element's row.
  u32 sample(u32 element) {
    const Row row = system_.coverers(element, row_.data());
    u32 best = kNone;
    double top = 0;
    for (size_t part = 0; part < kSamples; ++part) {
      const size_t first = row.size() * part / kSamples;
      const size_t length = row.size() * (part + 1) / kSamples - first;
      u32 cheapest = kNone;
      for (size_t i = 0, offset = random_.below(length); i < length; ++i) {
        const u32 set = row[first + (i + offset) % length];
        if (admissible(set) && (cheapest == kNone || costs_[set] < costs_[cheapest]))
          cheapest = set;
      }
      if (cheapest == kNone || (rules_.efficient && overflows(cheapest))) continue;
      const double value = double(recomputed(cheapest)) * per_cost_[cheapest];
      if (value > top) top = value, best = cheapest;
    }
    work_ += (kSamples + 1) * row.size();
    return best;
  }

  // Greedy completion. Gains only fall, so a stale entry of the queue is an upper bound.
  bool grow() {
    std::priority_queue<std::pair<double, i64>> queue;
    auto push = [&](u32 set) {
      if (admissible(set) && (score_[set] || rules_.connected))
        queue.push({worth(set), score_[set] ? -i64(set) : -i64(system_.sets) * ++clock_ - set});
    };
    for (u32 set = 0; set < system_.sets; ++set) push(set);
    while (!open_.empty() && !queue.empty()) {
      if (stopped()) return false;
      const auto [promised, label] = queue.top();
      const u32 set = -label % system_.sets;
      queue.pop(), work_ += 20;
      if (!admissible(set) || (rules_.efficient && overflows(set))) continue;
      if (worth(set) < promised) {
        push(set);
        continue;
      }
      take(set);
      if (rules_.connected)
        backbone_.neighbours(set, [&](u32 v) {
          if (near_[v] == 1) push(v);
        });
    }
    return true;
  }

  bool admissible(u32 set) const {
    if (members_.has(set) || roles_[set] == kForbidden) return false;
    if (rules_.independent) return !near_[set];
    return !rules_.connected || near_[set] || members_.empty();
  }

  bool overflows(u32 set) {
    const Row row = system_.covers(set, other_row_.data());
    auto full = [&](u32 e) { return needs_[e].demand && needs_[e].lacking <= 0; };
    return std::any_of(row.begin(), row.end(), full);
  }

  void step() {
    const u32 in = choose(open_.any(random_));
    if (in != kNone) {
      for (u32 rival : rivals(in)) drop(rival);
      take(in);
    }
    while (cost_ >= best_cost && !stopped() && drop_cheapest(in)) {
    }
    if (open_.size() <= kWeighedAtOnce)
      for (u32 e : open_.items()) make_heavier(e);
    else
      for (size_t i = 0; i < kWeighedAtOnce; ++i) make_heavier(open_.any(random_));
  }

  u32 choose(u32 element) {
    const Row row = system_.coverers(element, row_.data());
    const bool evicting = rules_.independent || rules_.efficient;
    u32 best = kNone, fallback = kNone;
    double top = -std::numeric_limits<double>::infinity();
    for (u32 set : row) {
      double value = worth(set);
      if (value < top || members_.has(set) || roles_[set] == kForbidden) continue;
      if (rules_.connected && !admissible(set)) continue;
      if (evicting) {
        if (stopped()) return kNone;
        i64 net = score_[set];
        for (u32 rival : rivals(set)) net -= score_[rival];
        if (blocked_) continue;
        value = double(net) * per_cost_[set];
      }
      if (changed_at_[set] + 1 >= clock_)  // do not undo the last move
        fallback = set;
      else if (value > top || (value == top && changed_at_[set] < changed_at_[best]))
        top = value, best = set;
    }
    work_ += 2 * row.size();
    return best == kNone ? fallback : best;
  }

  // The members that must leave if `set` enters. Sets blocked_ if one of them cannot.
  const std::vector<u32>& rivals(u32 set) {
    rivals_.clear(), blocked_ = false;
    auto listed = [&](u32 v) { return std::count(rivals_.begin(), rivals_.end(), v) > 0; };
    if (rules_.independent && near_[set]) {
      backbone_.neighbours(set, [&](u32 v) {
        if (members_.has(v)) rivals_.push_back(v), blocked_ |= roles_[v] == kRequired;
      });
      work_ += backbone_.degree();
    }
    if (!rules_.efficient) return rivals_;
    std::vector<u32> buffer(system_.longest_row());
    for (u32 e : system_.covers(set, other_row_.data())) {
      if (!needs_[e].demand || needs_[e].lacking > 0) continue;
      if (stopped()) break;
      u32 weakest = kNone;
      bool relieved = false;
      for (u32 v : system_.coverers(e, buffer.data())) {
        if (!removable_.has(v)) continue;
        relieved |= listed(v);
        if (weakest == kNone || cheaper(v, weakest)) weakest = v;
      }
      blocked_ |= weakest == kNone;
      if (!relieved && weakest != kNone) rivals_.push_back(weakest);
      work_ += 2 * buffer.size();
    }
    return rivals_;
  }

  bool drop_cheapest(u32 newcomer) {
    u32 out = removable_.first(newcomer);
    if (rules_.connected && out != kNone && near_[out] > 1) {
      backbone_.find_cut_vertices(members_);
      out = kNone;
      for (u32 v : removable_.items())
        if (v != newcomer && !backbone_.cuts(v) && (out == kNone || cheaper(v, out))) out = v;
      work_ += members_.size() * (2 * backbone_.degree() + 10);
    }
    if (out == kNone && newcomer != kNone && removable_.has(newcomer)) return drop_cheapest(kNone);
    if (out != kNone) drop(out);
    return out != kNone;
  }

  void seat(u32 set) { place(set), count_near(set, 1); }
  void take(u32 set) { add(set), count_near(set, 1); }
  void drop(u32 set) { remove(set), count_near(set, -1); }

  void count_near(u32 set, i32 change) {
    if (!near_.empty()) backbone_.neighbours(set, [&](u32 v) { near_[v] += change; });
  }

  Rules rules_;
  Backbone backbone_;
  Random random_;
  std::vector<u32> start_;
  std::vector<i32> near_;  // how many members are adjacent to each vertex
  std::vector<u32> row_, other_row_, rivals_;
  bool begun_ = false, stuck_ = false, blocked_ = false;
};

}  // namespace circdom
