// Can `total` shifts of consecutive hours meet the demands? (Bartholdi, Orlin and Ratliff, 1980.)
//
// With P(i) the shifts that start up to hour i, and P(i + n) = P(i) + total, every condition bounds
// a difference of two P. So longest paths solve them, unless some cycle has positive length.
#pragma once

#include <optional>
#include <vector>

#include "base/stop.hpp"
#include "base/types.hpp"

namespace circdom {

struct Roster {
  std::vector<i64> starts;  // how many start at each hour; empty if there is no way
  std::vector<i64> hours;   // otherwise the demands on a positive cycle,
  i64 laps = 0;             // which goes this many times round the ring
};

// Between least[i] and most[i] shifts may start at hour i. Empty if stopped.
inline std::optional<Roster> staff(i64 length, Vertices demands, Vertices least, Vertices most,
                                   i64 total, const Stop& stop) {
  struct Edge {
    i64 from = -1, laps = 0;
    bool demand = false;
  };
  const i64 n = demands.size();
  std::vector<i64> sums(n), walk(n);
  std::vector<Edge> into(n);
  for (bool changed = true; changed;) {
    if (stop.reached()) return std::nullopt;
    changed = false;
    auto relax = [&](i64 from, i64 to, i64 gap, bool demand) {
      const i64 laps = (from < 0) - (from >= n), start = from + laps * n;
      const i64 reach = sums[start] - laps * total + gap;
      if (reach > sums[to]) sums[to] = reach, into[to] = {start, laps, demand}, changed = true;
    };
    for (i64 i = 0; i < n; ++i)
      relax(i - 1, i, least[i], false), relax(i - length, i, demands[i], true);
    for (i64 i = n; i-- > 0;) relax(i + 1, i, -most[i + 1 < n ? i + 1 : 0], false);

    std::fill(walk.begin(), walk.end(), -1);
    for (i64 first = 0; first < n; ++first) {
      i64 v = first;
      for (; v >= 0 && walk[v] < 0; v = into[v].from) walk[v] = first;
      if (v < 0 || walk[v] != first) continue;
      Roster cycle;
      for (; walk[v] == first; v = into[v].from) {
        walk[v] = n, cycle.laps += into[v].laps;
        if (into[v].demand) cycle.hours.push_back(v);
      }
      return cycle;
    }
  }
  Roster roster;
  for (i64 i = 0; i < n; ++i)
    roster.starts.push_back(sums[i] - (i ? sums[i - 1] : sums[n - 1] - total));
  return roster;
}

}  // namespace circdom
