// A sum Σ wᵢ·exp(-r²/aᵢ²) with wᵢ ≥ 0 is an autocorrelation in every dimension (Schoenberg 1938),
// so one that is fitted to a profile's makes a surface too.
#include "twins/from_profile.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "analysis/parameters.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "numerics/vectors.hpp"

namespace asperity::detail {
namespace {

/// The relative errors of the profiles' rms slope and Ral beyond which they are missed.
constexpr double profile_slope_tolerance = 0.03, profile_ral_tolerance = 0.15;
constexpr std::size_t fewest_profile_points = 16;

/// The mean of (z(x + lag) - z(x))² over the measured pairs of every row.
double mean_squared_step(const SurfaceView& surface, std::size_t lag) {
  double sum = 0, pairs = 0;
  for (std::size_t j = 0; j < surface.grid.ny(); ++j) {
    checkpoint();
    const double* row = surface.z + j * surface.grid.nx();
    for (std::size_t i = lag; i < surface.grid.nx(); ++i) {
      const double step = row[i] - row[i - lag];
      if (std::isnan(step)) continue;
      sum += step * step;
      ++pairs;
    }
  }
  return sum / pairs;
}

/// What `analyze` gives for profiles along x.
struct ProfileFigures {
  explicit ProfileFigures(const SurfaceView& surface)
      : slope(std::sqrt(mean_squared_step(surface, 1)) / surface.grid.dx()) {
    constexpr std::size_t most_rows = 128;
    const Grid& grid = surface.grid;
    const Grid line = Grid::profile(static_cast<std::int64_t>(grid.nx()), grid.lx());
    double sum = 0, rows = 0;
    for (std::size_t j = 0; j < grid.ny(); j += divide_up(grid.ny(), most_rows)) {
      const SurfaceView row{surface.z + j * grid.nx(), line, surface.periodic};
      const double length = correlation_decay(row, sal_threshold).shortest;
      if (std::isnan(length)) continue;
      sum += length;
      ++rows;
    }
    ral = sum / rows;
  }

  double slope, ral = 0;
};

/// That 1 less the autocorrelation at `lag` is `value`. The weight is of its relative error.
struct LagCondition {
  double lag, value, weight;
};

/// The first step, Ral and the variance are met. The lags between are followed as far as they can
/// be, and those well beyond Ral, which few waves decide, hardly at all.
std::vector<LagCondition> conditions_of(const SurfaceView& profile, double sq, double ral) {
  constexpr double firm = 20, slight = 0.2, lag_ratio = 1.25;
  const Grid& grid = profile.grid;
  std::vector<LagCondition> conditions{{HUGE_VAL, 1, firm}};
  // An Ral within the first step is no more than that step's value.
  if (ral > grid.dx()) conditions.push_back({ral, 1 - sal_threshold, firm});
  for (std::size_t lag = 1; lag <= grid.nx() / 4;
       lag = static_cast<std::size_t>(std::ceil(lag_ratio * static_cast<double>(lag)))) {
    const double distance = static_cast<double>(lag) * grid.dx();
    const double value = std::min(1.0, mean_squared_step(profile, lag) / (2 * sq * sq));
    if (!(value > 0)) continue;
    conditions.push_back({distance, value, lag == 1 ? firm : distance < 2 * ral ? 1 : slight});
  }
  return conditions;
}

/// The x ≥ 0 for which Σ xᵢ·columnsᵢ is nearest to `wanted`, by coordinate descent.
Vector nonnegative_least_squares(const std::vector<Vector>& columns, Vector wanted) {
  constexpr int sweeps = 20000;
  Vector x(columns.size()), norms;
  for (const Vector& column : columns) norms.push_back(dot(column, column));
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double change = std::max(-x[i], dot(columns[i], wanted) / norms[i]);
      if (change == 0) continue;
      x[i] += change;
      add_scaled(wanted, -change, columns[i]);
    }
  }
  return x;
}

