// Placing and banning pieces, and turning a part into a position and back.
#pragma once

#include "methods/exact/price_bound.hpp"

namespace circdom {

// Here a piece is an index into a padded array; `members` and parts number them without padding.
class Moves {
 public:
  explicit Moves(const Puzzle& puzzle)
      : puzzle_(puzzle), width_(puzzle.width()), by_kind_(puzzle.kinds()), apart_(puzzle.kinds()) {
    for (const Term& term : puzzle.terms) by_kind_[term.kind].push_back(term);
    const int n = puzzle.n, kinds = puzzle.kinds();
    for (int group = 0; group < int(puzzle.roots.groups.size()); ++group)
      for (const i64 pair : puzzle.roots.groups[group])
        apart_[pair / n / kinds].push_back({group, int(pair / n % kinds) * width_, int(pair % n)});
  }

  void place(Position& at, int piece) const {
    const int kind = piece / width_, v = piece % width_;
    at.members.push_back(kind * puzzle_.n + v);
    at.left -= puzzle_.costs[kind], --at.room[piece];
    for (const Term& term : by_kind_[kind])
      at.need[term.target * width_ + puzzle_.wrap(v + term.offset)] -= term.weight;
    for (const Apart& apart : apart_[kind]) {
      if (apart.group > at.root) break;
      at.room[apart.row + puzzle_.wrap(v + apart.difference)] = 0;
    }
  }

  // `child` gets one more of the piece, and `at` becomes the case with no more of it.
  void branch(Position& at, Position& child, int piece, int options) const {
    child = at;
    place(child, piece);
    child.share = first_share(at.share, options), at.share -= child.share;
    at.room[piece] = 0;
    const int n = puzzle_.n, v = piece % width_;
    // With only a pair of one kind placed, the child's mirror image needs no search of its own.
    if (puzzle_.roots.reflect && at.members.size() == 2 && at.members[0] / n == at.members[1] / n)
      at.room[piece - v + (at.members[0] + at.members[1] + n - v) % n] = 0;
  }

  // False if the part's members exclude each other.
  bool load(const Part& part, Position& at) const {
    fill(at.need, puzzle_.demands), fill(at.room, puzzle_.rooms);
    at.amounts.assign(at.room.size(), 0), at.prices.assign(at.need.size(), 0);
    at.tolls.assign(blocks(puzzle_), 0);
    at.members.clear();
    at.left = puzzle_.limit, at.root = part.root, at.share = part.share;
    for (const i64 member : part.members) {
      if (!at.room[padded(member)]) return false;
      place(at, padded(member));
    }
    for (const i64 piece : part.banned) at.room[padded(piece)] = 0;
    return true;
  }

  Part save(const Position& at) const {
    Part part{at.root, at.members, {}, at.share};
    for (int piece = 0; piece < puzzle_.kinds() * puzzle_.n; ++piece)
      if (!at.room[padded(piece)]) part.banned.push_back(piece);
    return part;
  }

 private:
  struct Apart {
    int group, row, difference;
  };

  int padded(int piece) const { return piece / puzzle_.n * width_ + piece % puzzle_.n; }

  void fill(std::vector<i32>& rows, const std::vector<i32>& values) const {
    rows.assign(values.size() * width_, 0);
    for (size_t row = 0; row < values.size(); ++row)
      std::fill_n(&rows[row * width_], puzzle_.n, values[row]);
  }

  const Puzzle& puzzle_;
  int width_;
  std::vector<std::vector<Term>> by_kind_;
  std::vector<std::vector<Apart>> apart_;
};

}  // namespace circdom
