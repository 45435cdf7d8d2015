// Parts of a search tree, which any thread, process or later run can take up.
//
// A piece of kind z at vertex v has the number z·n + v. A pair of pieces, of kinds y and z and d
// apart, has the number (y·kinds + z)·n + d. With one kind these are a vertex and a difference.
#pragma once

#include <optional>
#include <vector>

#include "base/types.hpp"

namespace circdom {

struct Part {
  int root;  // the pairs in groups 0 to `root` are banned
  std::vector<i64> members, banned;
  double share;  // a guess at its fraction of the whole search
};

// Once no cover holds some pair at 0, none holds it anywhere, nor an image of it.
struct Roots {
  std::vector<std::vector<i64>> groups;
  bool reflect;  // whether x -> d - x maps covers to covers
};

struct Outcome {
  std::optional<std::vector<i64>> cover;
  std::vector<Part> rest;  // what is still to search, in order
  i64 work = 0;            // very roughly in nanoseconds
};

struct Estimate {
  double total;  // the work that a search would take
  i64 work;      // the work of finding that out
};

// The share of the first of several children. Later ones are smaller, since they ban it.
inline double first_share(double share, int children) { return 2 * share / (children + 1); }

}  // namespace circdom
