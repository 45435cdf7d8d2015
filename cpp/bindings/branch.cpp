// Bindings for the branch and bound.
#include "bindings/arrays.hpp"
#include "methods/exact/branch_drivers.hpp"

namespace circdom {

void bind_branch(nb::module_& m) {
  m.def(
      "find_cover",
      [](int n, In<i64> tile, int size, const std::vector<std::pair<i64, std::vector<i64>>>& pairs,
         bool reflect, i64 work, int threads, Stop& stop) {
        std::vector<Root> roots;
        for (const auto& [difference, banned] : pairs)
          roots.push_back({difference, banned, reflect});
        const Decision decision = find_cover({n, view(tile), size, stop}, roots, work, threads);
        return std::tuple{decision.finished, decision.cover, decision.work};
      },
      "n"_a, "tile"_a, "size"_a, "roots"_a, nb::kw_only(), "reflect"_a, "work"_a, "threads"_a,
      "stop"_a, NoGil());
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
