// A directed graph with integer edge costs, and its least mean cycle.
#pragma once

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>
#include <vector>

#include "base/stop.hpp"
#include "base/types.hpp"

namespace circdom {

// The edges of node v are starts[v] .. starts[v + 1] - 1.
struct Digraph {
  Vertices starts, targets, costs;
  i64 nodes() const { return starts.size() - 1; }
};

// The least mean cost of a cycle is cost / length, and every edge u -> v has
// length * its cost - cost + potential[u] - potential[v] >= 0.
struct MeanCycle {
  i64 cost, length;
  std::vector<i64> potential;
};

// Bellman-Ford from every node at once. Each negative cycle that shows among the parent edges
// lowers the mean, until none is left. `cost` must exceed the mean of some cycle, if one exists.
inline std::optional<MeanCycle> least_mean_cycle(Digraph graph, i64 cost, const Stop& stop) {
  const i64 nodes = graph.nodes();
  MeanCycle best{cost, 1, {}};
  std::vector<i64> parent, parent_cost(nodes), walk(nodes);
  auto lower_by_parent_cycles = [&] {
    bool lowered = false;
    std::fill(walk.begin(), walk.end(), -1);
    for (i64 first = 0; first < nodes; ++first) {
      i64 v = first;
      for (; v >= 0 && walk[v] < 0; v = parent[v]) walk[v] = first;
      if (v < 0 || walk[v] != first) continue;
      i64 total = 0, length = 0, u = v;
      do total += parent_cost[u], ++length;
      while ((u = parent[u]) != v);
      if (total * best.length >= best.cost * length) continue;
      const i64 common = std::gcd(total, length);
      best.cost = total / common, best.length = length / common, lowered = true;
    }
    return lowered;
  };
  for (bool lowered = true; lowered;) {
    lowered = false;
    best.potential.assign(nodes, 0), parent.assign(nodes, -1);
    std::vector<u8> waiting(nodes, 1);
    std::deque<i64> queue(nodes);
    std::iota(queue.begin(), queue.end(), 0);
    for (i64 done = 1; !queue.empty() && !lowered; ++done) {
      const i64 u = queue.front();
      queue.pop_front(), waiting[u] = 0;
      for (i64 e = graph.starts[u]; e < graph.starts[u + 1]; ++e) {
        const i64 v = graph.targets[e];
        const i64 reach = best.potential[u] + best.length * graph.costs[e] - best.cost;
        if (reach >= best.potential[v]) continue;
        best.potential[v] = reach, parent[v] = u, parent_cost[v] = graph.costs[e];
        if (!waiting[v]) waiting[v] = 1, queue.push_back(v);
      }
      if (done % nodes) continue;
      if (stop.reached()) return std::nullopt;
      lowered = lower_by_parent_cycles();
    }
  }
  return best;
}

}  // namespace circdom
