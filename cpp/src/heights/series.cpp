#include "heights/series.hpp"

#include <algorithm>

#include "heights/families.hpp"
#include "kernels/checks.hpp"
#include "kernels/moments.hpp"
#include "kernels/parallel.hpp"

namespace asperity {
namespace detail {
namespace {

/// Lifts the values that rounding has left below an earlier one.
void make_monotone(double* values, std::size_t n) {
  parallel_blocks(n, [=](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin + 1; i < end; ++i) {
      if (values[i] < values[i - 1]) values[i] = values[i - 1];
    }
  });
  for (std::size_t begin = block_size; begin < n; begin += block_size) {
    for (std::size_t i = begin; i < n && values[i] < values[i - 1]; ++i) values[i] = values[i - 1];
  }
}

void refuse_moments_beside(const char* heights, const Options& options) {
  if (!options.ssk && !options.sku) return;
  refuse(options.ssk ? "ssk=" : "sku=", options.ssk ? *options.ssk : *options.sku,
         " contradicts heights, since ", heights,
         " its own skewness and kurtosis. Give either heights, or ssk and sku.");
}

/// Writes the series, and returns the shape that it is meant to have, if any.
std::optional<SkewKurtosis> write_series(const Options& options, Family family, Extremes extremes,
                                         std::size_t n, HeightSeries& series) {
  double* out = series.values.ensure(n);
  if (has_own_scale(options.heights)) refuse_moments_beside("a drawing's curve has", options);
  if (const auto* curve = std::get_if<BearingCurve>(&options.heights)) {
    bearing_series(*curve, extremes, n, out, series.warnings, series.notes);
    return {};
  }
  if (const auto* processes = std::get_if<TwoProcess>(&options.heights)) {
    two_process_series(*processes, n, out);
    return {};
  }
  if (const auto* measured = std::get_if<MeasuredHeights>(&options.heights)) {
    refuse_moments_beside("a set of measured heights has", options);
    return measured_series(*measured, n, out);
  }
  if (const auto* quantiles = std::get_if<Quantiles>(&options.heights)) {
    refuse_moments_beside("a distribution has", options);
    quantile_series(*quantiles, n, out);
    return {};
  }
  if (!asks_for_shape(options)) {
    normal_series(n, out);
    return {};
  }
  const SkewKurtosis target = checked_shape(options.ssk, options.sku, n);
  switch (family) {
    case Family::johnson:
      johnson_series(target, n, out);
      break;
    case Family::pearson:
      pearson_series(target, n, out);
      break;
    case Family::tangent:
      tangent_series(target, n, out);
      break;
  }
  return target;
}

}  // namespace

const char* name_of_heights(const Options& options, Family family) {
  if (std::holds_alternative<MeasuredHeights>(options.heights)) return "measured";
  if (std::holds_alternative<Quantiles>(options.heights)) return "ppf";
  if (std::holds_alternative<MomentsOnly>(options.heights)) return "moments";
  if (std::holds_alternative<BearingCurve>(options.heights)) return "bearing curve";
  if (std::holds_alternative<TwoProcess>(options.heights)) return "two processes";
  if (const auto* given = std::get_if<Family>(&options.heights)) family = *given;
  return name_of(family);
}

HeightSeries make_height_series(const Options& options, std::size_t n, Family family,
                                Extremes extremes) {
  if (const auto* given = std::get_if<Family>(&options.heights)) family = *given;
  if (n < 2) refuse("n=", n, " is too few heights: give at least 2.");
  require_memory(static_cast<double>(n) * sizeof(double), text("A series of ", n, " heights"));
  HeightSeries series;
  const std::optional<SkewKurtosis> target = write_series(options, family, extremes, n, series);
  double* values = series.values.data();
  if (!target) series.own = moments(values, n);
  if (const auto* measured = std::get_if<MeasuredHeights>(&options.heights)) {
    const auto& given = measured->values;
    series.own = moments(given.data(), given.size());
    series.positive = std::none_of(given.begin(), given.end(), [](double z) { return z < 0; });
  } else if (std::holds_alternative<Quantiles>(options.heights)) {
    series.positive = values[0] >= 0;
  }
  make_monotone(values, n);
  rescale(values, n, 0, 1);
  const SkewKurtosis achieved = shape_of(moments(values, n));
  const SkewKurtosis asked = target.value_or(achieved);
  series.ssk = asked.ssk;
  series.sku = asked.sku;
  if (!is_exact(achieved, asked)) {
    series.warnings.push_back(text("The heights have ", describe(achieved), ", not ",
                                   describe(asked), ", which was not reached on ", n,
                                   " points. Use more points",
                                   family != Family::johnson ? ", or heights='johnson'." : "."));
  }
  return series;
}

}  // namespace detail

SortedHeights height_series(std::size_t n, double ssk, double sku, Family family) {
  detail::require_memory(2.0 * n * sizeof(double), detail::text("A series of ", n, " heights"));
  Options options;
  options.ssk = ssk;
  options.sku = sku;
  options.heights = family;
  const detail::HeightSeries series = detail::make_height_series(options, n);
  return {{series.values.data(), series.values.data() + n}, series.warnings};
}

}  // namespace asperity
