#include "planning/misses.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "heights/skew_kurtosis.hpp"
#include "kernels/checks.hpp"

namespace asperity::detail {
namespace {

const char* advice(Obstacle obstacle) {
  switch (obstacle) {
    case Obstacle::max_iterations:
      return "Raise max_iterations.";
    case Obstacle::long_correlation:
      return "No periodic surface without a mean was found that has this autocorrelation on this "
             "grid. Correlation lengths up to about 30% of one side by 20% of the other are exact.";
    case Obstacle::moments:
      return "The error has stopped falling: the surface holds too few hills and dales for these "
             "moments. A larger surface, shorter lengths or heights nearer to Gaussian help.";
    case Obstacle::series:
      return "The error has stopped falling: these exact heights do not suit this texture, and on "
             "a smooth one they raise needles. With their ssk and sku, heights='moments' comes "
             "nearer.";
    case Obstacle::bearing_curve:
      return "The error has stopped falling: the surface holds too few hills and dales for this "
             "bearing curve, or is too smooth for so sharp an edge of its plateau. A larger "
             "surface or a rougher texture helps, and so do grooves by compose.";
    case Obstacle::cutout:
      return "No surface of this size was found that has this autocorrelation without being "
             "periodic. Shorter lengths, a larger grid or heights nearer to Gaussian help.";
    case Obstacle::scan:
      break;
  }
  return "The error has stopped falling, as it does where the scan has few points, or a few "
         "features hold much of its variance.";
}

constexpr double default_tolerance = 1e-4;
constexpr const char* texture_is_missed = "The texture is missed: ";

std::string percent(double error) {
  return text(std::showpos, std::fixed, std::setprecision(std::abs(error) < 0.1 ? 2 : 0),
              100 * error, "%");
}

std::string slope_and_curvature(const Report& report) {
  if (std::isnan(report.sdq_error + report.curvature_error)) return "";
  return text(" Against the texture's, the rms slope is off by ", percent(report.sdq_error),
              " and the rms curvature by ", percent(report.curvature_error), ".");
}

std::string acf_against(double acf_error, double tolerance) {
  return text("acf_error is ", acf_error, acf_error > tolerance ? ", above" : ", within",
              " the tolerance of ", tolerance);
}

}  // namespace

double allowed_slope_error(double tolerance) {
  return slope_tolerances * std::max(tolerance, default_tolerance);
}

double allowed_curvature_error(double tolerance) {
  return curvature_over_slope * allowed_slope_error(tolerance);
}

bool are_slopes_met(double slope_error, double curvature_error, double tolerance) {
  return !(std::abs(slope_error) > allowed_slope_error(tolerance) ||
           std::abs(curvature_error) > allowed_curvature_error(tolerance));
}

void warn_of_missed_texture(Report& report, double acf_error, double tolerance, Obstacle obstacle) {
  report.converged = false;
  report.warnings.push_back(
      text(texture_is_missed, acf_against(acf_error, tolerance),
           report.iterations > 0 ? text(", after ", report.iterations, " iterations") : "", ".",
           slope_and_curvature(report), " ", advice(obstacle)));
}

void add_once(std::vector<std::string>& known, const std::vector<std::string>& further) {
  for (const std::string& message : further) {
    if (std::find(known.begin(), known.end(), message) == known.end()) known.push_back(message);
  }
}

bool misses_moments(const Report& report, const Moments& achieved) {
  // Single precision keeps this much.
  constexpr double rounding = 1e-4;
  return report.asked.ssk && report.asked.sku &&
         miss(shape_of(achieved), {*report.asked.ssk, *report.asked.sku}) > rounding;
}

void note_misses(Report& report, double tolerance) {
  const auto told = [&](const char* words) {
    return std::any_of(
        report.warnings.begin(), report.warnings.end(),
        [=](const std::string& warning) { return warning.find(words) != warning.npos; });
  };
  if (misses_moments(report, report.achieved) && !told("sku=")) {
    report.notes.push_back(text("The moments are missed: Ssk is ", std::setprecision(4),
                                report.achieved.ssk, " and Sku is ", report.achieved.sku, ", not ",
                                *report.asked.ssk, " and ", *report.asked.sku,
                                ". method=", report.method,
                                " only comes near them; the default method gives them exactly."));
  }
  const bool met = report.acf_error <= tolerance &&
                   are_slopes_met(report.sdq_error, report.curvature_error, tolerance);
  if (!met && !told(texture_is_missed)) {
    report.notes.push_back(
        text("The texture is only near: ", acf_against(report.acf_error, tolerance), ".",
             slope_and_curvature(report)));
  }
}

}  // namespace asperity::detail
