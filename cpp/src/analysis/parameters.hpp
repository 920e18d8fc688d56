// The parameters of ISO 25178-2, which serve those of ISO 21920-2 on a profile. What the heights
// leave undefined is NaN. All are those of the measured points.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>

#include "asperity/analysis.hpp"
#include "kernels/surface_view.hpp"

namespace asperity::detail {

inline constexpr double not_defined = std::numeric_limits<double>::quiet_NaN();
/// The autocorrelation at which ISO reads Sal and Ral.
inline constexpr double sal_threshold = 0.2;

/// Those that depend on the distribution of the heights alone: Sa to Smq.
Parameters height_parameters(const SurfaceView& surface);

struct TwoProcesses {
  double spq, svq, smq;
};

/// Of `n` heights, from the height at each material ratio. One Gaussian process has no Smq.
TwoProcesses two_processes(std::size_t n, const std::function<double(double)>& height_at);

/// Replaces Ra, Rq, Rsk, Rku, Rpt and Rvt by those of the heights above `mean_line`.
void count_heights_from(const SurfaceView& profile, double mean_line, Parameters& p);

/// Adds Rp, Rv, Rz, RSm and Rc. For ISO 4287 it also replaces Rq, Rsk and Rku.
void add_profile_parameters(const SurfaceView& profile, double mean_line, std::size_t sections,
                            Standard standard, Parameters& p);

/// `m2` and `m4` are Nayak's moments of a profile, averaged over its direction.
struct SlopeParameters {
  double sdq, m2, m4;
};

SlopeParameters slope_parameters(const SurfaceView& surface, Slope slope);

/// Sdq alone, by forward differences.
double rms_gradient(const SurfaceView& surface);

/// Sdr, in percent, of the surface of triangles through the points.
double developed_area_ratio(const SurfaceView& surface);

/// How far the autocorrelation stays above a threshold along straight lines from lag 0.
struct Decay {
  double shortest = not_defined;
  double longest = not_defined;
  /// The autocorrelation outlasts the field in some direction, so `longest` is a lower bound.
  bool outlasts_field = false;
  /// The direction of the major axis in degrees, where the contour is an ellipse.
  std::optional<double> ellipse_axis;
};

Decay correlation_decay(const SurfaceView& surface, double threshold);

/// Std: degrees in [0, 180) along the grooves, across the peak of the angular spectrum.
double texture_direction(const SurfaceView& surface, const Decay& decay);

}  // namespace asperity::detail
