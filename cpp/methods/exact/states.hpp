// The states of a transfer graph: what is still needed in the next columns of a strip.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/stop.hpp"
#include "base/types.hpp"

namespace circdom {

// A column has a cell for each plane and row, rows innermost. The first `owed` cells must fall to
// 0 before their column leaves. The others start at 1, and fall where no member may stand.
struct Strip {
  size_t rows, width, owed;
  std::span<const u8> column;  // what a new column needs
  std::span<const u8> gifts;   // for each choice, what it gives width + 1 columns
  std::span<const u8> takes;   // for each choice, the cells of a column that it needs unblocked
  bool efficient;
};

class States {
 public:
  States(Strip strip, size_t most_edges, const Stop& stop)
      : strip_(strip),
        cells_(strip.column.size()),
        choices_(strip.takes.size() / cells_),
        most_states_(std::min(most_edges / choices_, kMostBytes / (cells_ * strip.width + 100))),
        stop_(stop) {}

  // A row for each state: where each choice leads, or -1; and last, the state turned by one row.
  // Empty if stopped or too large.
  std::optional<std::vector<i64>> table() {
    // A state depends only on the last `width` choices, so every start is soon forgotten.
    std::string start;
    for (size_t i = 0; i < cells_ * strip_.width; ++i)
      start += strip_.efficient || i % cells_ >= strip_.owed ? strip_.column[i % cells_] : 0;
    number(start);
    for (size_t column = 0; strip_.efficient && column < strip_.width; ++column) {
      const auto earlier = std::exchange(numbers_, {});
      for (const std::string* state : std::exchange(states_, {})) {
        if (exhausted()) return std::nullopt;
        for (size_t choice = 0; choice < choices_; ++choice) step(*state, choice, false);
      }
    }
    std::vector<i64> table;
    for (size_t i = 0; i < states_.size(); ++i) {
      if (exhausted()) return std::nullopt;
      const std::string& state = *states_[i];
      for (size_t choice = 0; choice < choices_; ++choice)
        table.push_back(step(state, choice, true));
      next_ = state;
      for (auto row = next_.begin(); row != next_.end(); row += strip_.rows)
        std::rotate(row, row + 1, row + strip_.rows);
      table.push_back(strip_.rows > 1 ? number(next_) : i);
    }
    return table;
  }

 private:
  static constexpr size_t kMostBytes = size_t{1} << 29;

  bool exhausted() {
    return states_.size() > most_states_ || (++polls_ % 256 == 0 && stop_.reached());
  }

  i64 number(const std::string& state) {
    const auto [entry, fresh] = numbers_.try_emplace(state, states_.size());
    if (fresh) states_.push_back(&entry->first);
    return entry->second;
  }

  i64 step(const std::string& state, size_t choice, bool demanding) {
    next_.assign(state).append(strip_.column.begin(), strip_.column.end());
    const u8* const gifts = &strip_.gifts[choice * next_.size()];
    for (size_t i = 0; i < next_.size(); ++i) {
      const u8 need = next_[i];
      if (strip_.efficient && gifts[i] > need && i % cells_ < strip_.owed) return -1;
      next_[i] = need - std::min(need, gifts[i]);
    }
    for (size_t i = 0; i < cells_; ++i)
      if (i < strip_.owed ? demanding && next_[i] : strip_.takes[choice * cells_ + i] && !next_[i])
        return -1;
    return number(next_.erase(0, cells_));
  }

  const Strip strip_;
  const size_t cells_, choices_, most_states_;
  const Stop& stop_;
  std::unordered_map<std::string, i64> numbers_;
  std::vector<const std::string*> states_;
  std::string next_;
  size_t polls_ = 0;
};

}  // namespace circdom
