// Bindings for the second proof.
#include "check/exhaust.hpp"

#include "bindings/arrays.hpp"

namespace circdom {

void bind_exhaust(nb::module_& m) {
  using List = Exhaust::List;
  m.def(
      "exhaust",
      [](In<i64> gifts, List need, List room, List cost, List apart, List links, i64 fresh,
         List allowance, List members, i64 limit, Stop& stop) -> std::optional<bool> {
        Exhaust search{{}, {}, need, room, cost, apart, links, fresh, allowance, stop};
        search.cells_of.resize(room.size()), search.pieces_of.resize(need.size());
        for (const i64 *g = gifts.data(), *end = g + gifts.size(); g < end; g += 3) {
          search.cells_of[g[0]].push_back({int(g[1]), int(g[2])});
          search.pieces_of[g[1]].push_back({int(g[0]), int(g[2])});
        }
        search.first = members;
        const bool found = search.completes(limit);
        return found || !search.stopped ? std::optional(found) : std::nullopt;
      },
      nb::kw_only(), "gifts"_a, "need"_a, "room"_a, "cost"_a, "apart"_a, "links"_a, "fresh"_a,
      "allowance"_a, "members"_a, "limit"_a, "stop"_a, NoGil());
}

}  // namespace circdom
