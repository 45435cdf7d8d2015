// A partial cover under demands, with the gain or loss of every set kept up to date.
//
// A move costs one pass over the coverers of each element that opens or closes. On a dense tile
// few do, which makes this far cheaper there than scoring candidates afresh.
#pragma once

#include <stdexcept>

#include "base/stop.hpp"
#include "methods/search/containers.hpp"
#include "methods/search/system.hpp"

namespace circdom {

class WeightedState {
 public:
  enum Role : u8 { kFree, kForbidden, kRequired };

  WeightedState(const System& system, Vertices demands, Vertices costs, std::span<const u8> roles)
      : system_(system),
        costs_(costs.begin(), costs.end()),
        roles_(roles.begin(), roles.end()),
        needs_(system.elements),
        score_(system.sets),
        changed_at_(system.sets),
        members_(system.sets),
        removable_(system.sets, Cheaper{this}),
        open_(system.elements),
        snapshot_(system.sets),
        outer_(system.longest_row()),
        inner_(system.longest_row()) {
    for (u32 e = 0; e < system.elements; ++e)
      needs_[e].lacking = needs_[e].demand = demands[e], unplaced_ += demands[e] > 0;
    for (i64 cost : costs_) per_cost_.push_back(1 / (double(cost) + 1e-9));
  }
  WeightedState(const WeightedState&) = delete;

 protected:
  struct Need {
    i32 demand, lacking;  // lacking is negative where there is more than enough
    i32 weight = 1;
    u32 members = 0;  // the XOR of the members that cover it
  };

  // Places one of the first members. Scores are computed only afterwards, which is cheaper.
  void place(u32 set) {
    enter(set);
    const Row row = system_.covers(set, outer_.data());
    for (u32 e : row) unplaced_ -= needs_[e].lacking-- == 1, needs_[e].members ^= set;
    work_ += row.size();
  }

  // Ends the placing. False if it was stopped.
  bool compute_scores() {
    for (u32 e = 0; e < system_.elements && !stopped(); ++e)
      if (needs_[e].lacking > 0) open_.insert(e), credit_outsiders(e, 1);
    for (u32 set : members_.items()) {
      if (stopped()) break;
      score_[set] = recomputed(set), work_ += system_.longest_row();
      if (roles_[set] != kRequired) removable_.insert(set);
    }
    return !stopped();
  }

  // Looks at the clock only now and then. One move on a dense tile can take seconds, so a stop
  // leaves its scores unfinished, and is final.
  bool stopped() {
    if (work_ < poll_at_) return false;
    if (stopped_ || (stopped_ = stop_->reached())) return true;
    poll_at_ = work_ + (1 << 16);
    return false;
  }

  // What a member loses, or an outsider gains.
  i64 recomputed(u32 set) {
    const i32 threshold = members_.has(set) ? 0 : 1;
    i64 total = 0;
    for (u32 e : system_.covers(set, inner_.data()))
      if (needs_[e].lacking >= threshold) total += needs_[e].weight;
    return total;
  }

  void add(u32 set) {
    const i64 loss = score_[set];
    const Row row = system_.covers(set, outer_.data());
    for (u32 e : row) {
      Need& need = needs_[e];
      if (need.lacking == 1) open_.erase(e), credit_outsiders(e, -need.weight);
      if (need.lacking == 0) credit_members(e, -need.weight);
      --need.lacking, need.members ^= set;
    }
    enter(set);
    score_[set] = loss;
    if (roles_[set] != kRequired) removable_.insert(set);
    work_ += 2 * row.size();
  }

  void remove(u32 set) {
    const i64 gain = score_[set];
    removable_.erase(set), members_.erase(set), snapshot_.flip(set);
    cost_ -= costs_[set], changed_at_[set] = clock_;
    const Row row = system_.covers(set, outer_.data());
    for (u32 e : row) {
      Need& need = needs_[e];
      ++need.lacking, need.members ^= set;
      if (need.lacking == 1) open_.insert(e), credit_outsiders(e, need.weight);
      if (need.lacking == 0) credit_members(e, need.weight);
    }
    score_[set] = gain;
    work_ += 2 * row.size();
  }

  void make_heavier(u32 e) {
    if (needs_[e].weight >= 1 << 30) return;
    ++needs_[e].weight;
    credit_outsiders(e, 1), credit_members(e, 1);
  }

  // Gain or loss for each unit of cost.
  double worth(u32 set) const { return double(score_[set]) * per_cost_[set]; }

  bool cheaper(u32 a, u32 b) const {
    const double x = worth(a), y = worth(b);
    return x != y ? x < y : changed_at_[a] < changed_at_[b];
  }

  void audit() {
#ifdef CIRCDOM_AUDIT
    for (u32 set = 0; set < system_.sets && !stopped_; ++set)
      if (score_[set] != recomputed(set)) throw std::logic_error("an incremental score is wrong");
#endif
  }

  struct Cheaper {
    const WeightedState* state;
    bool operator()(u32 a, u32 b) const { return state->cheaper(a, b); }
  };

  const System& system_;
  std::vector<i64> costs_;
  std::vector<double> per_cost_;
  std::vector<u8> roles_;
  std::vector<Need> needs_;
  std::vector<i64> score_, changed_at_;  // a member's score is its loss, an outsider's its gain
  Pool members_;
  Heap<Cheaper> removable_;
  Pool open_;
  Snapshot snapshot_;
  i64 cost_ = 0, clock_ = 0, work_ = 0, poll_at_ = 0;
  i64 unplaced_ = 0;  // the elements that are open, while members are being placed
  const Stop* stop_ = nullptr;

 private:
  void enter(u32 set) {
    members_.insert(set), snapshot_.flip(set);
    cost_ += costs_[set], changed_at_[set] = clock_;
  }

  void credit_outsiders(u32 e, i64 weight) {
    if (stopped()) return;
    const Row row = system_.coverers(e, inner_.data());
    i64* const score = score_.data();
    if (needs_[e].demand == 1)  // an open element of demand 1 has no members among its coverers
      for (u32 set : row) score[set] += weight;
    else
      for (u32 set : row) score[set] += members_.has(set) ? 0 : weight;
    work_ += row.size();
  }

  void credit_members(u32 e, i64 weight) {
    auto credit = [&](u32 set) {
      score_[set] += weight;
      if (removable_.has(set)) weight < 0 ? removable_.rise(set) : removable_.sink(set);
      work_ += 10;
    };
    const i32 times = needs_[e].demand - needs_[e].lacking;
    if (times == 1) credit(needs_[e].members);
    if (times <= 1 || stopped()) return;
    const Row row = system_.coverers(e, inner_.data());
    for (u32 set : row)
      if (members_.has(set)) credit(set);
    work_ += row.size();
  }

  std::vector<u32> outer_, inner_;
  bool stopped_ = false;
};

}  // namespace circdom
