// Pairs of multipliers (m, x) for which the tile's power is small at the frequencies a m + b x.
#pragma once

#include <bit>

#include "base/simd.hpp"
#include "base/stop.hpp"
#include "methods/construct/circle.hpp"

namespace circdom {

// `weights` has a row for each b = 1, 2, ... and `columns` values of a, with a = 0 in the middle.
// `own[i]` is the score that `firsts[i]` has by itself. Returns the best (score, (m, x)), where
// a score is the bit pattern of a float, which orders as the float does.
inline auto quiet_pairs(std::span<const float> power, std::span<const float> weights, i64 columns,
                        Vertices firsts, std::span<const float> own, size_t keep,
                        const Stop& stop) {
  const i64 n = power.size(), rows = weights.size() / columns;
  std::vector<float> twice(2 * n), row(n), scores(n);
  std::copy(power.begin(), power.end(), std::copy(power.begin(), power.end(), twice.begin()));
  Leaders<std::pair<i64, i64>> leaders(keep, ~u64{0});
  for (size_t i = 0; i < firsts.size() && !stop.reached(); ++i) {
    std::fill(scores.begin(), scores.end(), own[i]);
    for (i64 b = 1; b <= rows; ++b) {
      std::vector<std::pair<float, const float*>> terms;
      for (i64 column = 0; column < columns; ++column)
        if (const float weight = weights[(b - 1) * columns + column]; weight > 0)
          terms.emplace_back(weight, &twice[((column - columns / 2) * firsts[i] % n + n) % n]);
      while (terms.size() % 4) terms.emplace_back(0, twice.data());
      // The sum over a is taken at every frequency, where the loads are contiguous.
      std::fill(row.begin(), row.end(), 0);
      accelerated([&] {
        float* __restrict sum = row.data();
        for (size_t k = 0; k < terms.size(); k += 4) {
          const auto p = terms[k], q = terms[k + 1], r = terms[k + 2], s = terms[k + 3];
          for (i64 y = 0; y < n; ++y)
            sum[y] += p.first * p.second[y] + q.first * q.second[y] +
                      (r.first * r.second[y] + s.first * s.second[y]);
        }
      });
      for (i64 x = 0, y = 0; x < n; y %= n)
        for (; x < n && y < n; ++x, y += b) scores[x] += row[y];
    }
    for (i64 x = 0; x < n; ++x) leaders.offer(std::bit_cast<u32>(scores[x]), {firsts[i], x});
  }
  return leaders.sorted();
}

}  // namespace circdom
