// Runs the branch and bound to find one cover on several threads, or to count or list them all.
#pragma once

#include <optional>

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

struct Decision {
  bool finished = true;
  std::vector<i64> cover;  // empty if there is none
  i64 work = 0;
};

// The first cover in the order of a single thread. `work` limits each thread.
inline Decision find_cover(Question question, const std::vector<Root>& roots, i64 work,
                           int threads) {
  return with_words(question.n, [&](auto words) {
    Decision decision;
    Subtrees subtrees;
    std::mutex lock;
    std::atomic<i64> earliest{std::numeric_limits<i64>::max()};
    parallel_for(threads, threads, [&](i64) {
      BranchAndBound<words> tree(question.n, question.tile, question.size, question.stop);
      i64 current = -1;
      subtrees.share(tree, split_size(question), current);
      tree.work_left = work;
      tree.abandoned = [&] { return 2 * current > earliest; };
      tree.visit = [&](std::vector<i64> members, const auto& last) {
        const i64 place = 2 * current + (members.size() < tree.split_size);
        for (int v = 0; v < question.n; ++v)
          if (last[v / 64] >> v % 64 & 1) {
            members.push_back(v);
            break;
          }
        const std::lock_guard guard(lock);
        if (place < earliest) earliest = place, decision.cover = members;
        return true;
      };
      auto exhausted = [&](const Root& root) { return tree.search(root); };
      const bool finished = std::all_of(roots.begin(), roots.end(), exhausted);
      const std::lock_guard guard(lock);
      decision.finished &= finished;
      decision.work += work - tree.work_left;
    });
    decision.finished |= !decision.cover.empty();
    return decision;
  });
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
      if (!tree.search({})) finished = false;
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
    if (!tree.search({}) && most > 0) return std::nullopt;
    return found;
  });
}

}  // namespace circdom
