// The cheapest walks of every length between two nodes, among those that cost at most a cap.
//
// Layer i holds the cheapest cost of reaching each node in i steps. With a cap there are finitely
// many layers, and each fixes the next. So once a layer repeats exactly, the rest is proved.
#pragma once

#include <unordered_map>

#include "methods/exact/digraph.hpp"

namespace circdom {

class Walks {
 public:
  // Costs must not be negative.
  explicit Walks(Digraph graph)
      : starts_(graph.starts.begin(), graph.starts.end()),
        removed_(graph.nodes()),
        reached_(graph.nodes(), kFar),
        home_(graph.nodes(), kFar),
        incoming_(graph.nodes()) {
    for (i64 u = 0; u < graph.nodes(); ++u)
      for (i64 e = starts_[u]; e < starts_[u + 1]; ++e) {
        edges_.push_back({i32(graph.targets[e]), i32(graph.costs[e])});
        incoming_[graph.targets[e]].push_back({i32(u), i32(graph.costs[e])});
      }
  }

  // Later walks avoid this node.
  void remove(i64 node) { removed_[node] = 1; }

  // Builds layers 0..longest, or fewer if they start to repeat. False if stopped or too large.
  bool trace(i32 source, i32 target, i32 cap, i64 longest, const Stop& stop) {
    find_ways_home(target, cap);
    entries_.clear(), ends_.assign(1, 0), seen_.clear(), costs.clear();
    if (home_[source] <= cap) entries_.push_back({source, 0, -1});
    for (repeat_from = -1;;) {
      const size_t begin = ends_.back(), end = entries_.size();
      ends_.push_back(end);
      u64 hash = 0;
      i64 cost = -1;
      for (size_t i = begin; i < end; ++i) {
        const u64 mixed = (u64(entries_[i].node + 1) << 32 | entries_[i].cost) * 0x9e3779b97f4a7c15;
        hash += (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9;
        if (entries_[i].node == target) cost = entries_[i].cost;
      }
      const i64 layer = costs.size();
      const auto [earlier, fresh] = seen_.try_emplace(hash, layer);
      if (!fresh && same_layers(earlier->second, layer)) return repeat_from = earlier->second, true;
      earlier->second = layer;  // so that a clash of hashes cannot hide a repeat for ever
      costs.push_back(cost);
      if (layer == longest) return true;
      if (end + 4 * layer > kMostEntries || (layer % 16 == 15 && stop.reached())) return false;
      advance(begin, end, cap);
    }
  }

  // The node before `node` on a cheapest walk of `length` steps, 1 <= length <= costs.size().
  i64 before(i64 length, i64 node) const {
    for (size_t i = ends_[length]; i < ends_[length + 1]; ++i)
      if (entries_[i].node == node) return entries_[i].from;
    return -1;
  }

  std::vector<i64> costs;  // by length; -1 where no walk is within the cap
  i64 repeat_from = -1;    // if not -1, costs[repeat_from:] repeats for ever
  i64 work = 0;

 private:
  static constexpr i32 kFar = 1 << 30;
  static constexpr size_t kMostEntries = 1 << 25;  // 384 MiB

  struct Edge {
    i32 node, cost;
  };
  struct Entry {
    i32 node, cost, from;
  };

  // Dijkstra backwards, with a bucket for each cost: what can still reach the target in the cap.
  void find_ways_home(i32 target, i32 cap) {
    for (i32 v : near_home_) home_[v] = kFar;
    near_home_.clear();
    if (removed_[target]) return;
    buckets_.resize(cap + 1);
    home_[target] = 0, buckets_[0].push_back(target);
    for (i32 cost = 0; cost <= cap; ++cost)
      for (auto& bucket = buckets_[cost]; !bucket.empty();) {
        const i32 v = bucket.back();
        bucket.pop_back();
        if (home_[v] != cost) continue;
        near_home_.push_back(v);
        for (const auto [u, step] : incoming_[v])
          if (!removed_[u] && cost + step <= cap && cost + step < home_[u])
            buckets_[home_[u] = cost + step].push_back(u);
      }
    work += 4 * near_home_.size() + cap;
  }

  void advance(size_t begin, size_t end, i32 cap) {
    for (size_t i = begin; i < end; ++i) {
      const Entry from = entries_[i];
      for (i64 e = starts_[from.node]; e < starts_[from.node + 1]; ++e) {
        const i32 node = edges_[e].node, cost = from.cost + edges_[e].cost;
        if (cost + home_[node] > cap) continue;
        if (reached_[node] == kFar)
          reached_[node] = entries_.size(), entries_.push_back({node, cost, from.node});
        else if (Entry& known = entries_[reached_[node]]; cost < known.cost)
          known = {node, cost, from.node};
      }
    }
    for (size_t i = end; i < entries_.size(); ++i) reached_[entries_[i].node] = kFar;
    work += 4 * (end - begin) + 20;
  }

  bool same_layers(i64 a, i64 b) const {
    auto sorted = [&](i64 layer) {
      std::vector<std::pair<i32, i32>> pairs;
      for (size_t i = ends_[layer]; i < ends_[layer + 1]; ++i)
        pairs.emplace_back(entries_[i].node, entries_[i].cost);
      std::sort(pairs.begin(), pairs.end());
      return pairs;
    };
    return sorted(a) == sorted(b);
  }

  std::vector<i64> starts_;
  std::vector<Edge> edges_;
  std::vector<u8> removed_;
  std::vector<i32> reached_, home_, near_home_;
  std::vector<std::vector<Edge>> incoming_;
  std::vector<std::vector<i32>> buckets_;
  std::vector<Entry> entries_;
  std::vector<size_t> ends_;
  std::unordered_map<u64, i64> seen_;
};

}  // namespace circdom
