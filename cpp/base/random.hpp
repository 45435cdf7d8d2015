// SplitMix64. Unlike the standard distributions, it gives the same numbers on every platform.
#pragma once

#include "base/types.hpp"

namespace circdom {

class Random {
 public:
  explicit Random(u64 seed) : state_(seed) {}

  u64 next() {
    u64 z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  u32 below(size_t bound) { return u32((next() >> 32) * bound >> 32); }
  double unit() { return double(next() >> 11) * 0x1p-53; }

 private:
  u64 state_;
};

}  // namespace circdom
