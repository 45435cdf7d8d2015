// Every sum of at most `radius` steps, by breadth-first search.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/types.hpp"

namespace circdom {

// A shortest sum can be written with its steps in the given order, so a vertex is extended only by
// the step that reached it and later ones. Empty if that takes more than `most_sums`.
inline std::optional<std::vector<i64>> ball(u32 n, Vertices steps, i64 radius, i64 most_sums) {
  std::vector<u8> reached(n);
  std::vector<std::pair<u32, u32>> frontier{{0, 0}}, next;  // (vertex, its last step), in order
  size_t size = reached[0] = 1;
  for (; radius > 0 && !frontier.empty() && size < n; --radius, frontier.swap(next)) {
    next.clear();
    size_t usable = 0;
    for (u32 i = frontier[0].second; i < steps.size() && size < n; ++i) {
      while (usable < frontier.size() && frontier[usable].second <= i) ++usable;
      if ((most_sums -= usable) < 0) return std::nullopt;
      for (size_t k = 0; k < usable; ++k) {
        const u32 sum = frontier[k].first + u32(steps[i]), v = std::min(sum, sum - n);
        if (!reached[v]) reached[v] = 1, ++size, next.emplace_back(v, i);
      }
    }
  }
  std::vector<i64> sorted;
  sorted.reserve(size);
  for (u32 v = 0; v < n; ++v)
    if (reached[v]) sorted.push_back(v);
  return sorted;
}

}  // namespace circdom
