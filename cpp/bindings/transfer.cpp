// Bindings for cycles and walks: in the transfer graph, and among the hours of a roster.
#include "bindings/arrays.hpp"
#include "methods/exact/staffing.hpp"
#include "methods/exact/states.hpp"
#include "methods/exact/walks.hpp"

namespace circdom {

void bind_transfer(nb::module_& m) {
  m.def(
      "least_mean_cycle",
      [](In<i64> starts, In<i64> targets, In<i64> costs, i64 above, Out<i64> potential,
         Stop& stop) -> std::optional<std::pair<i64, i64>> {
        const auto cycle =
            least_mean_cycle({view(starts), view(targets), view(costs)}, above, stop);
        if (!cycle) return std::nullopt;
        std::copy(cycle->potential.begin(), cycle->potential.end(), potential.data());
        return std::pair{cycle->cost, cycle->length};
      },
      NoGil());
  m.def(
      "staff",
      [](i64 length, In<i64> demands, In<i64> least, In<i64> most, i64 total, Stop& stop) {
        const auto found = staff(length, view(demands), view(least), view(most), total, stop);
        return found ? std::optional(std::tuple{found->starts, found->hours, found->laps})
                     : std::nullopt;
      },
      NoGil());
  m.def(
      "state_table",
      [](size_t rows, size_t width, size_t owed, In<u8> column, In<u8> gifts, In<u8> takes,
         bool efficient, size_t most_edges, Stop& stop) {
        const Strip strip{rows, width, owed, view(column), view(gifts), view(takes), efficient};
        auto table = States(strip, most_edges, stop).table();
        return table ? std::optional(to_numpy(std::move(*table))) : std::nullopt;
      },
      nb::kw_only(), "rows"_a, "width"_a, "owed"_a, "column"_a, "gifts"_a, "takes"_a, "efficient"_a,
      "most_edges"_a, "stop"_a, NoGil());
  nb::class_<Walks>(m, "Walks")
      .def("__init__",
           [](Walks* self, In<i64> starts, In<i64> targets, In<i64> costs) {
             new (self) Walks({view(starts), view(targets), view(costs)});
           })
      .def("remove", &Walks::remove)
      .def("trace", &Walks::trace, NoGil())
      .def("before", &Walks::before)
      .def_ro("costs", &Walks::costs)
      .def_ro("repeat_from", &Walks::repeat_from)
      .def_ro("work", &Walks::work);
}

}  // namespace circdom
