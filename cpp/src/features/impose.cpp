#include "features/impose.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "heights/series.hpp"
#include "kernels/checks.hpp"
#include "kernels/moments.hpp"
#include "kernels/ranks.hpp"
#include "kernels/surface_view.hpp"

namespace asperity::detail {
namespace {

/// About this share of the area is the floor of the deepest groove. A tail that went on into it
/// would draw the roughness of that floor out into pits.
constexpr double floor_share = 0.005;
/// Equal points may move the heights by this share of Sq, rms, before that is a miss.
constexpr double tie_tolerance = 1e-3;

/// Gives points that are equal in `sorted` the mean of their `heights`, since any order among them
/// would draw contours of its own. Returns the rms change.
double level_ties(const double* sorted, std::size_t n, double* heights) {
  double change = 0;
  for (std::size_t first = 0, end = 1; first < n; first = end++) {
    while (end < n && sorted[end] == sorted[first]) ++end;
    if (end == first + 1) continue;
    const double mean = std::accumulate(heights + first, heights + end, 0.0) / (end - first);
    for (std::size_t i = first; i < end; ++i) {
      change += std::pow(std::exchange(heights[i], mean) - mean, 2);
    }
  }
  return std::sqrt(change / static_cast<double>(n));
}

/// A generated ground's mean of 0 is measured as its rounding, which a report should not ask for.
double mean_of(const SurfaceView& ground) {
  constexpr double rounding = 1e-13;
  const Moments found = moments(ground.z, ground.grid.size());
  return std::abs(found.mean) > rounding * found.sq ? found.mean : 0;
}

}  // namespace

void impose_by_rank(const Heights& heights, const SurfaceView& ground, double* z, Report& report) {
  if (std::holds_alternative<Family>(heights) || std::holds_alternative<MomentsOnly>(heights)) {
    refuse(
        "compose takes no ssk and sku, so its heights must be a whole distribution, such as a "
        "BearingCurve or Johnson(ssk, sku, sq=...).");
  }
  const Grid& grid = ground.grid;
  require_memory_for("Imposing heights on", grid, 28.0 * static_cast<double>(grid.size()));
  Buffer<double> measured(grid.size());
  const auto is_measured = [](double height) { return !std::isnan(height); };
  const auto n = static_cast<std::size_t>(
      std::copy_if(z, z + grid.size(), measured.data(), is_measured) - measured.data());

  Options options;
  options.heights = heights;
  HeightSeries series =
      make_height_series(options, n, Family::johnson, {floor_share, grid.is_profile()});
  const double mean = has_own_scale(heights) ? mean_of(ground) : series.own.mean;
  report.heights = name_of_heights(options);
  report.asked.mean = mean;
  if (!has_own_scale(heights)) report.asked = {mean, series.own.sq, {}, series.ssk, series.sku};
  report.warnings.insert(report.warnings.end(), series.warnings.begin(), series.warnings.end());

  RankMapper<double> ranks;
  Buffer<double> scratch(n);
  ranks.sort(measured.data(), n, scratch.data());
  if (const double change = level_ties(scratch.data(), n, series.values.data());
      change > tie_tolerance) {
    report.warnings.push_back(
        text("Many points have the same height and keep it, so the heights are missed by ", change,
             " times Sq, rms. A ground with some roughness gives every point a rank."));
  } else {
    report.notes.insert(report.notes.end(), series.notes.begin(), series.notes.end());
  }
  ranks.map(series.values.data(), measured.data(), n, measured.data(), scratch.data());
  const double* next = measured.data();
  for (std::size_t i = 0; i < grid.size(); ++i) {
    if (is_measured(z[i])) z[i] = mean + series.own.sq * *next++;
  }
}

}  // namespace asperity::detail
