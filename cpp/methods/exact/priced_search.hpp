// Searches parts depth first, or samples them to estimate how long that would take.
#pragma once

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

// Walks the tree level by level, keeping an even sample of `beam` nodes that stands for the rest.
// Gives up, with the total so far, once that passes `enough`.
inline Estimate estimate_priced(const Puzzle& puzzle, const std::vector<Part>& parts, size_t beam,
                                double enough, const Stop& stop) {
  Examiner examiner(puzzle);
  Random random(beam);
  std::vector<std::pair<Position, Finding>> level, open;
  double weight = 1, total = 0;
  auto visit = [&](Position& at) {
    if (total > enough || stop.reached()) return;
    const i64 before = examiner.work;
    const Finding finding = examiner.examine(at);
    total += weight * (examiner.work - before);
    if (finding.state == Finding::open) open.emplace_back(std::move(at), finding);
  };
  Position child;
  for (const Part& part : parts)
    if (examiner.moves.load(part, child)) visit(child);
  while (!open.empty()) {
    level.clear(), level.swap(open);
    const size_t kept = std::min(beam, level.size()), first = random.below(level.size());
    weight *= double(level.size()) / kept;
    for (size_t i = 0; i < kept; ++i) {
      auto& [at, finding] = level[(first + i * level.size()) / kept];
      examiner.moves.branch(at, child, finding.piece, finding.options);
      visit(child), visit(at);
    }
  }
  return {total, examiner.work};
}

}  // namespace circdom
