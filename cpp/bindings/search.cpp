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
          NoGil())
      .def(
          "__init__",
          [](System* self, u32 n, u32 kinds, u32 targets, In<i64> kind, In<i64> target,
             In<i64> offset, In<i64> weight) {
            new (self)
                System(n, kinds, targets, view(kind), view(target), view(offset), view(weight));
          },
          "n"_a, nb::kw_only(), "kinds"_a, "targets"_a, "kind"_a, "target"_a, "offset"_a,
          "weight"_a, NoGil());
  nb::class_<SwapSearch>(m, "SwapSearch")
      .def(
          "__init__",
          [](SwapSearch* self, const System& system, In<i64> start, i32 weight, bool gentle,
             u64 seed) { new (self) SwapSearch(system, view(start), weight, gentle, seed); },
          "system"_a, nb::kw_only(), "start"_a, "weight"_a, "gentle"_a, "seed"_a,
          nb::keep_alive<1, 2>(), NoGil())
      .def("run", &SwapSearch::run, NoGil())
      .def("best", [](const SwapSearch& self) { return to_numpy(self.best()); })
      .def_ro("best_cost", &SwapSearch::best_size);
  nb::class_<WeightedSearch>(m, "WeightedSearch")
      .def(
          "__init__",
          [](WeightedSearch* self, const System& system, In<i64> demands, In<i64> costs,
             In<u8> roles, In<i64> links, In<i64> start, u64 seed, bool independent, bool connected,
             bool efficient, i32 most, std::optional<i64> allowance, double heat, bool paired) {
            new (self) WeightedSearch(system,
                                      {.demands = view(demands),
                                       .costs = view(costs),
                                       .roles = view(roles),
                                       .most = most},
                                      view(links),
                                      {.independent = independent,
                                       .connected = connected,
                                       .efficient = efficient,
                                       .allowance = allowance.value_or(kEndless)},
                                      view(start), heat, paired, seed);
          },
          "system"_a, nb::kw_only(), "demands"_a, "costs"_a, "roles"_a, "links"_a, "start"_a,
          "seed"_a, "independent"_a = false, "connected"_a = false, "efficient"_a = false,
          "most"_a = 1, "allowance"_a = nb::none(), "heat"_a = 0.0, "paired"_a = false,
          nb::keep_alive<1, 2>(), NoGil())
      .def("run", &WeightedSearch::run, NoGil())
      .def("best", [](const WeightedSearch& self) { return to_numpy(self.best()); })
      .def_ro("best_cost", &WeightedSearch::best_cost);
}

}  // namespace circdom
