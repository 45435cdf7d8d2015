// One node of the priced search: deduce what can be deduced, bound, and choose a piece to try.
//
// A cut may lose a cover only if a member of it could be spared, so a cheapest cover is never lost.
#pragma once

#include <limits>

#include "methods/exact/moves.hpp"
#include "methods/exact/relaxation.hpp"

namespace circdom {

struct Finding {
  enum { dead, covered, open } state;
  int piece = 0, options = 0;  // if open: what to branch on, and among how many alternatives
  double spare = 0;            // and how many pieces the bound falls short by
};

class Examiner {
 public:
  explicit Examiner(const Puzzle& puzzle)
      : moves(puzzle),
        puzzle_(puzzle),
        width_(puzzle.width()),
        lemma_(puzzle),
        bound_(puzzle),
        relaxation_(puzzle),
        to_pieces_(puzzle, TileSums<float>::to_pieces),
        to_targets_(puzzle, TileSums<float>::to_targets),
        gains_(puzzle.kinds() * width_),
        options_(puzzle.targets() * width_),
        lateness_(puzzle.n),
        by_target_(puzzle.targets()),
        repeats_(std::ranges::max(puzzle.rooms) > 1) {
    for (const Term& term : puzzle.terms) by_target_[term.target].push_back(term);
    for (int p = 0; p < puzzle.n; ++p)
      lateness_[p] = 1 + kLateness * (p % puzzle.columns) / puzzle.columns;
    // Measured on AVX2: a pass over every tile, and the loops beside it.
    step_work_ = width_ * (puzzle.terms.size() + 4 * (puzzle.kinds() + puzzle.targets())) / 12 + 30;
    if (puzzle.columns > 1) step_work_ += puzzle.n;
  }

  Finding examine(Position& at) {
    return accelerated([&]() -> Finding {
      for (int round = 0;; ++round) {
        if (const auto state = deduce(at); state != Finding::open) return {state};
        if (round == kRounds || (round && relaxation_.comfortable(at))) {
          Finding finding = choose(at);
          return finding.spare = bound_.spare_pieces, finding;
        }
        relaxation_.prepare(at, gains_, options_);
        relaxation_.improve(at, kSteps);
        work += (kSteps + 2) * step_work_;
        if (!bound_.survives(at)) return {Finding::dead};
      }
    });
  }

  const Moves moves;
  i64 work = 0;

 private:
  static constexpr int kSteps = 16, kRounds = 8;  // steps between exact bounds, and bounds
  static constexpr float kLateness =
      3;  // the lemma bites in the first columns, so fill those first

  bool connected() const { return !puzzle_.links.empty(); }

  // The sums below are whole numbers under 2^24, which floats hold exactly.
  decltype(Finding::state) deduce(Position& at) {
    while (true) {
      work += 4 * step_work_;
      i64 needed = 0;
      for (const i32 need : at.need) needed += std::max(need, 0);
      if (at.left < 0) return Finding::dead;
      if (!needed) return Finding::covered;
      if (connected() && needed > at.left * puzzle_.fresh) return Finding::dead;
      if (!lemma_.ban_unaffordable(at)) return Finding::dead;
      ban_idle(at, connected() ? needed - (at.left - 1) * puzzle_.fresh : 1);
      to_targets_.apply_to([room = at.room.data()](int v) { return room[v]; }, options_);
      int shortages = 0, forced = 0;
      for (size_t p = 0; p < options_.size(); ++p) {
        const i32 need = at.need[p], supply = options_[p];
        shortages += need > supply, forced += (need > 0) & (need == supply);
      }
      if (shortages) return Finding::dead;
      if (!forced || connected()) break;
      place_forced(at);
    }
    if (repeats_)
      to_targets_.apply_to([room = at.room.data()](int v) { return room[v] > 0; }, options_);
    return Finding::open;
  }

  // Bans the pieces that cost more than is left, or give less than `least` to open needs.
  void ban_idle(Position& at, i64 least) {
    to_pieces_.apply_to([need = at.need.data()](int p) { return need[p] > 0; }, gains_);
    for (int kind = 0; kind < puzzle_.kinds(); ++kind) {
      const float wanted =
          puzzle_.costs[kind] > at.left ? std::numeric_limits<float>::max() : float(least);
      i32* room = &at.room[kind * width_];
      const float* gains = &gains_[kind * width_];
      for (int v = 0, width = width_; v < width; ++v) room[v] *= gains[v] >= wanted;
    }
  }

  template <class Body>
  void each_option(const Position& at, int cell, Body&& body) const {
    for (const Term& term : by_target_[cell / width_]) {
      const int piece = term.kind * width_ + puzzle_.wrap(cell % width_ + puzzle_.n - term.offset);
      if (at.room[piece]) body(piece);
    }
  }

  // A need that takes all it can get fixes each of its options.
  void place_forced(Position& at) {
    forced_.clear();
    for (size_t p = 0; p < options_.size(); ++p)
      if (at.need[p] > 0 && at.need[p] == options_[p])
        each_option(at, p, [&](int piece) { forced_.push_back(piece); });
    for (const int piece : forced_)
      while (at.room[piece]) moves.place(at, piece);
  }

  // The fullest option of the need with the fewest.
  Finding choose(const Position& at) const {
    if (connected()) return choose_neighbour(at);
    int tightest = 0;
    float fewest = std::numeric_limits<float>::max();
    for (int target = 0; target < puzzle_.targets(); ++target)
      for (int p = 0, cell = target * width_; p < puzzle_.n; ++p, ++cell) {
        const float need = at.need[cell], options = options_[cell] * lateness_[p];
        if (need > 0 && options < fewest * need) fewest = options / need, tightest = cell;
      }
    Finding finding{Finding::open};
    each_option(at, tightest, [&](int piece) {
      if (!finding.options++ || at.amounts[piece] > at.amounts[finding.piece])
        finding.piece = piece;
    });
    return finding;
  }

  // A connected set grows by a neighbour of a member: first the one that gains most.
  Finding choose_neighbour(const Position& at) const {
    Finding finding{Finding::dead};
    float most = 0;
    for (const i64 member : at.members)
      for (const i32 link : puzzle_.links) {
        const int v = puzzle_.wrap(member + link);
        if (!at.room[v]) continue;
        const float urgency = gains_[v];
        if (!finding.options++ || urgency > most) most = urgency, finding.piece = v;
        finding.state = Finding::open;
      }
    return finding;
  }

  const Puzzle& puzzle_;
  int width_;
  CycleLemma lemma_;
  PriceBound bound_;
  Relaxation relaxation_;
  TileSums<float> to_pieces_, to_targets_;
  std::vector<float> gains_, options_, lateness_;
  std::vector<std::vector<Term>> by_target_;
  std::vector<int> forced_;
  bool repeats_;
  i64 step_work_;
};

}  // namespace circdom
