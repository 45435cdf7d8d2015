// Runs a loop on several threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <vector>

#include "base/types.hpp"

namespace circdom {

// Calls body(0), ..., body(count - 1), each once and in no fixed order. Exceptions propagate.
void parallel_for(i64 count, int threads, const std::function<void(i64)>& body);

}  // namespace circdom
