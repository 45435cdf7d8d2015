// Searches parts depth first, or samples them to estimate how long that would take.
#pragma once

#include <cmath>

#include "base/random.hpp"
#include "base/stop.hpp"
#include "methods/exact/priced_node.hpp"

namespace circdom {

inline Outcome search_priced(const Puzzle& puzzle, const std::vector<Part>& parts, i64 work,
                             const Stop& stop) {
  Examiner examiner(puzzle);
  Outcome outcome;
  std::vector<Position> stack(1);
  auto next = parts.begin();
  size_t depth = 0;
  while ((depth || next != parts.end()) && examiner.work < work && !stop.reached()) {
    if (!depth && !examiner.moves.load(*next++, stack[0])) continue;
    depth = std::max<size_t>(depth, 1);
    const Finding finding = examiner.examine(stack[depth - 1]);
    if (finding.state == Finding::covered) return {stack[depth - 1].members, {}, examiner.work};
    if (finding.state == Finding::dead) {
      --depth;
      continue;
    }
    if (depth == stack.size()) stack.emplace_back();
    examiner.moves.branch(stack[depth - 1], stack[depth], finding.piece, finding.options);
    ++depth;
  }
  while (depth) outcome.rest.push_back(examiner.moves.save(stack[--depth]));
  outcome.rest.insert(outcome.rest.end(), next, parts.end());
  outcome.work = examiner.work;
  return outcome;
}

// Walks the tree level by level, keeping a sample of about `beam` nodes that stands for the rest.
// Nodes far from being refuted hold most of the tree, so they are the likeliest to be kept.
// Gives up, with the total so far, once that passes `enough`.
inline Estimate estimate_priced(const Puzzle& puzzle, const std::vector<Part>& parts, size_t beam,
                                double enough, const Stop& stop) {
  struct Sample {
    Position at;
    Finding finding;
    double weight, promise;
  };
  Examiner examiner(puzzle);
  Random random(beam);
  std::vector<Sample> level, open;
  double total = 0;
  auto visit = [&](Position& at, double weight) {
    if (total > enough || stop.reached()) return;
    const i64 before = examiner.work;
    const Finding finding = examiner.examine(at);
    total += weight * (examiner.work - before);
    if (finding.state == Finding::open) open.push_back({std::move(at), finding, weight, 0});
  };
  Position child;
  for (const Part& part : parts)
    if (examiner.moves.load(part, child)) visit(child, 1);
  while (!open.empty()) {
    level.clear(), level.swap(open);
    // A fit to measured subtrees; it only steers the sample.
    const i64 typical = level[level.size() / 2].at.left;
    for (auto& [at, finding, weight, promise] : level) {
      const double more = std::clamp(double(at.left - typical) / puzzle.costs[0], -100.0, 100.0);
      promise = weight * std::pow(finding.spare + 0.01, 2) * std::exp(more / 2);
    }
    std::stable_sort(level.begin(), level.end(),
                     [](auto& a, auto& b) { return a.promise < b.promise; });
    // Each is kept with probability promise / certain, or 1.
    double sum = 0, certain = 0;
    for (size_t i = 0; i < level.size(); ++i) {
      sum += level[i].promise;
      const size_t above = level.size() - 1 - i;
      if (above < beam && sum / (beam - above) >= level[i].promise) certain = sum / (beam - above);
    }
    double due = random.unit();
    for (auto& [at, finding, weight, promise] : level) {
      const double chance = promise < certain ? promise / certain : 1;
      if ((due += chance) < 1) continue;
      --due;
      examiner.moves.branch(at, child, finding.piece, finding.options);
      visit(child, weight / chance), visit(at, weight / chance);
    }
  }
  return {total, examiner.work};
}

}  // namespace circdom
