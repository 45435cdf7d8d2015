// Keeping a set of vertices connected: joining its pieces, and finding what holds it together.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/stop.hpp"
#include "methods/search/containers.hpp"

namespace circdom {

class Backbone {
 public:
  // `links` are the differences between adjacent vertices, closed under negation.
  Backbone(u32 n, Vertices links) : n_(n), links_(links.begin(), links.end()) {}

  template <class Visit>
  void neighbours(u32 v, Visit&& visit) const {
    for (u32 link : links_) visit(across(v, link));
  }
  size_t degree() const { return links_.size(); }

  // Usable vertices that join up the members, shortest paths first. False if they cannot, or
  // if it is stopped.
  template <class Usable>
  bool join(const Pool& members, Usable&& usable, std::vector<u32>& added, const Stop& stop) const {
    std::vector<u32> source(n_, kNone), parent(n_, kNone), depth(n_), group(n_);
    std::vector<u32> queue = members.items();
    std::iota(group.begin(), group.end(), 0);
    auto find = [&](u32 v) {
      while (group[v] != v) v = group[v] = group[group[v]];
      return v;
    };
    size_t pieces = members.size();
    auto unite = [&](u32 a, u32 b) {
      if ((a = find(source[a])) == (b = find(source[b]))) return false;
      return group[a] = b, --pieces, true;
    };
    auto stopped = [&](size_t i) { return i % 64 == 0 && stop.reached(); };
    for (u32 v : queue) source[v] = v;
    for (size_t level = 0, end; level < queue.size() && pieces > 1; level = end) {
      end = queue.size();
      // Regions that touch are joined before they grow, first by the shorter bridges.
      for (u32 longer = 0; longer < 2; ++longer)
        for (size_t i = level; i < end && pieces > 1; ++i) {
          if (stopped(i)) return false;
          neighbours(queue[i], [&](u32 u) {
            const u32 v = queue[i];
            if (source[u] == kNone || depth[u] >= depth[v] + longer || !unite(u, v)) return;
            for (u32 w : {u, v})
              while (parent[w] != kNone) added.push_back(w), w = std::exchange(parent[w], kNone);
          });
        }
      for (size_t i = level; i < end && pieces > 1; ++i) {
        if (stopped(i)) return false;
        neighbours(queue[i], [&](u32 u) {
          if (source[u] != kNone || !usable(u)) return;
          source[u] = source[parent[u] = queue[i]];
          depth[u] = depth[queue[i]] + 1;
          queue.push_back(u);
        });
      }
    }
    return pieces <= 1;
  }

  // Tarjan's search for the members whose removal would disconnect the rest.
  void find_cut_vertices(const Pool& members) {
    if (marks_.empty()) marks_.resize(n_);
    for (u32 v : members.items()) marks_[v] = {};
    const u32 root = members.items()[0];
    u32 clock = 0, root_children = 0;
    path_.assign(1, root);
    marks_[root].order = marks_[root].low = ++clock;
    while (!path_.empty()) {
      const u32 v = path_.back();
      Mark& mark = marks_[v];
      u32 child = kNone;
      while (child == kNone && mark.next < links_.size()) {
        const u32 u = across(v, links_[mark.next++]);
        if (!members.has(u)) continue;
        if (marks_[u].order)
          mark.low = std::min(mark.low, marks_[u].order);
        else
          child = u;
      }
      if (child != kNone) {
        marks_[child].order = marks_[child].low = ++clock;
        root_children += v == root;
        path_.push_back(child);
      } else if (path_.pop_back(); !path_.empty()) {
        Mark& above = marks_[path_.back()];
        above.low = std::min(above.low, mark.low);
        above.cuts |= mark.low >= above.order;
      }
    }
    marks_[root].cuts = root_children > 1;
  }

  bool cuts(u32 v) const { return marks_[v].cuts; }

 private:
  struct Mark {
    u32 order = 0, low = 0, next = 0;
    bool cuts = false;
  };

  u32 across(u32 v, u32 link) const { return std::min(v + link, v + link - n_); }

  u32 n_;
  std::vector<u32> links_, path_;
  std::vector<Mark> marks_;
};

}  // namespace circdom
