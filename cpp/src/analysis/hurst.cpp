// Both methods give a mean square that grows as length^2H on a self-affine surface.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>

#include "analysis/differences.hpp"
#include "analysis/scaling.hpp"
#include "analysis/spectrum.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"

namespace asperity::detail {
namespace {

/// No real spectrum is straighter than this, so the many short waves do not outvote the long ones.
constexpr double least_error = 0.04;
/// Runs are looked for among H from -0.15 to 1.3, and trusted a little beyond the self-affine 0
/// to 1.
constexpr double least_slope = -0.3, greatest_slope = 2.6;
constexpr double least_trusted_hurst = -0.05, greatest_trusted_hurst = 1.1;
/// The ratios of lengths that a run must span: to end the search, and to be fitted at all.
constexpr double ample_ratio = 6, usable_ratio = 2;
/// A sample with a larger error says nothing about the law.
constexpr double telling_error = 2;
/// A shorter spectrum has no modes to spare.
constexpr std::size_t ample_modes = 16;
/// Each lag feels waves over a decade of lengths, so a run of lags must span more to be trusted.
constexpr double trusted_lag_ratio = 7, trusted_wave_ratio = 3.5;
/// Aliasing reaches far at a low H, so a run ends this many steps above the grid's. A long profile
/// has modes to spare, and keeps further off while that leaves it this ratio of lengths.
constexpr double least_aliased_steps = 8, most_aliased_steps = 128, spare_ratio = 1024;

bool holds(const LengthRange& range, double length) {
  return length >= range.first * (1 - length_rounding) &&
         length <= range.second * (1 + length_rounding);
}

/// q^d·PSD in d dimensions against the wavelength, in bands of a quarter of an octave. Means of
/// logarithms keep an exact power law exact, and have no bias that varies with the count of modes.
Samples spectral_samples(const SurfaceView& surface, Axis axis, const LengthRange& range) {
  const Curve psd = spectrum_curve(power_spectrum(surface, !surface.periodic), axis);
  const bool rings = axis == Axis::radial;
  // Opposite modes are equal, and a window ties each mode to its neighbours.
  const double modes_per_freedom = (rings ? 2 : 1) * (surface.periodic ? 1 : rings ? 4 : 2);
  Samples samples;
  // The window mixes the first two modes with the mean and the tilt.
  std::size_t k = surface.periodic || psd.value.size() < ample_modes ? 0 : 2;
  while (k < psd.value.size()) {
    const double band_end = psd.position[k] * std::exp2(0.25);
    double x = 0, y = 0, variance = 0, count = 0;
    for (; k < psd.value.size() && psd.position[k] < band_end; ++k) {
      if (k % block_size == 0) checkpoint();
      const double wavelength = 2 * pi / psd.position[k];
      if (!holds(range, wavelength) || psd.value[k] <= 0) continue;
      x += std::log(wavelength);
      y += std::log(psd.value[k]);
      // The logarithm of a mean of n modes has the variance 1/n when many, and π²/6 for one.
      variance += modes_per_freedom / psd.count[k] * (1 + 0.64 / psd.count[k]);
      ++count;
    }
    if (count == 0) continue;
    samples.push_back({x / count, (y - (rings ? 2 : 1) * x) / count,
                       std::hypot(std::sqrt(variance) / count, least_error)});
  }
  return samples;
}

/// 4·S(lag) - S(2·lag) along x or y, summed directly: short lags would drown in an FFT's rounding.
double mean_squared_bend(const SurfaceView& surface, bool along_x, std::size_t lag) {
  const std::size_t a = along_x ? lag : 0, b = along_x ? 0 : lag;
  return stencil_mean(surface, 2 * a, 2 * b, [&](const auto& z) {
    return square(second_difference(z(0, 0), z(a, b), z(2 * a, 2 * b)));
  });
}

/// 5·S(2r) - 4·S(r) - S(4r) of the structure function S. It follows the same power law as S, but
/// without the constant that noise or a short cutoff adds, or the r² of tilt and a long cutoff.
Samples increment_samples(const SurfaceView& surface, bool along_x, const LengthRange& range) {
  const std::size_t n = along_x ? surface.grid.nx() : surface.grid.ny();
  const double step = along_x ? surface.grid.dx() : surface.grid.dy();
  std::map<std::size_t, double> bends;
  const auto bend = [&](std::size_t lag) {
    if (!bends.count(lag)) bends[lag] = mean_squared_bend(surface, along_x, lag);
    return bends[lag];
  };
  Samples samples;
  // The lags 1, 2, 3, 4, 6, 8, 12... hold each one's double.
  for (std::size_t lag = 1; 4 * lag < n; lag += lag % 3 ? divide_up(lag, 2) : lag / 3) {
    const auto points = static_cast<double>(lag);
    if (!holds(range, points * step)) continue;
    const double growth = bend(2 * lag) - bend(lag);
    if (!(growth > 0)) continue;
    const double lines = std::max(1.0, static_cast<double>(surface.grid.size()) / n / (4 * points));
    const double patches = lines * static_cast<double>(n) / (4 * points);
    const double error = bend(2 * lag) / growth / std::sqrt(patches);
    samples.push_back({std::log(points * step), std::log(growth), std::hypot(error, least_error)});
  }
  return samples;
}

LengthRange span_of(const Samples& samples) {
  const auto [shortest, longest] = std::minmax(samples.front().x, samples.back().x);
  return {std::exp(shortest), std::exp(longest)};
}

bool spans(const Samples& samples, double ratio) {
  return !samples.empty() && span_of(samples).second >= ratio * span_of(samples).first;
}

template <class Condition>
Samples those_of(const Samples& samples, const Condition& condition) {
  Samples chosen;
  std::copy_if(samples.begin(), samples.end(), std::back_inserter(chosen), condition);
  return chosen;
}

/// Lengths from `shortest` up are tried first: below it, aliasing and the instrument bend the law.
/// A run is trusted if its lengths span `least_ratio`.
HurstFit fit_best_run(const Samples& samples, double shortest, double least_ratio) {
  const auto run_of = [](const Samples& some) {
    return straight_run(some, least_slope, greatest_slope);
  };
  const double least_x = std::log(0.999 * shortest);
  Samples run =
      run_of(those_of(samples, [&](const Sample& sample) { return sample.x >= least_x; }));
  if (!spans(run, ample_ratio)) run = run_of(samples);
  if (!spans(run, usable_ratio)) return {robust_slope(samples) / 2, span_of(samples), false};
  const double hurst = robust_slope(run) / 2;
  const Samples telling =
      those_of(run, [](const Sample& sample) { return sample.error < telling_error; });
  return {
      hurst, span_of(run),
      spans(telling, least_ratio) && hurst > least_trusted_hurst && hurst < greatest_trusted_hurst};
}

HurstFit fit_along(const SurfaceView& surface, Axis axis, HurstMethod method,
                   const std::optional<LengthRange>& range) {
  const Grid& grid = surface.grid;
  const LengthRange wanted =
      range.value_or(LengthRange{0, std::numeric_limits<double>::infinity()});
  const bool spectral = method == HurstMethod::psd;
  const Samples samples = spectral ? spectral_samples(surface, axis, wanted)
                                   : increment_samples(surface, axis == Axis::x, wanted);
  const double step = axis == Axis::x   ? grid.dx()
                      : axis == Axis::y ? grid.dy()
                                        : std::max(grid.dx(), grid.dy());
  if (samples.size() < 2 && range) {
    refuse("fit_range=(", range->first, ", ", range->second,
           ") holds too few lengths to fit: ", "widen it. The step is ", step, " and the length ",
           axis == Axis::y ? grid.ly() : grid.lx(), ".");
  }
  if (samples.size() < 2) {
    refuse("The surface has roughness at fewer than two lengths, so it has no Hurst exponent: ",
           "give more points along the axis.");
  }
  if (range) return {robust_slope(samples) / 2, span_of(samples), true};
  if (!spectral) return fit_best_run(samples, 2 * step, trusted_lag_ratio);
  const double longest = span_of(samples).second;
  const double shortest =
      std::clamp(longest / spare_ratio, least_aliased_steps * step, most_aliased_steps * step);
  return fit_best_run(samples, shortest, trusted_wave_ratio);
}

HurstFit fit_hurst(const SurfaceView& surface, Axis axis, HurstMethod method,
                   std::optional<LengthRange> range) {
  if (surface.grid.is_profile()) axis = Axis::x;
  if (axis != Axis::radial || method == HurstMethod::psd) {
    return fit_along(surface, axis, method, range);
  }
  const HurstFit x = fit_along(surface, Axis::x, method, range);
  const HurstFit y = fit_along(surface, Axis::y, method, range);
  return {(x.hurst + y.hurst) / 2,
          {std::min(x.range.first, y.range.first), std::max(x.range.second, y.range.second)},
          x.trusted && y.trusted};
}

}  // namespace
}  // namespace asperity::detail

namespace asperity {

HurstFit hurst(const SurfaceView& surface, const HurstOptions& options) {
  using detail::fit_hurst;
  detail::check_axis(options.axis, surface.grid);
  if (const auto range = options.fit_range;
      range && !(0 <= range->first && range->first < range->second)) {
    detail::refuse("fit_range=(", range->first, ", ", range->second,
                   ") is not usable: give two lengths, the shorter first.");
  }
  if (detail::complete_moments(surface, "The Hurst exponent").sq == 0) {
    detail::refuse("The heights are constant, so they have no Hurst exponent.");
  }
  const HurstFit fit = fit_hurst(surface, options.axis, options.method.value_or(HurstMethod::psd),
                                 options.fit_range);
  if (fit.trusted || options.method) return fit;
  // A spectrum of single lines, such as Weierstrass's, scales in the structure function only.
  try {
    const HurstFit other = fit_hurst(surface, options.axis, HurstMethod::structure_function, {});
    return other.trusted ? other : fit;
  } catch (const InputError&) {
    return fit;  // The grid has too few lags for it.
  }
}

}  // namespace asperity
