// Who covers what, for the local searches: translates of a tile, or orbits of translates.
#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace circdom {

using Row = std::span<const u32>;

class System {
 public:
  // Set v covers v + T. Nothing is stored but the tile.
  System(u32 n, Vertices tile) : sets(n), elements(n), n_(n), forward_(tile.begin(), tile.end()) {
    for (u32 s : forward_) backward_.push_back(s ? n - s : 0);
  }

  // Set i is all v with set_of[v] == i, where -1 leaves v out, and likewise for elements.
  // The classes must be orbits of a symmetry of the problem.
  System(u32 n, Vertices tile, Vertices set_of, Vertices element_of) : System(n, tile) {
    sets = *std::max_element(set_of.begin(), set_of.end()) + 1;
    elements = *std::max_element(element_of.begin(), element_of.end()) + 1;
    tabulate_covers(set_of, element_of);
    transpose();
  }

  // A row lives in `buffer`, or in the system. A buffer needs room for longest_row() entries.
  Row covers(u32 set, u32* buffer) const { return row(covers_, forward_, set, buffer); }
  Row coverers(u32 element, u32* buffer) const {
    return row(coverers_, backward_, element, buffer);
  }
  size_t longest_row() const { return forward_.size(); }

  u32 sets, elements;

 private:
  struct Table {
    std::vector<u32> starts, entries;
  };

  Row row(const Table& table, const std::vector<u32>& shifts, u32 v, u32* __restrict out) const {
    if (!table.starts.empty())
      return {table.entries.data() + table.starts[v], table.entries.data() + table.starts[v + 1]};
    const u32 n = n_;
    for (size_t i = 0; i < shifts.size(); ++i) out[i] = std::min(v + shifts[i], v + shifts[i] - n);
    return {out, shifts.size()};
  }

  void tabulate_covers(Vertices set_of, Vertices element_of) {
    std::vector<u32> example(sets), seen_in(elements, sets);
    for (u32 v = n_; v-- > 0;)
      if (set_of[v] >= 0) example[set_of[v]] = v;
    covers_.starts = {0};
    covers_.entries.reserve(sets * forward_.size());
    for (u32 set = 0; set < sets; ++set) {
      for (u32 s : forward_) {
        const i64 e = element_of[std::min(example[set] + s, example[set] + s - n_)];
        if (seen_in[e] != set) seen_in[e] = set, covers_.entries.push_back(e);
      }
      covers_.starts.push_back(covers_.entries.size());
    }
  }

  void transpose() {
    auto& [starts, entries] = coverers_;
    starts.assign(elements + 1, 0);
    entries.resize(covers_.entries.size());
    for (u32 e : covers_.entries) ++starts[e];
    for (u32 e = 0; e < elements; ++e) starts[e + 1] += starts[e];
    for (u32 set = sets; set-- > 0;)
      for (u32 e : covers(set, nullptr)) entries[--starts[e]] = set;
  }

  u32 n_;
  std::vector<u32> forward_, backward_;
  Table covers_, coverers_;
};

}  // namespace circdom
