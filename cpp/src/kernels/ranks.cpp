#include "kernels/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "asperity/statistics.hpp"
#include "kernels/checks.hpp"
#include "kernels/parallel.hpp"
#include "kernels/simd/binning.hpp"

namespace asperity {
namespace detail {

template <class T>
void BucketRanker<T>::reserve(std::size_t n) {
  if (n >= std::size_t{1} << 31) refuse("Too many nearly equal values to rank: ", n, ".");
  binned_.ensure(n + 2 * simd::rank_margin);
  places_.ensure(n);
  order_.ensure(n);
  ranks_.ensure(n + simd::rank_margin);
  starts_.ensure(n + 1);
  crowded_.ensure(n / simd::sparse_bin + 1);
}

template <class T>
T* BucketRanker<T>::binned() {
  return binned_.data() + simd::rank_margin;
}

/// A counting sort into as many bins as keys leaves each key within a few places of its rank.
/// False when all keys are equal, and so in order already.
template <class T>
bool BucketRanker<T>::rank(const T* keys, std::size_t n) {
  const auto range = dispatch([&](auto isa) { return simd::key_range(isa, keys, n); });
  if (range.low == range.high) return false;
  reserve(n);
  std::uint32_t* places = places_.data();
  std::uint32_t* starts = starts_.data();
  std::uint32_t* crowded = crowded_.data();
  // A float counts exactly up to here.
  constexpr std::size_t most_bins = 1 << 24;
  const auto bins = static_cast<std::uint32_t>(std::min<std::size_t>(n, most_bins));
  const T scale = static_cast<T>(bins) / (range.high - range.low);
  dispatch([&](auto isa) {
    simd::linear_bins(isa, keys, n, range.low, std::isfinite(scale) ? scale : 0, bins - 1, places);
  });

  std::uint32_t* arrival = ranks_.data();
  std::fill_n(starts, bins, 0);
  for (std::size_t i = 0; i < n; ++i) arrival[i] = starts[places[i]]++;
  std::uint32_t total = 0, crowded_count = 0;
  for (std::uint32_t bin = 0; bin < bins; ++bin) {
    const std::uint32_t count = starts[bin];
    if (count > simd::sparse_bin) crowded[crowded_count++] = bin;
    starts[bin] = total;
    total += count;
  }
  starts[bins] = total;

  T* binned = this->binned();
  for (std::size_t i = 0; i < n; ++i) {
    const std::uint32_t place = starts[places[i]] + arrival[i];
    places[i] = place;
    binned[place] = keys[i];
  }
  std::fill_n(binned_.data(), simd::rank_margin, range.low);
  std::fill_n(binned + n, simd::rank_margin, range.high);
  dispatch([&](auto isa) { simd::rank_nearby(isa, binned, n, ranks_.data()); });
  for (std::uint32_t i = 0; i < crowded_count; ++i) {
    const std::uint32_t first = starts[crowded[i]];
    rank_crowded(first, starts[crowded[i] + 1] - first);
  }
  return true;
}

template <class T>
void BucketRanker<T>::rank_crowded(std::uint32_t first, std::uint32_t count) {
  const T* keys = binned() + first;
  std::uint32_t* ranks = ranks_.data() + first;
  if (std::is_sorted(keys, keys + count)) return;
  // Comparing every pair of so few is quicker than a sort.
  constexpr std::uint32_t few_keys = 32;
  if (count <= few_keys) {
    for (std::uint32_t i = 0; i < count; ++i) {
      std::uint32_t below = 0;
      for (std::uint32_t k = 0; k < i; ++k) below += keys[k] <= keys[i];
      for (std::uint32_t k = i + 1; k < count; ++k) below += keys[k] < keys[i];
      ranks[i] = first + below;
    }
    return;
  }
  std::uint32_t* order = order_.data();
  std::iota(order, order + count, 0);
  std::sort(order, order + count, [keys](std::uint32_t a, std::uint32_t b) {
    return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
  });
  for (std::uint32_t i = 0; i < count; ++i) ranks[order[i]] = first + i;
}

template <class T>
void BucketRanker<T>::replace(T* keys, std::size_t n, const T* sorted) {
  if (!rank(keys, n)) {
    std::copy_n(sorted, n, keys);
    return;
  }
  const std::uint32_t* places = places_.data();
  const std::uint32_t* ranks = ranks_.data();
  for (std::size_t i = 0; i < n; ++i) keys[i] = sorted[ranks[places[i]]];
}

template <class T>
void BucketRanker<T>::sort(T* keys, std::size_t n) {
  if (!rank(keys, n)) return;
  const T* values = binned();
  const std::uint32_t* ranks = ranks_.data();
  for (std::size_t i = 0; i < n; ++i) keys[ranks[i]] = values[i];
}

template <class T>
template <class Work>
void RankMapper<T>::for_each_bucket(const Work& work) {
  if (rankers_.size() < worker_count()) rankers_.resize(worker_count());
  // Room for all but freak buckets, so that later calls need not allocate.
  const std::size_t n = buckets_.start(buckets_.count());
  for (auto& ranker : rankers_) ranker.reserve(std::min(n, 8 * n / buckets_.count()));
  parallel_for(buckets_.count(), [&](std::size_t bucket, std::size_t worker) {
    const std::size_t first = buckets_.start(bucket), count = buckets_.start(bucket + 1) - first;
    if (count > 0) work(rankers_[worker], first, count);
  });
}

template <class T>
void RankMapper<T>::map(const T* sorted, const T* like, std::size_t n, T* out, T* scratch) {
  if (n == 0) return;
  buckets_.deal(like, n, scratch);
  for_each_bucket([&](BucketRanker<T>& ranker, std::size_t first, std::size_t count) {
    ranker.replace(scratch + first, count, sorted + first);
  });
  buckets_.collect(scratch, out);
}

template <class T>
void RankMapper<T>::sort(const T* values, std::size_t n, T* out) {
  if (n == 0) return;
  buckets_.deal(values, n, out);
  for_each_bucket([&](BucketRanker<T>& ranker, std::size_t first, std::size_t count) {
    ranker.sort(out + first, count);
  });
}

template class RankMapper<float>;
template class RankMapper<double>;

}  // namespace detail

template <class T>
void reorder(const T* values, const T* like, std::size_t n, T* out) {
  using namespace detail;
  require_memory(3.25 * sizeof(T) * n, text("Reordering ", n, " values"));
  const auto in_order = [&](std::size_t begin, std::size_t end) {
    // Written so that a NaN counts as out of order, and is refused by the sort.
    const auto falls = [](T a, T b) { return !(a <= b); };
    const T* last = values + std::min(n, end + 1);
    return std::adjacent_find(values + begin, last, falls) == last;
  };
  RankMapper<T> mapper;
  Buffer<T> sorted, scratch(n);
  const bool finite_ends = n == 0 || (std::isfinite(values[0]) && std::isfinite(values[n - 1]));
  if (!finite_ends || !parallel_reduce(n, true, in_order, std::logical_and<>())) {
    mapper.sort(values, n, sorted.ensure(n));
    values = sorted.data();
  }
  mapper.map(values, like, n, out, scratch.data());
}

template void reorder(const float*, const float*, std::size_t, float*);
template void reorder(const double*, const double*, std::size_t, double*);

}  // namespace asperity
