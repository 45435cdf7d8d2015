// Which members cover each element, as one word, for a search with at most 64 of them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "methods/search/system.hpp"

namespace circdom {

class Seats {
 public:
  static constexpr size_t kCount = 64;

  explicit Seats(u32 elements) : holders_(elements) {}

  u64 taken() const { return taken_; }
  u64 holders(u32 element) const { return holders_[element]; }
  u32 set(int seat) const { return sets_[seat]; }

  void enter(u32 set, Row row) {
    const int seat = std::countr_one(taken_);
    sets_[seat] = set, flip(seat, row);
  }

  void leave(u32 set, Row row) {
    u64 seats = taken_;
    while (sets_[std::countr_zero(seats)] != set) seats &= seats - 1;
    flip(std::countr_zero(seats), row);
  }

 private:
  void flip(int seat, Row row) {
    taken_ ^= u64{1} << seat;
    for (u32 e : row) holders_[e] ^= u64{1} << seat;
  }

  std::vector<u64> holders_;
  std::array<u32, kCount> sets_{};
  u64 taken_ = 0;
};

}  // namespace circdom
