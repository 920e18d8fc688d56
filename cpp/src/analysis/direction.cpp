// The direction of a texture, from its angular spectrum, or on a strip from its increments.
#include <cmath>
#include <vector>

#include "analysis/correlation.hpp"
#include "analysis/differences.hpp"
#include "analysis/parameters.hpp"
#include "analysis/prepare.hpp"
#include "analysis/spectrum.hpp"
#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/parallel.hpp"

namespace asperity::detail {
namespace {

constexpr std::size_t bins = 360;
constexpr double bins_per_radian = bins / pi;
using AngularSpectrum = std::vector<double>;

/// Adds `amount` as a tent of this centre and half-width, both in bins.
void spread(AngularSpectrum& spectrum, double centre, double width, double amount) {
  const auto last = static_cast<std::int64_t>(std::floor(centre + width));
  for (auto bin = static_cast<std::int64_t>(std::ceil(centre - width)); bin <= last; ++bin) {
    const double share = (1 - std::abs(static_cast<double>(bin) - centre) / width) / width;
    spectrum[wrap_index(bin, bins)] += amount * share;
  }
}

/// The rms amplitude of the stronger of the two rings between which `q` lies.
double ring_amplitude(const Curve& rings, double q) {
  const auto outer = std::lower_bound(rings.position.begin() + 1, rings.position.end() - 1, q);
  const auto k = static_cast<std::size_t>(outer - rings.position.begin());
  return std::sqrt(std::max(rings.value[k - 1], rings.value[k]));
}

/// The power summed by direction, each ring over its own amplitude. Plain power would let a few
/// long waves decide, and plain amplitudes would lose regular grooves among the modes of the noise.
/// Each mode covers the angle of its cell, or the axes and diagonals of the grid would stand out.
AngularSpectrum angular_spectrum(const Table& psd) {
  const std::size_t reach_x = psd.nx / 2, reach_y = psd.ny / 2;
  const double rim = (1 + length_rounding) * std::min(reach_x * psd.step_x, reach_y * psd.step_y);
  const Curve rings = cut(psd, Axis::radial);
  const auto part = [&](std::size_t begin, std::size_t end) {
    AngularSpectrum spectrum(bins);
    for_each_run(begin, end, psd.nx, [&](std::size_t j, std::size_t first, std::size_t last) {
      const double qy = psd.step_y * static_cast<double>(j);
      for (std::size_t i = first; i < last; ++i) {
        const double qx = psd.step_x * static_cast<double>(signed_index(i, psd.nx));
        const double q2 = qx * qx + qy * qy;
        const double power = psd.values[j * psd.nx + i];
        if (power == 0 || q2 > rim * rim) continue;
        const double cell = std::max(psd.step_x * qy, psd.step_y * std::abs(qx)) / q2;
        // Row 0 holds both of each pair of opposite modes, and the other rows one.
        const double amount = (j == 0 ? 0.5 : 1) * power / ring_amplitude(rings, std::sqrt(q2));
        spread(spectrum, bins_per_radian * std::atan2(qy, qx),
               std::clamp(bins_per_radian * cell, 2.0, bins / 4.0), amount);
      }
    });
    return spectrum;
  };
  return parallel_sums((reach_y + 1) * psd.nx, bins, part);
}

/// Whether the scatter between bins this far apart is small beside the height of the peak.
bool is_clear(const AngularSpectrum& spectrum, std::size_t gap) {
  std::vector<double> bends(bins);
  for (std::size_t bin = 0; bin < bins; ++bin) {
    bends[bin] = std::abs(second_difference(spectrum[bin], spectrum[(bin + gap) % bins],
                                            spectrum[(bin + 2 * gap) % bins]));
  }
  std::nth_element(bends.begin(), bends.begin() + bins / 2, bends.end());
  const auto [lowest, highest] = std::minmax_element(spectrum.begin(), spectrum.end());
  constexpr double least_contrast = 20;
  return least_contrast * bends[bins / 2] <= *highest - *lowest;
}

/// Smooths no further than it must, so that the two lays of a cross-hatch stay apart.
AngularSpectrum without_scatter(AngularSpectrum spectrum) {
  for (std::size_t width = 8; width <= bins / 4 && !is_clear(spectrum, width); width *= 2) {
    AngularSpectrum smooth(bins);
    for (std::size_t bin = 0; bin < bins; ++bin) spread(smooth, bin, width, spectrum[bin]);
    spectrum = smooth;
  }
  return spectrum;
}

/// The centroid of the upper half of the highest peak, in degrees. Noise moves the very top of a
/// broad peak by many degrees.
double peak_angle(const AngularSpectrum& spectrum) {
  const auto [lowest, highest] = std::minmax_element(spectrum.begin(), spectrum.end());
  if (!(*highest > *lowest)) return not_defined;
  const double half = (*lowest + *highest) / 2;
  const std::int64_t top = highest - spectrum.begin();
  double mass = *highest - half, moment = 0;
  for (const std::int64_t side : {-1, 1}) {
    for (std::int64_t offset = side;; offset += side) {
      const double excess = spectrum[wrap_index(top + offset, bins)] - half;
      if (excess <= 0) break;
      mass += excess;
      moment += excess * static_cast<double>(offset);
    }
  }
  return (static_cast<double>(top) + moment / mass) / bins_per_radian / radians_per_degree;
}

/// A spectrum blurs each mode across a strip far more than along it. That bends the direction
/// unless the strip is many correlation lengths wide.
bool is_strip(const Grid& grid, const Decay& decay) {
  constexpr double least_aspect = 2, wide_in_lengths = 64;
  const double width = std::min(grid.lx(), grid.ly()), length = std::max(grid.lx(), grid.ly());
  return length >= least_aspect * width && !(width > wide_in_lengths * decay.shortest);
}

/// The direction in degrees along which the heights change least, over the lags that fit across
/// the strip in every direction. Lags need no window, so nothing blurs them.
double smoothest_direction(const SurfaceView& surface, const Decay& decay) {
  constexpr int lags = 16, refinements = 3, finer = 16;
  const Grid& grid = surface.grid;
  // Lags far beyond the slowest decay add only noise.
  const double radius = std::min({grid.lx() / 2, grid.ly() / 2, 2 * decay.longest});
  const auto steps = [&](double step) { return static_cast<std::size_t>(radius / step) + 2; };
  const HeightMap levelled = level(surface, {surface.periodic ? 0 : 1});
  const Table increments = mean_squared_increments(levelled, {steps(grid.dx()), steps(grid.dy())});
  const auto change = [&](double angle) {
    double sum = 0;
    // The shortest lags are left out, since noise makes them favour the axes of the grid.
    for (int lag = lags / 4; lag <= lags; ++lag) {
      const double length = radius * lag / lags;
      sum += increments.interpolated(length * std::cos(angle) / grid.dx(),
                                     length * std::sin(angle) / grid.dy(), surface.periodic);
    }
    return sum;
  };
  double best = 0, least = change(0), spacing = pi / bins;
  for (int round = 0, reach = bins / 2; round <= refinements; ++round, reach = finer) {
    const double centre = best;
    for (int k = -reach; k <= reach; ++k) {
      if (const double value = change(centre + k * spacing); value < least) {
        least = value;
        best = centre + k * spacing;
      }
    }
    spacing /= finer;
  }
  return best / radians_per_degree;
}

double groove_angle(const SurfaceView& surface, const Decay& decay) {
  // The spectrum of an elliptic texture peaks exactly across the major axis, and the ellipse shows
  // that direction far more sharply than a broad peak does.
  if (decay.ellipse_axis) return *decay.ellipse_axis;
  // A membrane adds almost no power of its own, so the direction stays that of the measured points.
  if (count_missing(surface) > 0) return groove_angle(asperity::fill(surface), decay);
  if (is_strip(surface.grid, decay)) return smoothest_direction(surface, decay);
  return peak_angle(without_scatter(angular_spectrum(power_spectrum(surface, !surface.periodic)))) +
         90;
}

}  // namespace

double texture_direction(const SurfaceView& surface, const Decay& decay) {
  // Rounding keeps grooves along x at 0, where a rounding error would make them 179.99999999.
  return std::fmod(std::round((groove_angle(surface, decay) + 180) * 1e3), 180e3) / 1e3;
}

}  // namespace asperity::detail
