#include "twins/targets.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <limits>
#include <vector>

#include "analysis/correlation.hpp"
#include "analysis/parameters.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"

namespace asperity::detail {
namespace {

constexpr double slope_allowance = 0.02, length_allowance = 0.15;
constexpr int directions = 16;
constexpr double loose = 2e-2, tight = 1e-3;

/// A straight line from lag 0 to where the autocorrelation falls to the threshold, in steps.
struct Ray {
  double x, y, length;
  bool decayed;
};

Ray follow(const Table& acf, Reach reach, double angle) {
  double u = std::cos(angle) / acf.step_x, v = std::sin(angle) / acf.step_y;
  const double stride = std::max(std::abs(u), std::abs(v));
  u /= stride;
  v /= stride;
  for (std::int64_t step = 1;; ++step) {
    const auto at = static_cast<double>(step);
    const std::int64_t x = std::llround(at * u), y = std::llround(at * v);
    if (std::abs(x) > static_cast<std::int64_t>(reach.x) ||
        y > static_cast<std::int64_t>(reach.y)) {
      return {(at - 1) * u, (at - 1) * v, (at - 1) / stride, false};
    }
    if (acf.at(x, y) <= sal_threshold) return {at * u, at * v, at / stride, true};
  }
}

/// Lags on and inside the contour of Sal, held the more tightly the nearer it comes to lag 0.
std::vector<Probe> probes_of(const SurfaceView& scan, const Grid& twin) {
  const Reach reach{2 * std::min(scan.grid.nx(), twin.nx()) / 5,
                    2 * std::min(scan.grid.ny(), twin.ny()) / 5};
  const Table acf = autocorrelation(scan, reach);
  std::vector<Ray> rays;
  double shortest = std::numeric_limits<double>::infinity();
  for (int i = 0; i < (twin.is_profile() ? 1 : directions); ++i) {
    rays.push_back(follow(acf, reach, pi * i / directions));
    if (rays.back().decayed) shortest = std::min(shortest, rays.back().length);
  }
  // Two probes inside the contour hold the curve's shape. A ray this near the shortest may set Sal.
  constexpr double parts_of_ray[] = {1, 0.6, 0.25}, near_shortest = 1.1;
  std::vector<Probe> probes;
  for (const Ray& ray : rays) {
    for (const double part : parts_of_ray) {
      const std::int64_t x = std::llround(part * ray.x), y = std::llround(part * ray.y);
      const bool sets_sal = part == 1 && ray.decayed && ray.length < near_shortest * shortest;
      // A scan with holes may have no measured pair at a lag.
      if ((x != 0 || y != 0) && !std::isnan(acf.at(x, y)))
        probes.push_back({x, y, acf.at(x, y), sets_sal ? tight : loose});
    }
  }
  return probes;
}

std::size_t longest(const std::vector<Probe>& probes, std::int64_t Probe::* axis) {
  std::int64_t lag = 0;
  for (const Probe& probe : probes) lag = std::max(lag, std::abs(probe.*axis));
  return static_cast<std::size_t>(lag);
}

}  // namespace

std::string compared(double twin, double scan) {
  std::string both = text(std::setprecision(4), twin, " against the scan's ", scan);
  if (scan == 0) return both;
  return text(both, " (", std::showpos, std::fixed, std::setprecision(1), 100 * (twin / scan - 1),
              "%)");
}

double forward_slope(const double* z, const Grid& grid) {
  return slope_parameters({z, grid, false}, Slope::forward).sdq;
}

TwinFigures::TwinFigures(const SurfaceView& field)
    : sal(correlation_decay(field, sal_threshold).shortest) {
  const SlopeParameters forward = slope_parameters({field.z, field.grid, false}, Slope::forward);
  sdq_forward = forward.sdq;
  curvature = std::sqrt(forward.m4);
  const bool spectral = field.periodic && count_missing(field) == 0;
  sdq_default = spectral ? slope_parameters(field, Slope::spectral).sdq : sdq_forward;
}

TwinTargets::TwinTargets(const SurfaceView& scan, double sq, const Grid& twin, Keep keep)
    : scan_(scan),
      keep_(keep),
      profile_(twin.is_profile()),
      goals_{scan_.sdq_forward / sq, probes_of(scan, twin)} {}

std::size_t TwinTargets::reach_x() const { return longest(goals_.probes, &Probe::x); }
std::size_t TwinTargets::reach_y() const { return longest(goals_.probes, &Probe::y); }

/// Where the two conventions are close enough for both to be met, they share the error.
double TwinTargets::slope_ratio(const TwinFigures& twin) const {
  const double forward = twin.sdq_forward / scan_.sdq_forward;
  const double by_default = twin.sdq_default / scan_.sdq_default;
  // Each takes half of the gap, which leaves it a little within its allowance.
  constexpr double shared_allowances = 1.8;
  const bool both_fit =
      std::abs(std::log(by_default / forward)) < shared_allowances * slope_allowance;
  return both_fit && keep_ == Keep::spectrum ? std::sqrt(forward * by_default) : forward;
}

double TwinTargets::miss(const TwinFigures& twin) const {
  const double ratio = slope_ratio(twin);
  const double spent = std::abs(twin.sdq_forward / scan_.sdq_forward / ratio - 1);
  const double slope = std::abs(ratio - 1) / (slope_allowance - spent);
  return std::max(slope, length_miss(twin));
}

double TwinTargets::length_miss(const TwinFigures& twin) const {
  if (std::isnan(scan_.sal)) return 0;
  return (std::isnan(twin.sal) ? 1 : std::abs(twin.sal / scan_.sal - 1)) / length_allowance;
}

void TwinTargets::correct(Goals& goals, const SurfaceView& twin, const TwinFigures& figures) const {
  goals.slope /= std::clamp(slope_ratio(figures), 0.5, 2.0);
  const Table acf = autocorrelation(twin, {reach_x(), reach_y()});
  for (std::size_t i = 0; i < goals.probes.size(); ++i) {
    const Probe& wanted = goals_.probes[i];
    goals.probes[i].value += wanted.value - acf.at(wanted.x, wanted.y);
  }
}

void TwinTargets::judge(const TwinFigures& twin, Report& report) const {
  const char *sdq = profile_ ? "Rdq" : "Sdq", *sal = profile_ ? "Ral" : "Sal";
  report.sdq_error = twin.sdq_forward / scan_.sdq_forward - 1;
  if (scan_.curvature > 0) report.curvature_error = twin.curvature / scan_.curvature - 1;
  const bool slope_met = judge_figure(text(sdq, " by forward differences"), twin.sdq_forward,
                                      scan_.sdq_forward, slope_allowance, report);
  if (!std::isnan(scan_.sal)) judge_figure(sal, twin.sal, scan_.sal, length_allowance, report);
  if (slope_met && std::abs(twin.sdq_default / scan_.sdq_default - 1) > slope_allowance) {
    report.warnings.push_back(text(
        "analyze takes spectral slopes on a periodic surface and so gives ", sdq, " as ",
        compared(twin.sdq_default, scan_.sdq_default), ": compare them with slope='forward'."));
  }
}

bool judge_figure(const std::string& name, double twin, double scan, double allowance,
                  Report& report) {
  const bool met = std::abs(twin - scan) <= allowance * scan;
  if (met) {
    report.notes.push_back(text(name, " is ", compared(twin, scan), "."));
  } else {
    report.converged = false;
    report.warnings.push_back(text(name, " is missed: it is ", compared(twin, scan),
                                   ", beyond the ", 100 * allowance, "% that is allowed."));
  }
  return met;
}

}  // namespace asperity::detail
