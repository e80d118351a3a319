// What the Boost programs share. Each prints a line a workload: its name, milliseconds and checksum.
#include <algorithm>
#include <boost/multi_array.hpp>
#include <chrono>
#include <cstdint>
#include <cstdio>

using boost::extents;
template <class T, size_t N> using Array = boost::multi_array<T, N>;

// The same formulas as in harness.js.
template <class A> void sample(A& array) {
  for (size_t n = 0; n < array.num_elements(); ++n) array.data()[n] = (n * 31 + (n >> 7)) % 251;
}
template <class A> double checksum(const A& array) {
  double sum = 0;
  for (size_t n = 0; n < array.num_elements(); ++n) sum += double(array.data()[n]) * (n % 13 + 1);
  return sum;
}

// Prints the best time, and what `result` gives after the first run.
template <class Run, class Result> void report(const char* name, Run run, Result result) {
  double best = 1e300, first = 0;
  for (int round = 0; round < 15; ++round) {
    const auto start = std::chrono::steady_clock::now();
    run();
    asm volatile("" ::: "memory");
    best = std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    if (round == 0) first = result();
  }
  std::printf("%s %.17g %.17g\n", name, best, first);
}
