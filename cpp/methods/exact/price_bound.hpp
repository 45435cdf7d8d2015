// A lower bound on the cost still to pay, in exact integers, from any guess at prices and tolls.
//
// Put a price y >= 0 on each unit of need, and a toll w >= 0 on each unit of waste that never rises
// from one block of columns to the next. A piece is worth the sum of y - w over its tile. Then any
// completion costs at least: the sum of y - w over the needs, less the tolls on the waste that the
// cycle lemma allows, less all that the allowed pieces are worth above their cost.
#pragma once

#include "methods/exact/cycle_lemma.hpp"

namespace circdom {

constexpr int kBlock = 8;  // columns that share a toll

inline int blocks(const Puzzle& puzzle) {
  return puzzle.columns > 1 ? (puzzle.columns + kBlock - 1) / kBlock : 0;
}

inline i64 block_allowance(const Puzzle& puzzle, int block) {
  return allowance(puzzle, std::min(puzzle.columns, (block + 1) * kBlock)) -
         allowance(puzzle, block * kBlock);
}

// Gives each vertex the value of its block. `by_vertex` needs room for n + kBlock values.
template <class T>
void spread(const Puzzle& puzzle, const std::vector<T>& by_block, std::vector<T>& by_vertex) {
  for (size_t b = 0; b < by_block.size(); ++b)
    std::fill_n(&by_vertex[b * kBlock], kBlock, by_block[b]);
  for (int first = puzzle.columns; first < puzzle.n; first += puzzle.columns)
    std::copy_n(by_vertex.begin(), puzzle.columns, &by_vertex[first]);
}

class PriceBound {
 public:
  explicit PriceBound(const Puzzle& puzzle)
      : puzzle_(puzzle),
        sums_(puzzle, TileSums<i32>::to_pieces),
        worth_(puzzle.kinds() * puzzle.width()),
        tolls_(blocks(puzzle)),
        toll_at_(puzzle.width() + kBlock) {
    std::vector<i64> weights(puzzle.kinds());
    for (const Term& term : puzzle.terms) weights[term.kind] += term.weight;
    // With prices and tolls capped, no piece is worth more than 2^29 either way.
    const i64 cap = (1 << 29) / std::max<i64>(1, std::ranges::max(weights));
    scale_ = std::max<i64>(1, cap / 2 / std::ranges::max(puzzle.costs));
    price_cap_ = cap, toll_cap_ = cap / std::max(1, std::ranges::max(puzzle.rates));
    for (int b = 0; b < blocks(puzzle); ++b) allowed_.push_back(block_allowance(puzzle, b));
  }

  // False if the bound exceeds what is left. Otherwise bans each piece that would make it so.
  bool survives(Position& at) {
    const int width = puzzle_.width();
    i64 spare = at.left * scale_ + round_tolls(at) - value_of_needs(at);
    sums_.apply(worth_);
    for (int kind = 0; kind < puzzle_.kinds(); ++kind) {
      const i32 cost = scale_ * puzzle_.costs[kind];
      for (int v = kind * width; v < (kind + 1) * width; ++v)
        spare += i64{at.room[v]} * std::max(worth_[v] - cost, 0);
    }
    if (spare < 0) return false;
    spare_pieces = double(spare) / double(scale_ * puzzle_.costs[0]);
    for (int kind = 0; kind < puzzle_.kinds(); ++kind) {
      const i32 least = std::max<i64>(scale_ * puzzle_.costs[kind] - spare, -(1 << 30));
      for (int v = kind * width; v < (kind + 1) * width; ++v) at.room[v] *= worth_[v] >= least;
    }
    return true;
  }

  double spare_pieces = 0;  // what the last survivor had left over

 private:
  // In range for any guess at all, even one that is not a number.
  i32 rounded(float guess, float cap) const {
    const float scaled = guess * scale_, positive = scaled > 0 ? scaled : 0;
    return positive < cap ? positive : cap;
  }

  i64 round_tolls(const Position& at) {
    if (tolls_.empty()) return 0;
    i64 total = 0;
    for (size_t b = 0; b < tolls_.size(); ++b) {
      tolls_[b] = rounded(at.tolls[b], toll_cap_);
      if (b) tolls_[b] = std::min(tolls_[b], tolls_[b - 1]);
      total += tolls_[b] * allowed_[b];
    }
    spread(puzzle_, tolls_, toll_at_);
    return total;
  }

  i64 value_of_needs(const Position& at) {
    const int width = puzzle_.width();
    i64 total = 0;
    for (int target = 0; target < puzzle_.targets(); ++target) {
      i32* __restrict net = sums_.input(target);
      const i32 rate = puzzle_.rates[target], *need = &at.need[target * width];
      const float* prices = &at.prices[target * width];
      for (int p = 0; p < width; ++p) net[p] = rounded(prices[p], price_cap_) - rate * toll_at_[p];
      for (int p = 0; p < width; ++p) total += i64{net[p]} * need[p];
    }
    return total;
  }

  const Puzzle& puzzle_;
  TileSums<i32> sums_;
  std::vector<i32> worth_, tolls_, toll_at_;
  std::vector<i64> allowed_;
  i32 scale_;
  float price_cap_, toll_cap_;
};

}  // namespace circdom
