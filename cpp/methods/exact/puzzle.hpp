// The question that the priced search answers, and sums over the tiles at every position at once.
#pragma once

#include <algorithm>
#include <cstring>

#include "base/simd.hpp"
#include "methods/exact/parts.hpp"

namespace circdom {

// A piece of this kind at v gives this target `weight` at v + offset.
struct Term {
  int kind, target, offset, weight;
};

// Do pieces that cost at most `limit` meet every demand?
struct Puzzle {
  int n;
  i64 limit;
  std::vector<Term> terms;
  std::vector<i32> costs, rooms;    // for each kind; a room is how many may share a vertex
  std::vector<i32> demands, rates;  // for each target; a rate turns its surplus into waste
  i64 waste;                        // the most that a cover can waste
  int columns;                      // vertex p is in column p % columns; 1 turns the lemma off
  std::vector<i32> links;           // if there are any, members must be connected through them
  i64 fresh;                        // the most that a member then adds beside a linked one
  Roots roots;

  int kinds() const { return costs.size(); }
  int targets() const { return demands.size(); }
  // Arrays hold one row for each kind or target, padded with zeros to this length.
  int width() const { return (n + 7) / 8 * 8; }
  int wrap(int v) const { return v < n ? v : v - n; }
};

// The product with the covering matrix or its transpose. Write each `input` row, then `apply`.
template <class T>
class TileSums {
 public:
  enum Direction { to_pieces, to_targets };

  TileSums(const Puzzle& puzzle, Direction direction)
      : n_(puzzle.n),
        width_(puzzle.width()),
        inputs_(direction == to_pieces ? puzzle.targets() : puzzle.kinds()),
        taps_(direction == to_pieces ? puzzle.kinds() : puzzle.targets()),
        doubled_(2 * width_ * inputs_) {
    for (const auto [kind, target, offset, weight] : puzzle.terms) {
      if (direction == to_pieces)
        taps_[kind].push_back({2 * width_ * target + offset, T(weight)});
      else
        taps_[target].push_back({2 * width_ * kind + n_ - offset, T(weight)});
    }
  }

  T* input(int row) { return &doubled_[2 * width_ * row]; }

  // Applies `value` to each index of a padded array to fill the input.
  template <class Value>
  void apply_to(Value value, std::vector<T>& output) {
    for (int row = 0, width = width_; row < inputs_; ++row) {
      T* __restrict in = input(row);
      for (int i = 0; i < width; ++i) in[i] = value(row * width + i);
    }
    apply(output);
  }

  // The padding of the output is arbitrary.
  void apply(std::vector<T>& output) {
    for (int row = 0; row < inputs_; ++row) std::copy_n(input(row), n_, input(row) + n_);
    T* out = output.data();
    for (const auto& taps : taps_) {
      int i = 0;
      for (; i + 48 <= width_; i += 48) sum<6>(taps, i, out);
      for (; i + 16 <= width_; i += 16) sum<2>(taps, i, out);
      if (i < width_) sum<1>(taps, i, out);
      out += width_;
    }
  }

 private:
  struct Tap {
    int shift;
    T weight;
  };

  template <int Count>
  void sum(const std::vector<Tap>& taps, int first, T* out) const {
    Vector<T, 32> sums[Count] = {}, lanes;
    for (const Tap tap : taps)
      for (int k = 0; k < Count; ++k) {
        std::memcpy(&lanes, &doubled_[first + tap.shift] + 8 * k, sizeof lanes);
        sums[k] += lanes * tap.weight;
      }
    for (int k = 0; k < Count; ++k) std::memcpy(out + first + 8 * k, &sums[k], sizeof lanes);
  }

  int n_, width_, inputs_;
  std::vector<std::vector<Tap>> taps_;
  std::vector<T> doubled_;  // each row twice over, so that no sum wraps round
};

// A node of the search.
struct Position {
  std::vector<i32> need, room;  // the demand still unmet, or minus the surplus; the copies allowed
  std::vector<i64> members;
  i64 left;  // of the limit
  int root;
  double share;
  // Guesses at the solution of the linear relaxation, which children start from.
  std::vector<float> amounts, prices, tolls;
};

}  // namespace circdom
