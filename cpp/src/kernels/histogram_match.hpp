// Histogram matching: a rank mapping that sorts nothing, and is exact only between its bins.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/simd/binning.hpp"

namespace asperity::detail {

/// Keeps its scratch memory from call to call.
template <class T>
class HistogramMatcher {
 public:
  /// Replaces the finite keys `z`, which lie in `range`, by about the `sorted` values of their
  /// ranks. The keys of one bin are taken to be evenly spread, so each ends between the first and
  /// the last value of its bin, and a key alone in its bin, as in the tails, gets its own.
  void map(const T* sorted, simd::Range<T> range, T* z, std::size_t n);

 private:
  /// The value of a key in one bin.
  struct Line {
    double intercept, slope;
  };

  /// For each worker, the keys that it found in each bin.
  std::vector<std::uint32_t> counts_;
  std::vector<Line> lines_;
};

}  // namespace asperity::detail
