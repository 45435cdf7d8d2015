// Runs the branch and bound to find one cover or estimate the work of that, or to count or list
// them.
#pragma once

#include <optional>

#include "base/parallel.hpp"
#include "methods/exact/branch_bound.hpp"

namespace circdom {

struct Question {
  int n;
  Vertices tile;
  int size;
  const Stop& stop;
};

template <class Body>
auto with_words(int n, Body&& body) {
  if (n <= 64) return body(std::integral_constant<int, 1>{});
  if (n <= 128) return body(std::integral_constant<int, 2>{});
  if (n <= 256) return body(std::integral_constant<int, 4>{});
  if (n <= 512) return body(std::integral_constant<int, 8>{});
  if (n <= 1280) return body(std::integral_constant<int, 20>{});
  return body(std::integral_constant<int, 64>{});
}

// Every thread walks the top of the tree alike, and takes each subtree that no other has taken.
class Subtrees {
 public:
  template <int Words>
  void share(BranchAndBound<Words>& tree, size_t split_size, i64& current) {
    tree.split_size = split_size;
    tree.claim = [this, &current, mine = next_++]() mutable {
      if (mine < ++current) mine = next_++;
      return mine == current;
    };
  }

 private:
  std::atomic<i64> next_{0};
};

inline size_t split_size(const Question& question) {
  return question.tile.size() > 40 ? 3 : std::clamp(question.size - 3, 3, 6);
}

inline Outcome search_gains(Question question, const Roots& roots, const std::vector<Part>& parts,
                            i64 work) {
  return with_words(question.n, [&](auto words) {
    Outcome outcome;
    BranchAndBound<words> tree(question.n, question.tile, question.size, question.stop);
    tree.work_left = work;
    tree.visit = [&](std::vector<i64> members, const auto& last) {
      int v = 0;
      while (v < question.n && !(last[v / 64] >> v % 64 & 1)) ++v;
      if (v < question.n) members.push_back(v);
      outcome.cover = members;
      return true;
    };
    auto next = parts.begin();
    while (next != parts.end() && tree.search(roots, *next++)) {
    }
    if (!outcome.cover) {
      outcome.rest = std::move(tree.rest);
      outcome.rest.insert(outcome.rest.end(), next, parts.end());
    }
    outcome.work = work - tree.work_left;
    return outcome;
  });
}

// Averages `dives` random descents into each part.
inline Estimate estimate_gains(Question question, const Roots& roots,
                               const std::vector<Part>& parts, int dives) {
  return with_words(question.n, [&](auto words) {
    BranchAndBound<words> tree(question.n, question.tile, question.size, question.stop);
    Random random(dives);
    tree.sampler = &random;
    tree.visit = [](const auto&, const auto&) { return false; };
    const i64 before = tree.work_left;
    double skipped = 0;
    for (const Part& part : parts)
      for (int dive = 0; dive < dives; ++dive) {
        tree.skipped = 0;
        if (!tree.search(roots, part)) break;
        skipped += tree.skipped;
      }
    const i64 work = before - tree.work_left;
    return Estimate{(skipped + work) / dives, work};
  });
}

template <int Words>
bool search_from_zero(BranchAndBound<Words>& tree) {
  return tree.search({.groups = {{}}, .reflect = false}, {0, {0}, {}, 1});
}

// The number of covers that contain 0, when no smaller cover exists. Empty if stopped.
inline std::optional<u64> count_covers(Question question, int threads) {
  return with_words(question.n, [&](auto words) -> std::optional<u64> {
    Subtrees subtrees;
    std::atomic<u64> total{0};
    std::atomic<bool> finished{true};
    const int sharing = size_t(question.size) > split_size(question) ? threads : 1;
    parallel_for(sharing, sharing, [&](i64) {
      BranchAndBound<words> tree(question.n, question.tile, question.size, question.stop);
      i64 current = -1;
      u64 count = 0;
      subtrees.share(tree, split_size(question), current);
      tree.visit = [&](const std::vector<i64>& members, const auto& last) {
        count += int(members.size()) == question.size;
        for (u64 word : last) count += std::popcount(word);
        return false;
      };
      if (!search_from_zero(tree)) finished = false;
      total += count;
    });
    if (!finished) return std::nullopt;
    return total.load();
  });
}

// Up to `most` of those covers, after the first `skip`, one after another. Empty if stopped.
inline std::optional<std::vector<i64>> list_covers(Question question, i64 skip, i64 most) {
  return with_words(question.n, [&](auto words) -> std::optional<std::vector<i64>> {
    BranchAndBound<words> tree(question.n, question.tile, question.size, question.stop);
    std::vector<i64> found;
    tree.visit = [&](const std::vector<i64>& members, const auto& last) {
      const bool whole = int(members.size()) == question.size;
      for (int v = 0; v < (whole ? 1 : question.n) && most > 0; ++v) {
        if (!(whole || last[v / 64] >> v % 64 & 1) || skip-- > 0) continue;
        found.insert(found.end(), members.begin(), members.end());
        if (!whole) found.push_back(v);
        --most;
      }
      return most == 0;
    };
    if (!search_from_zero(tree) && most > 0) return std::nullopt;
    return found;
  });
}

}  // namespace circdom
