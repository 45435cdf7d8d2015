// Compiled once: std::async is slow to instantiate for each loop.
#include "base/parallel.hpp"

#include <future>

namespace circdom {

void parallel_for(i64 count, int threads, const std::function<void(i64)>& body) {
  std::atomic<i64> next{0};
  auto drain = [&] {
    for (i64 index; (index = next++) < count;) body(index);
  };
  std::vector<std::future<void>> helpers;
  for (i64 i = 1; i < std::min<i64>(threads, count); ++i)
    helpers.push_back(std::async(std::launch::async, drain));
  drain();
  for (auto& helper : helpers) helper.get();
}

}  // namespace circdom
