// The first cover of a weighted search: its start, completed greedily under the side conditions.
#pragma once

#include <limits>
#include <queue>

#include "methods/search/backbone.hpp"
#include "methods/search/weighted_state.hpp"

namespace circdom {

constexpr i64 kEndless = std::numeric_limits<i64>::max();

struct Rules {
  bool independent, connected, efficient;  // connected excludes the other two
  i64 allowance = kEndless;                // the most that may be spent, at a cost of 1 each
};

class Growth : public WeightedState {
 protected:
  // `start` is empty, or says how often each set is taken.
  Growth(const System& system, Wanted wanted, Vertices links, Rules rules, Vertices start, u64 seed)
      : WeightedState(system, wanted),
        rules_(rules),
        backbone_(system.sets, links),
        random_(seed),
        near_(rules.independent || rules.connected ? system.sets : 0),
        row_(system.longest_row()),
        other_row_(system.longest_row()) {
    for (u32 set = 0; set < start.size(); ++set)
      if (start[set]) start_.emplace_back(set, std::min<i64>(start[set], most_));
  }

  // False if it was stopped, or the conditions leave no way to go on.
  bool begin() {
    for (u32 set = 0; set < system_.sets && !stopped(); ++set)
      if (roles_[set] == kRequired) seat(set);
    if (rules_.efficient)
      for (const Need& need : needs_)
        if (need.demand && need.lacking < 0) return false;
    for (const auto& [set, times] : std::exchange(start_, {})) {
      if (stopped()) return false;
      if (!usable(set) || counts_[set] >= times || (rules_.independent && near_[set])) continue;
      if (!rules_.efficient) seat(set, times - counts_[set]);
      while (rules_.efficient && counts_[set] < times && !overflows(set)) seat(set);
    }
    if (rules_.connected) {
      std::vector<u32> bridges;
      auto allowed = [&](u32 v) { return roles_[v] != kForbidden; };
      if (!backbone_.join(members_, allowed, bridges, *stop_)) return false;
      for (u32 v : bridges) seat(v);
    }
    sweep();
    return compute_scores() && grow();
  }

  bool admissible(u32 set) const {
    if (!usable(set)) return false;
    if (rules_.independent) return !near_[set];
    return !rules_.connected || near_[set] || counts_[set] || members_.empty();
  }

  void take(u32 set) { note_entry(set), add(set); }

  void drop(u32 set) {
    remove(set);
    if (!counts_[set]) count_near(set, -1);
  }

  Rules rules_;
  Backbone backbone_;
  Random random_;
  std::vector<i32> near_;  // how many members are adjacent to each vertex
  std::vector<u32> row_, other_row_;

 private:
  static constexpr size_t kSamples = 4;          // sets compared for each element in the sweep
  static constexpr i64 kLongRow = 64;            // on shorter rows exact gains are nearly as quick
  static constexpr i64 kExactUpdates = 1 << 25;  // about a tenth of a second

  // Exact gains cost a row for each open element. Where that is too much, most elements are first
  // covered in order, each by the best of a few sets.
  void sweep() {
    const i64 longest = system_.most_coverers();
    if (longest < kLongRow || unplaced_ * longest <= 4 * kExactUpdates) return;
    i64 misses = 8 * i64(system_.elements) / longest;
    for (u32 e = 0; e < system_.elements && unplaced_ * longest > kExactUpdates; ++e)
      while (needs_[e].lacking > 0) {
        if (stopped() || cost_ >= rules_.allowance) return;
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
      const double value = double(afresh(cheapest, /*losing=*/false)) * per_cost_[cheapest];
      if (value > top) top = value, best = cheapest;
    }
    work_ += kSamples * system_.longest_row() + row.size();
    return best;
  }

  // Greedy completion. Gains only fall, so a stale entry of the queue is an upper bound.
  bool grow() {
    std::priority_queue<std::pair<double, i64>> queue;
    auto push = [&](u32 set) {
      if (admissible(set) && (gain_[set] || (rules_.connected && !counts_[set])))
        queue.push({worth(set), gain_[set] ? -i64(set) : -i64(system_.sets) * ++clock_ - set});
    };
    for (u32 set = 0; set < system_.sets; ++set) push(set);
    while (!open_.empty() && !queue.empty() && cost_ < rules_.allowance) {
      if (stopped()) return false;
      const auto [promised, label] = queue.top();
      const u32 set = -label % system_.sets;
      queue.pop(), work_ += 20;
      if (!admissible(set) || (rules_.efficient && overflows(set))) continue;
      if (worth(set) < promised) {
        push(set);
        continue;
      }
      take(set), push(set);
      if (rules_.connected && counts_[set] == 1)
        backbone_.neighbours(set, [&](u32 v) {
          if (near_[v] == 1) push(v);
        });
    }
    return true;
  }

  bool overflows(u32 set) {
    const Row row = system_.covers(set, other_row_.data());
    auto full = [&](u32 e) { return needs_[e].demand && needs_[e].lacking <= 0; };
    return std::any_of(row.begin(), row.end(), full);
  }

  void seat(u32 set, i32 times = 1) { note_entry(set), place(set, times); }

  void note_entry(u32 set) {
    if (!counts_[set]) count_near(set, 1);
  }

  void count_near(u32 set, i32 change) {
    if (!near_.empty()) backbone_.neighbours(set, [&](u32 v) { near_[v] += change; });
  }

  std::vector<std::pair<u32, i32>> start_;
};

}  // namespace circdom
