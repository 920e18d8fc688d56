// Heights whose distribution the user gives: measured ones, or a quantile function.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "heights/families.hpp"
#include "heights/normal.hpp"
#include "heights/translate.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/memory.hpp"
#include "kernels/moments.hpp"
#include "kernels/parallel.hpp"
#include "kernels/ranks.hpp"

namespace asperity::detail {
namespace {

std::size_t count_measured(const std::vector<double>& values) {
  if (std::any_of(values.begin(), values.end(), [](double z) { return std::isinf(z); })) {
    refuse("heights holds an infinite value: mark a point that was not measured as NaN.");
  }
  const auto count = static_cast<std::size_t>(
      std::count_if(values.begin(), values.end(), [](double z) { return !std::isnan(z); }));
  if (count < 2) refuse("heights holds ", count, " measured values: give at least 2 that differ.");
  return count;
}

void sort_and_standardise(const std::vector<double>& values, std::size_t count, double* out) {
  Buffer<double> measured;
  if (count < values.size()) {
    const auto is_measured = [](double z) { return !std::isnan(z); };
    std::copy_if(values.begin(), values.end(), measured.ensure(count), is_measured);
  }
  RankMapper<double>().sort(count < values.size() ? measured.data() : values.data(), count, out);
  if (out[0] == out[count - 1]) {
    refuse("heights is constant, at ", out[0], ", so it has no shape: give values that differ.");
  }
  rescale(out, count, 0, 1);
}

/// More points lie on straight lines between the `count` sorted values; fewer are means of runs.
void resample(const double* sorted, std::size_t count, std::size_t n, double* out) {
  const double ratio = static_cast<double>(count) / static_cast<double>(n);
  const auto between = [&](std::size_t i) {
    const double place = std::clamp((i + 0.5) * ratio - 0.5, 0.0, count - 1.0);
    const std::size_t below = std::min(static_cast<std::size_t>(place), count - 2);
    return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
  };
  const auto mean_of_run = [&](std::size_t i) {
    const auto begin = static_cast<std::size_t>(std::llround(i * ratio));
    const auto end = static_cast<std::size_t>(std::llround((i + 1) * ratio));
    return std::accumulate(sorted + begin, sorted + end, 0.0) / (end - begin);
  };
  parallel_blocks(n, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) out[i] = n > count ? between(i) : mean_of_run(i);
  });
}

}  // namespace

SkewKurtosis measured_series(const MeasuredHeights& heights, std::size_t n, double* out) {
  const std::size_t count = count_measured(heights.values);
  require_memory(3.0 * count * sizeof(double), text("Sorting ", count, " measured heights"));
  if (count == n) {
    sort_and_standardise(heights.values, n, out);
    return shape_of(moments(out, n));
  }
  Buffer<double> sorted(count);
  sort_and_standardise(heights.values, count, sorted.data());
  const SkewKurtosis shape = shape_of(moments(sorted.data(), count));
  resample(sorted.data(), count, n, out);
  // Resampling trims the tails a little, and a Johnson curve gives that back. Where no n points
  // have the shape, the nearest curve would flatten all but two of them, so none is applied.
  if (within_limits(shape, n) && !is_exact(shape_of(moments(out, n)), shape)) {
    rescale(out, n, 0, 1);
    translate(fit_to_sample(out, n, shape), out, n, 0, 1, out);
  }
  return shape;
}

void quantile_series(const Quantiles& quantiles, std::size_t n, double* out) {
  if (!quantiles.ppf) refuse("heights has an empty ppf: give a quantile function.");
  for (std::size_t i = 0; i < n; ++i) out[i] = midpoint_probability(i, n);
  // In pieces, so that a slow function can be interrupted and its own temporaries stay small.
  constexpr std::size_t piece = 4 * block_size;
  for (std::size_t first = 0; first < n; first += piece) {
    checkpoint();
    quantiles.ppf(out + first, std::min(piece, n - first));
  }
  const double noise = stored_rounding * std::abs(out[n - 1] - out[0]);
  for (std::size_t i = 0; i < n; ++i) {
    const double p = midpoint_probability(i, n);
    if (!std::isfinite(out[i])) {
      refuse("heights.ppf(", p, ") is ", out[i], ": it must be finite between 0 and 1.");
    }
    if (i > 0 && out[i] < out[i - 1] - noise) {
      refuse("heights.ppf falls from ", out[i - 1], " to ", out[i], " at ", p,
             ": a quantile function never falls.");
    }
  }
  if (!(out[n - 1] > out[0])) {
    refuse("heights.ppf is constant, at ", out[0], ", over the quantiles of ", n,
           " points: give a distribution with some spread.");
  }
}

}  // namespace asperity::detail
