#include "methods/wavelet_levels.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/constants.hpp"
#include "kernels/wavelets.hpp"
#include "methods/fractal.hpp"

namespace asperity::detail {
namespace {

/// Simonsen and Hansen's Eq. 7: the coefficients of scale a grow as a^(H + 1/2).
std::vector<WaveletLevel> profile_levels(std::size_t n, double hurst) {
  std::vector<WaveletLevel> levels;
  for (std::size_t count = 1; count < n; count *= 2) {
    const double scale = 1 / static_cast<double>(count);
    levels.push_back({count, 1, along_x, {0, std::pow(scale, hurst + 0.5)}});
  }
  return levels;
}

template <class Function>
double mean_between(double from, double to, const Function& function) {
  constexpr int nodes = 12;
  double sum = 0;
  for (int i = 0; i < nodes; ++i) sum += function(from + (to - from) * (i + 0.5) / nodes);
  return sum / nodes;
}

/// The integral of cos^2H, which the power law becomes along a straight line.
double arc(double from, double to, double hurst) {
  return (to - from) *
         mean_between(from, to, [=](double a) { return std::pow(std::cos(a), 2 * hurst); });
}

/// The mean of q^(-2-2H) over the wavenumbers from `top`/2 to `top` along one axis, and from `low`
/// to `high` along the other.
double mean_density(double top, double low, double high, double hurst) {
  const auto across = [=](double q) {
    return std::pow(q, -1 - 2 * hurst) * arc(std::atan(low / q), std::atan(high / q), hurst);
  };
  return mean_between(top / 2, top, across) / (high - low);
}

/// The paper leaves surfaces open. Here a band's variance is the mean of the PSD over its
/// wavenumbers, which grows as a^(2H + 2) and is isotropic.
///
/// The structure function also feels the waves that no level has. The coarsest level stands in for
/// the longer ones. The shorter ones would be white noise, which the structure function needs and
/// which flattens the PSD: with half of it, both give nearly H.
std::vector<WaveletLevel> surface_levels(double aspect, std::size_t nx, std::size_t ny,
                                         double hurst) {
  // The highest wavenumbers that remain, in units of the highest of all.
  double qx = std::min(1.0, aspect), qy = std::min(1.0, 1 / aspect);
  // Their power grows without bound as H goes to 0, so it is held at that of a low one.
  constexpr double least_hurst = 0.2;
  const double shorter_waves = arc(0, pi / 4, hurst) / std::max(hurst, least_hurst) / (qx * qy);

  std::vector<WaveletLevel> levels;
  while (nx > 1 || ny > 1) {
    // An axis waits for the other while that has much the finer step.
    const bool halves_x = nx > 1 && (ny == 1 || qx * std::sqrt(2.0) >= qy);
    const bool halves_y = ny > 1 && (nx == 1 || qy * std::sqrt(2.0) >= qx || !halves_x);
    const double smooth_x = halves_x ? qx / 2 : qx, smooth_y = halves_y ? qy / 2 : qy;
    if (halves_x) nx /= 2;
    if (halves_y) ny /= 2;
    const auto amplitude = [&](double top, double low, double high) {
      const double gain = nx == 1 && ny == 1 ? gain_for_longer_waves(hurst) : 1;
      return std::sqrt(gain * mean_density(top, low, high, hurst) + shorter_waves / 2);
    };
    levels.push_back(
        {nx,
         ny,
         (halves_x ? along_x : 0) | (halves_y ? along_y : 0),
         {0, amplitude(qx, 0, smooth_y), amplitude(qy, 0, smooth_x), amplitude(qx, qy / 2, qy)}});
    qx = smooth_x;
    qy = smooth_y;
  }
  std::reverse(levels.begin(), levels.end());
  return levels;
}

}  // namespace

std::vector<WaveletLevel> wavelet_levels(const Grid& grid, std::size_t nx, std::size_t ny,
                                         double hurst) {
  if (grid.is_profile()) return profile_levels(nx, hurst);
  // Beyond these bounds one axis has all the power, and more would only overflow.
  return surface_levels(std::clamp(grid.dy() / grid.dx(), 1e-30, 1e30), nx, ny, hurst);
}

}  // namespace asperity::detail
