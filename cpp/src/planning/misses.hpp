// The wording of what a surface misses.
#pragma once

#include <string>
#include <vector>

#include "asperity/report.hpp"

namespace asperity::detail {

/// The slope is refined to this many tolerances, and the curvature may be off by this many more.
inline constexpr double slope_tolerances = 20, curvature_over_slope = 10;

/// The relative errors of the rms slope and the rms Laplacian that count as met. Contact area goes
/// as 1/Sdq and peak pressure with the curvature, and the autocorrelation of a smooth surface
/// hardly shows either. At the default tolerance they are 0.2% and 2%; a tighter one leaves them
/// there.
double allowed_slope_error(double tolerance);
double allowed_curvature_error(double tolerance);
/// Whether both errors are allowed. One that is not known, as NaN, is.
bool are_slopes_met(double slope_error, double curvature_error, double tolerance);

/// Why a method ended short of the texture, which decides the advice.
enum class Obstacle {
  max_iterations,
  /// No periodic surface without a mean has the autocorrelation.
  long_correlation,
  /// The iteration stalled between the moments and the texture.
  moments,
  /// The same, with an exact series of heights.
  series,
  /// The same, with the five numbers of a bearing curve.
  bearing_curve,
  /// The same, on a surface that is not periodic.
  cutout,
  /// The same, between a scan's own heights and spectrum.
  scan,
};

/// Marks the report as not converged, and warns with `acf_error` and, where the report has them,
/// the errors of slope and curvature.
void warn_of_missed_texture(Report& report, double acf_error, double tolerance, Obstacle obstacle);

/// Appends the messages that are not known yet.
void add_once(std::vector<std::string>& known, const std::vector<std::string>& further);

/// Whether these moments lack the skewness or kurtosis that the report asks for.
bool misses_moments(const Report& report, const Moments& achieved);

/// Notes what a measured surface misses and no warning has told: the published methods do not
/// promise the tolerance, so they do not warn.
void note_misses(Report& report, double tolerance);

}  // namespace asperity::detail
