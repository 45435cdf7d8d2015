// Improves a position's guess at its linear relaxation, by primal-dual steps (Chambolle and Pock).
//
// Nothing here is trusted: a poor guess only weakens the exact bound that is drawn from it.
#pragma once

#include <numeric>

#include "methods/exact/price_bound.hpp"

namespace circdom {

class Relaxation {
 public:
  explicit Relaxation(const Puzzle& puzzle)
      : puzzle_(puzzle),
        to_pieces_(puzzle, TileSums<float>::to_pieces),
        to_targets_(puzzle, TileSums<float>::to_targets),
        worth_(puzzle.kinds() * puzzle.width()),
        amount_step_(worth_.size()),
        most_(worth_.size()),
        surplus_(puzzle.targets() * puzzle.width()),
        price_step_(surplus_.size()),
        need_(surplus_.size()),
        toll_at_(puzzle.width() + kBlock),
        waste_(toll_at_.size()),
        pools_(blocks(puzzle) + 1) {
    float weight = 0, rated = 0;
    for (const Term& term : puzzle.terms)
      weight += term.weight, rated += float(term.weight) * puzzle.rates[term.target];
    cost_ = std::reduce(puzzle.costs.begin(), puzzle.costs.end(), i64{0}) / float(puzzle.kinds());
    balance_ = kBalance * weight / puzzle.terms.size() / cost_;
    const float rates = std::reduce(puzzle.rates.begin(), puzzle.rates.end(), i64{0});
    const int cells = kBlock * puzzle.n / puzzle.columns;
    toll_step_ = kTollStep / (balance_ * cells * rated * rates);
    for (int b = 0; b < blocks(puzzle); ++b) allowed_.push_back(block_allowance(puzzle, b));
  }

  // Sets the step lengths, from what each piece gives to open needs and what each need can get.
  void prepare(Position& at, const std::vector<float>& gains, const std::vector<float>& options) {
    const float balance = balance_;
    for (size_t v = 0; v < most_.size(); ++v) {
      most_[v] = at.room[v];
      amount_step_[v] = balance / (gains[v] + 0.01f);
    }
    for (size_t p = 0; p < need_.size(); ++p) {
      const float open = std::clamp(at.need[p], 0, 1);
      need_[p] = at.need[p], at.prices[p] *= open;
      price_step_[p] = open / (balance * options[p] + 0.01f);
    }
    if (!allowed_.empty()) spread(puzzle_, at.tolls, toll_at_);
  }

  void improve(Position& at, int steps) {
    while (steps--) {
      const float stride = steps ? kStride : 1;
      move_amounts(at, stride);
      move_prices(at, stride);
      if (!allowed_.empty()) move_tolls(at);
    }
  }

  // Whether the fractional cover is so cheap that more steps are unlikely to refute the position.
  bool comfortable(const Position& at) const {
    const int width = puzzle_.width();
    float lanes[8] = {};
    for (int kind = 0; kind < puzzle_.kinds(); ++kind)
      for (int v = kind * width; v < (kind + 1) * width; v += 8)
        for (int i = 0; i < 8; ++i) lanes[i] += at.amounts[v + i] * puzzle_.costs[kind];
    return std::accumulate(lanes, lanes + 8, kComfort * cost_) < at.left;
  }

 private:
  // Tuned on random sparse graphs; each is flat within a factor of two.
  static constexpr float kBalance = 5;      // amounts move this much faster than prices
  static constexpr float kStride = 1.4;     // over-relaxation
  static constexpr float kTollStep = 0.25;  // longer steps oscillate
  static constexpr float kComfort = 0.1;    // in pieces

  static float positive(float value) { return value > 0 ? value : 0; }

  void move_amounts(Position& at, float stride) {
    const int width = puzzle_.width();
    for (int target = 0; target < puzzle_.targets(); ++target) {
      float* __restrict net = to_pieces_.input(target);
      const float rate = puzzle_.rates[target], *prices = &at.prices[target * width];
      for (int p = 0; p < width; ++p) net[p] = prices[p] - rate * toll_at_[p];
    }
    to_pieces_.apply(worth_);
    for (int kind = 0; kind < puzzle_.kinds(); ++kind) {
      const int first = kind * width;
      step_amounts(width, puzzle_.costs[kind], stride, &worth_[first], &amount_step_[first],
                   &most_[first], &at.amounts[first], to_targets_.input(kind));
    }
  }

  static void step_amounts(int width, float cost, float stride, const float* worth,
                           const float* step, const float* most, float* __restrict amounts,
                           float* __restrict ahead) {
    for (int v = 0; v < width; ++v) {
      const float old = amounts[v], wanted = positive(old + step[v] * (worth[v] - cost));
      const float top = most[v], change = (wanted < top ? wanted : top) - old;
      ahead[v] = old + 2 * change, amounts[v] = positive(old + stride * change);
    }
  }

  void move_prices(Position& at, float stride) {
    to_targets_.apply(surplus_);
    float* __restrict prices = at.prices.data();
    for (size_t p = 0; p < need_.size(); ++p) {
      surplus_[p] -= need_[p];
      prices[p] = positive(prices[p] - stride * price_step_[p] * surplus_[p]);
    }
  }

  // Steps each toll, then pools neighbouring blocks until the tolls never rise.
  void move_tolls(Position& at) {
    const int columns = puzzle_.columns;
    std::fill_n(waste_.begin(), columns, 0);
    for (int target = 0; target < puzzle_.targets(); ++target)
      for (int first = 0; first < puzzle_.n; first += columns) {
        const float rate = puzzle_.rates[target],
                    *row = &surplus_[target * puzzle_.width() + first];
        for (int c = 0; c < columns; ++c) waste_[c] += rate * row[c];
      }
    Pool* top = pools_.data();
    for (size_t b = 0; b < allowed_.size(); ++b) {
      const float* block = &waste_[b * kBlock];
      Pool pool{at.tolls[b] + toll_step_ * std::accumulate(block, block + kBlock, -allowed_[b]), 1};
      for (; top > pools_.data() && pool.sum * top->count > top->sum * pool.count; --top)
        pool.sum += top->sum, pool.count += top->count;
      *++top = pool;
    }
    for (auto toll = at.tolls.rbegin(); top > pools_.data(); --top)
      toll = std::fill_n(toll, int(top->count), positive(top->sum / top->count));
    spread(puzzle_, at.tolls, toll_at_);
  }

  struct Pool {
    float sum, count;
  };

  const Puzzle& puzzle_;
  TileSums<float> to_pieces_, to_targets_;
  std::vector<float> worth_, amount_step_, most_, surplus_, price_step_, need_;
  std::vector<float> toll_at_, waste_, allowed_;
  std::vector<Pool> pools_;
  float cost_, balance_, toll_step_;
};

}  // namespace circdom
