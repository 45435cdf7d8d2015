// Bindings for the searches over multipliers.
#include "bindings/arrays.hpp"
#include "methods/construct/digits.hpp"
#include "methods/construct/scan.hpp"
#include "methods/construct/short_vectors.hpp"
#include "methods/construct/twin_arcs.hpp"
#include "methods/search/pairs.hpp"

namespace circdom {

void bind_arcs(nb::module_& m) {
  m.def(
      "scan",
      [](In<u64> origins, In<u64> steps, size_t distinct, size_t points, u32 depth,
         std::vector<std::pair<size_t, u32>> others, i64 count, size_t keep, u64 ceiling,
         Stop& stop, bool by_sorting) {
        Scan scan({view(origins), view(steps), distinct, points, depth, others}, keep, ceiling);
        return by_sorting ? scan.run_by_sorting(count) : scan.run(count, stop);
      },
      "origins"_a, "steps"_a, nb::kw_only(), "distinct"_a, "points"_a, "depth"_a, "others"_a,
      "count"_a, "keep"_a, "ceiling"_a, "stop"_a, "by_sorting"_a, NoGil());
  m.def(
      "arc_uncovered",
      [](u64 n, In<i64> tile, u64 first, i64 count, u64 length, Stop& stop) {
        return to_numpy(TwinArcs(n, view(tile)).uncovered(first, count, length, stop));
      },
      NoGil());
  m.def(
      "twin_arcs",
      [](u64 n, In<i64> tile, In<i64> multipliers, size_t keep, u64 ceiling, Stop& stop) {
        return TwinArcs(n, view(tile)).best(view(multipliers), keep, ceiling, stop);
      },
      NoGil());
  m.def(
      "quiet_pairs",
      [](In<float> power, In<float> weights, i64 columns, In<i64> firsts, In<float> own,
         size_t keep, Stop& stop) {
        return quiet_pairs(view(power), view(weights), columns, view(firsts), view(own), keep,
                           stop);
      },
      NoGil());
  m.def(
      "short_vectors",
      [](In<double> mu, In<double> norms, In<i64> labels, In<i64> shifts, In<i64> slot_of,
         double radius2, i64 most_nodes, Stop& stop) {
        ShortVectors vectors(
            {norms.size(), view(mu), view(norms), view(labels), view(shifts), view(slot_of)}, stop);
        const bool complete = accelerated([&] { return vectors.search(radius2, most_nodes); });
        return std::pair{vectors.found(), complete};
      },
      NoGil());
  m.def(
      "anneal_digits",
      [](In<u64> start, In<u64> moves, i64 steps, double heat, u64 seed, Stop& stop) {
        return anneal_digits(view(start), view(moves), steps, heat, seed, stop);
      },
      NoGil());
}

}  // namespace circdom
