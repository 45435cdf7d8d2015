// The cycle lemma: some rotation of any cover wastes, in its first i columns, at most its fair
// share of all that it wastes, for every i at once.
#pragma once

#include "methods/exact/puzzle.hpp"

namespace circdom {

// The most that the first `count` columns may waste.
inline i64 allowance(const Puzzle& puzzle, int count) {
  return puzzle.waste * count / puzzle.columns;
}

class CycleLemma {
 public:
  explicit CycleLemma(const Puzzle& puzzle)
      : puzzle_(puzzle), cells_(puzzle.kinds()), slack_(puzzle.columns) {
    const int columns = puzzle.columns;
    for (int c = 0; c < columns; ++c) allowed_.push_back(allowance(puzzle, c + 1));
    for (const auto [kind, target, offset, weight] : puzzle.terms)
      if (const int waste = weight * puzzle.rates[target])
        cells_[kind].push_back({offset % columns, offset, target * puzzle.width(), waste});
    for (auto& cells : cells_) {
      std::stable_sort(cells.begin(), cells.end(),
                       [](const Cell& a, const Cell& b) { return a.column < b.column; });
      i64 total = 0;
      for (const Cell& cell : cells) total += cell.waste;
      heaviest_ = std::max(heaviest_, total);
    }
  }

  // Bans the pieces that would waste too much too early. False if the members already do.
  bool ban_unaffordable(Position& at) {
    if (!measure_slack(at)) return false;
    if (slack_[0] >= heaviest_) return true;
    for (int kind = 0; kind < puzzle_.kinds(); ++kind) {
      i32* room = &at.room[kind * puzzle_.width()];
      const auto& cells = cells_[kind];
      for (int first = 0; first < puzzle_.n; first += puzzle_.columns)
        for (int column = 0, unwrapped = cells.size(); column < puzzle_.columns; ++column) {
          while (unwrapped && column + cells[unwrapped - 1].column >= puzzle_.columns) --unwrapped;
          const int v = first + column;
          if (room[v] && !affordable(at, cells, unwrapped, v, column)) room[v] = 0;
        }
    }
    return true;
  }

 private:
  struct Cell {
    int column, offset, row, waste;
  };

  // slack_[c] is the most that may still be wasted in columns 0 to c.
  bool measure_slack(const Position& at) {
    const int n = puzzle_.n, columns = puzzle_.columns;
    std::fill(slack_.begin(), slack_.end(), 0);
    for (int target = 0; target < puzzle_.targets(); ++target) {
      const i32* need = &at.need[target * puzzle_.width()];
      const i64 rate = puzzle_.rates[target];
      if (columns == 1) {
        for (int p = 0; p < n; ++p) slack_[0] += rate * std::min(need[p], 0);
        continue;
      }
      for (int first = 0; first < n; first += columns)
        for (int c = 0; c < columns; ++c) slack_[c] += rate * std::min(need[first + c], 0);
    }
    i64 running = 0;
    for (int c = 0; c < columns; ++c) running += slack_[c], slack_[c] = running + allowed_[c];
    for (int c = columns - 1; c-- > 0;) slack_[c] = std::min(slack_[c], slack_[c + 1]);
    return slack_[0] >= 0;
  }

  // The cells from `unwrapped` on pass the last column, and so come first.
  bool affordable(const Position& at, const std::vector<Cell>& cells, int unwrapped, int v,
                  int column) const {
    i64 wasted = 0;
    bool fits = true;
    auto spend = [&](const Cell& cell, int origin) {
      wasted += cell.waste * (at.need[cell.row + puzzle_.wrap(v + cell.offset)] <= 0);
      fits &= wasted <= slack_[origin + cell.column];
    };
    for (size_t i = unwrapped; i < cells.size(); ++i) spend(cells[i], column - puzzle_.columns);
    for (int i = 0; i < unwrapped; ++i) spend(cells[i], column);
    return fits;
  }

  const Puzzle& puzzle_;
  std::vector<std::vector<Cell>> cells_;  // for each kind, by column
  std::vector<i64> allowed_, slack_;
  i64 heaviest_ = 0;
};

}  // namespace circdom
