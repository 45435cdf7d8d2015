// Runs a loop on several threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

#include "common/types.hpp"

namespace circdom {

// Calls body(0), ..., body(count - 1), each once and in no fixed order. Exceptions propagate.
template <class Body>
void parallel_for(i64 count, int threads, Body&& body) {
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
