// Bindings for the three tree searches. Python sees parts, terms and outcomes as tuples.
#include "bindings/arrays.hpp"
#include "methods/exact/branch_drivers.hpp"
#include "methods/exact/priced_search.hpp"
#include "methods/exact/token_search.hpp"

namespace circdom {
namespace {

using Numbers = std::vector<i64>;
using Groups = std::vector<Numbers>;
using Parts = std::vector<std::tuple<int, Numbers, Numbers, double>>;

template <class Record, class Tuple>
std::vector<Record> records(const std::vector<Tuple>& tuples) {
  std::vector<Record> all;
  for (const Tuple& tuple : tuples)
    all.push_back(std::apply([](const auto&... fields) { return Record{fields...}; }, tuple));
  return all;
}

auto as_tuple(const Outcome& outcome) {
  Parts rest;
  for (const auto& [root, members, banned, share] : outcome.rest)
    rest.emplace_back(root, members, banned, share);
  return std::tuple{outcome.cover, rest, outcome.work};
}

auto as_tuple(const Estimate& estimate) { return std::tuple{estimate.total, estimate.work}; }

void bind_priced(nb::module_& m) {
  using Row = std::vector<i32>;
  nb::class_<Puzzle>(m, "Puzzle")
      .def(
          "__init__",
          [](Puzzle* self, int n, i64 limit,
             const std::vector<std::tuple<int, int, int, int>>& terms, Row costs, Row rooms,
             Row demands, Row rates, i64 waste, int columns, Row links, i64 fresh, Groups groups,
             bool reflect) {
            new (self) Puzzle{
                n,     limit, records<Term>(terms), costs, rooms, demands, rates, waste, columns,
                links, fresh, {groups, reflect}};
          },
          nb::kw_only(), "n"_a, "limit"_a, "terms"_a, "costs"_a, "rooms"_a, "demands"_a, "rates"_a,
          "waste"_a, "columns"_a, "links"_a, "fresh"_a, "groups"_a, "reflect"_a)
      .def(
          "search",
          [](const Puzzle& self, const Parts& parts, i64 work, Stop& stop) {
            return as_tuple(search_priced(self, records<Part>(parts), work, stop));
          },
          NoGil())
      .def(
          "estimate",
          [](const Puzzle& self, const Parts& parts, int beam, double enough, Stop& stop) {
            return as_tuple(estimate_priced(self, records<Part>(parts), beam, enough, stop));
          },
          NoGil());
}

}  // namespace

void bind_branch(nb::module_& m) {
  bind_priced(m);
  m.def(
      "search_tokens",
      [](int n, Numbers tile, int size, const Parts& parts, i64 work, Stop& stop) {
        return as_tuple(TokenSearch(n, tile, size, stop).search(records<Part>(parts), work));
      },
      "n"_a, "tile"_a, "size"_a, "parts"_a, "work"_a, "stop"_a, NoGil());
  m.def(
      "estimate_tokens",
      [](int n, Numbers tile, int size, size_t beam, Stop& stop) {
        return as_tuple(TokenSearch(n, tile, size, stop).estimate({0, {}, {}, 1}, beam));
      },
      "n"_a, "tile"_a, "size"_a, "beam"_a, "stop"_a, NoGil());
  m.def(
      "search_gains",
      [](int n, Numbers tile, int size, Groups groups, const Parts& parts, i64 work, Stop& stop,
         bool reflect) {
        return as_tuple(
            search_gains({n, tile, size, stop}, {groups, reflect}, records<Part>(parts), work));
      },
      "n"_a, "tile"_a, "size"_a, "groups"_a, "parts"_a, "work"_a, "stop"_a, nb::kw_only(),
      "reflect"_a, NoGil());
  m.def(
      "estimate_gains",
      [](int n, Numbers tile, int size, Groups groups, const Parts& parts, int dives, Stop& stop,
         bool reflect) {
        return as_tuple(
            estimate_gains({n, tile, size, stop}, {groups, reflect}, records<Part>(parts), dives));
      },
      "n"_a, "tile"_a, "size"_a, "groups"_a, "parts"_a, "dives"_a, "stop"_a, nb::kw_only(),
      "reflect"_a, NoGil());
  m.def(
      "count_covers",
      [](int n, In<i64> tile, int size, int threads, Stop& stop) {
        return count_covers({n, view(tile), size, stop}, threads);
      },
      NoGil());
  m.def(
      "list_covers",
      [](int n, In<i64> tile, int size, i64 skip, i64 most, Stop& stop) {
        return list_covers({n, view(tile), size, stop}, skip, most);
      },
      NoGil());
}

}  // namespace circdom