Autocorrelation fitted_autocorrelation(const SurfaceView& profile, double sq, double ral) {
  // Neighbouring lengths then sum to a smooth curve, and any Ral has a length near it.
  constexpr double length_ratio = 1.25, longest_in_ral = 4;
  const std::vector<LagCondition> conditions = conditions_of(profile, sq, ral);
  const double longest = longest_in_ral * (std::isnan(ral) ? profile.grid.lx() : ral);
  Vector lengths{profile.grid.dx() / 2}, wanted;
  while (lengths.back() < longest) lengths.push_back(length_ratio * lengths.back());
  std::vector<Vector> columns(lengths.size());
  for (const auto& [lag, value, weight] : conditions) {
    wanted.push_back(weight);
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      columns[i].push_back(-weight * std::expm1(-square(lag / lengths[i])) / value);
    }
  }
  const Vector weights = nonnegative_least_squares(columns, wanted);
  const auto sum = [=](double x, double y) {
    // exp() of less than this is lost in the sum.
    constexpr double negligible = -40;
    double total = 0;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      const double exponent = -(x * x + y * y) / square(lengths[i]);
      if (weights[i] > 0 && exponent > negligible) total += weights[i] * std::exp(exponent);
    }
    return total;
  };
  return {sum, sal_threshold};
}

void judge_profiles(const ProfileFigures& asked, const ProfileFigures& found, bool is_coarser,
                    Report& report) {
  const auto compared = [](const char* name, double value, double target) {
    return text(std::setprecision(4), name, " of ", value, " against the profile's ", target);
  };
  const std::string slope = compared("an rms slope", found.slope, asked.slope);
  const std::string ral = compared("a mean Ral", found.ral, asked.ral);
  report.notes.push_back(
      "A profile says nothing of the lay, so the surface is assumed to be isotropic, and periodic "
      "marks come out as random hills. Its rows have " +
      slope + ", and " + ral + ".");
  const auto miss = [&](const std::string& what, const char* cause) {
    report.converged = false;
    report.warnings.push_back(text("The profile is missed: the rows have ", what, ". ", cause));
  };
  if (std::abs(found.slope / asked.slope - 1) > profile_slope_tolerance) {
    miss(slope, is_coarser ? "A step longer than the profile's loses its shortest waves."
                           : "Use the profile's step, and a larger surface.");
  }
  if (std::abs(found.ral / asked.ral - 1) > profile_ral_tolerance) {
    miss(ral, "Rows measure too short an Ral unless they are some twenty times as long as it.");
  }
}

}  // namespace

template <class T>
Surface<T> surface_from_profile(const SurfaceView& profile, const TwinOptions& options) {
  if (options.keep == Keep::shapes) {
    refuse("keep='shapes' needs a scan of a surface: a profile does not show how shapes lie.");
  }
  const std::size_t n = profile.grid.size();
  if (n - count_missing(profile) < fewest_profile_points) {
    refuse("The profile has ", n - count_missing(profile), " measured points: a surface needs ",
           fewest_profile_points, " or more.");
  }
  const Moments shape = moments(profile.z, n);
  if (!(shape.sq > 0)) refuse("The profile is constant, or holds an infinite height.");
  const ProfileFigures asked(profile);

  Options request;
  // One trace has few dales. Its own heights would give the surface a terrace at the depth of each.
  request.heights = MomentsOnly{};
  request.ssk = shape.ssk;
  request.sku = shape.sku;
  request.mean = shape.mean;
  request.sq = shape.sq;
  request.periodic = options.periodic;
  request.seed = options.seed;
  request.tolerance = options.tolerance;
  request.max_iterations = options.max_iterations;
  request.progress = options.progress;
  const Grid& grid = *options.grid;
  Surface<double> surface =
      generate(grid, fitted_autocorrelation(profile, shape.sq, asked.ral), request);
  surface.report.recipe.clear();
  judge_profiles(asked, ProfileFigures({surface.z.data(), grid, surface.periodic}),
                 grid.dx() > (1 + same_step) * profile.grid.dx(), surface.report);
  return {grid, {surface.z.begin(), surface.z.end()}, surface.periodic, std::move(surface.report)};
}

template Surface<float> surface_from_profile(const SurfaceView&, const TwinOptions&);
template Surface<double> surface_from_profile(const SurfaceView&, const TwinOptions&);

}  // namespace asperity::detail
