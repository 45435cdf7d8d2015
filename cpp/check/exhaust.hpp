// The second proof's exhaustive search. It deliberately shares no code with the other kernels.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/stop.hpp"
#include "base/types.hpp"

namespace circdom {

// Can pieces, at most room[p] of each, give every cell its need? A negative room is a ban.
struct Exhaust {
  using List = std::vector<i64>;
  struct Gift {
    int to, weight;
  };
  std::vector<std::vector<Gift>> cells_of, pieces_of;
  List need, room, cost;
  List apart;      // differences that no two members may have
  List links;      // if any, each member must be joined by one of these to an earlier one
  i64 fresh;       // and then meets at most this much need
  List allowance;  // if any, the most that the cells up to each may get beyond their need
  const Stop& stop;
  List first{}, members{};  // the members start with `first`
  u64 nodes = 0;
  bool stopped = false;

  // Whether the piece, and others that cost at most `left` with it, will do.
  bool with(int piece, i64 left) {
    const int n = room.size();
    List banned;
    for (i64 d : apart)
      if (const int other = (piece + d) % n; room[other] > 0)
        banned.push_back(other), room[other] *= -1;
    for (auto [cell, weight] : cells_of[piece]) need[cell] -= weight;
    --room[piece], members.push_back(piece);
    const bool found = completes(left - cost[piece]);
    ++room[piece], members.pop_back();
    for (auto [cell, weight] : cells_of[piece]) need[cell] += weight;
    for (i64 other : banned) room[other] *= -1;
    return found;
  }

  // Some option must be used. Once one has failed, the others may do without it.
  bool completes(i64 left) {
    if (left < 0 || (stopped |= ++nodes % 64 == 0 && stop.reached())) return false;
    if (const size_t next = members.size(); next < first.size())
      return room[first[next]] > 0 && with(first[next], left);
    if (std::ranges::all_of(need, [](i64 lacking) { return lacking <= 0; })) return true;
    const List options = allowance.empty() ? scarcest(left) : earliest();
    size_t tried = 0;
    for (; tried < options.size() && !with(options[tried], left); ++tried)
      room[options[tried]] *= -1;
    for (size_t i = 0; i < tried; ++i) room[options[i]] *= -1;
    return tried < options.size();
  }

  List usable(int cell) const {
    List options;
    for (auto [piece, weight] : pieces_of[cell])
      if (room[piece] > 0) options.push_back(piece);
    return options;
  }

  // The pieces for the first cell in need, unless too much is wasted too early.
  List earliest() const {
    i64 wasted = 0;
    for (size_t cell = 0; cell < need.size(); ++cell)
      if ((wasted -= std::min<i64>(need[cell], 0)) > allowance[cell]) return {};
    return usable(std::ranges::find_if(need, [](i64 lacking) { return lacking > 0; }) -
                  need.begin());
  }

  // The pieces for the cell with fewest, unless the needs cost more than is left. A piece's cost
  // is shared evenly among the needs that it meets, so each need costs at least its least share.
  List scarcest(i64 left) const {
    constexpr i64 kUnit = 1 << 16;
    List gain(room.size()), share(room.size());
    i64 needed = 0, bound = 0;
    for (size_t cell = 0; cell < need.size(); ++cell)
      if (need[cell] > 0) {
        needed += need[cell];
        for (auto [piece, weight] : pieces_of[cell])
          gain[piece] += std::min<i64>(weight, need[cell]);
      }
    for (size_t p = 0; p < room.size(); ++p)
      share[p] = room[p] > 0 && gain[p] && cost[p] <= left ? kUnit * cost[p] / gain[p] : -1;
    size_t fewest = room.size() + 1, scarce = 0;
    for (size_t cell = 0; cell < need.size(); ++cell) {
      if (need[cell] <= 0) continue;
      size_t count = 0;
      u64 least = -1;
      for (auto [piece, weight] : pieces_of[cell])
        count += share[piece] >= 0, least = std::min<u64>(least, share[piece]);
      if (!count || (bound += need[cell] * least) > kUnit * left) return {};
      if (count < fewest) fewest = count, scarce = cell;
    }
    if (!links.empty() && !members.empty() && needed > left * fresh) return {};
    List options = links.empty() || members.empty() ? usable(scarce) : neighbours();
    std::ranges::stable_sort(options, {}, [&](i64 piece) { return u64(share[piece]); });
    return options;
  }

  List neighbours() const {
    List options;
    for (i64 member : members)
      for (i64 link : links)
        if (const i64 v = (member + link) % i64(room.size());
            room[v] > 0 && !std::ranges::count(options, v))
          options.push_back(v);
    return options;
  }
};

}  // namespace circdom
