#include "kernels/histogram_match.hpp"

#include <algorithm>

#include "kernels/parallel.hpp"

namespace asperity::detail {
namespace {

/// A bin is then about 0.001 Sq wide, and the bins that are in use fit the cache.
constexpr std::uint32_t histogram_bins = 8192;

}  // namespace

template <class T>
void HistogramMatcher<T>::map(const T* sorted, simd::Range<T> range, T* z, std::size_t n) {
  const T scale = range.high > range.low ? histogram_bins / (range.high - range.low) : 1;
  const auto for_each_batch = [=](const auto& visit) {
    parallel_for(divide_up(n, block_size), [&](std::size_t block, std::size_t worker) {
      constexpr std::size_t batch = 512;
      std::uint32_t bins[batch];
      const std::size_t end = std::min(n, (block + 1) * block_size);
      for (std::size_t first = block * block_size; first < end; first += batch) {
        const std::size_t count = std::min(batch, end - first);
        dispatch([&](auto isa) {
          simd::linear_bins(isa, z + first, count, range.low, scale, histogram_bins - 1, bins);
        });
        visit(z + first, bins, count, worker);
      }
    });
  };

  const std::size_t workers = worker_count();
  counts_.assign(workers * histogram_bins, 0);
  for_each_batch([&](const T*, const std::uint32_t* bins, std::size_t count, std::size_t worker) {
    std::uint32_t* counts = &counts_[worker * histogram_bins];
    for (std::size_t i = 0; i < count; ++i) ++counts[bins[i]];
  });

  lines_.resize(histogram_bins);
  const double width = 1 / static_cast<double>(scale);
  for (std::size_t bin = 0, rank = 0; bin < histogram_bins; ++bin) {
    const std::size_t first = rank;
    for (std::size_t k = 0; k < workers; ++k) rank += counts_[k * histogram_bins + bin];
    if (rank == first) continue;
    const double slope = (sorted[rank - 1] - static_cast<double>(sorted[first])) * scale;
    lines_[bin] = {sorted[first] - slope * (range.low + width * static_cast<double>(bin)), slope};
  }

  for_each_batch(
      [lines = lines_.data()](T* keys, const std::uint32_t* bins, std::size_t count, std::size_t) {
        for (std::size_t i = 0; i < count; ++i) {
          keys[i] = static_cast<T>(lines[bins[i]].intercept + lines[bins[i]].slope * keys[i]);
        }
      });
}

template class HistogramMatcher<float>;
template class HistogramMatcher<double>;

}  // namespace asperity::detail
