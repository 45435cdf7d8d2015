// Bindings for the local searches.
#include "bindings/arrays.hpp"
#include "methods/search/swap_search.hpp"
#include "methods/search/weighted_search.hpp"

namespace circdom {

void bind_search(nb::module_& m) {
  nb::class_<System>(m, "System")
      .def("__init__", [](System* self, u32 n, In<i64> tile) { new (self) System(n, view(tile)); })
      .def(
          "__init__",
          [](System* self, u32 n, In<i64> tile, In<i64> set_of, In<i64> element_of) {
            new (self) System(n, view(tile), view(set_of), view(element_of));
          },
          NoGil());
  nb::class_<SwapSearch>(m, "SwapSearch")
      .def(
          "__init__",
          [](SwapSearch* self, const System& system, In<i64> start, i32 weight, bool gentle,
             u64 seed) { new (self) SwapSearch(system, view(start), weight, gentle, seed); },
          nb::keep_alive<1, 2>(), NoGil())
      .def("run", &SwapSearch::run, NoGil())
      .def("best", [](const SwapSearch& self) { return to_numpy(self.best()); })
      .def_ro("best_cost", &SwapSearch::best_size);
  nb::class_<WeightedSearch>(m, "WeightedSearch")
      .def(
          "__init__",
          [](WeightedSearch* self, const System& system, In<i64> demands, In<i64> costs,
             In<u8> roles, In<i64> links, bool independent, bool connected, bool efficient,
             In<i64> start, u64 seed) {
            new (self) WeightedSearch(system, view(demands), view(costs), view(roles), view(links),
                                      {independent, connected, efficient}, view(start), seed);
          },
          nb::keep_alive<1, 2>(), NoGil())
      .def("run", &WeightedSearch::run, NoGil())
      .def("best", [](const WeightedSearch& self) { return to_numpy(self.best()); })
      .def_ro("best_cost", &WeightedSearch::best_cost);
}

}  // namespace circdom
