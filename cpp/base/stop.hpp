// A deadline that another thread may bring forward. Every long loop polls one.
#pragma once

#include <atomic>
#include <chrono>
#include <limits>

namespace circdom {

class Stop {
 public:
  // Stop `seconds` from now, unless an earlier stop is already set.
  void after(double seconds) {
    const double wanted = now() + seconds;
    double current = deadline_.load();
    while (wanted < current && !deadline_.compare_exchange_weak(current, wanted)) {
    }
  }

  double remaining() const { return deadline_.load(std::memory_order_relaxed) - now(); }
  bool reached() const { return remaining() <= 0; }

 private:
  static double now() {
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
  }

  std::atomic<double> deadline_{std::numeric_limits<double>::infinity()};
};

}  // namespace circdom
