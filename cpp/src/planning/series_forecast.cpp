#include "planning/series_forecast.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "planning/misses.hpp"

namespace asperity::detail {
namespace {

// These are fitted to the curvature that Johnson's series leaves on 34 textures by 8 shapes.
/// The noise's variance for each unit of mean square gap, on a profile and on a surface.
constexpr double gap_noise[2] = {0.65, 1.2};
/// The same for the scatter, for each unit of mean gap times the rms step between neighbours.
constexpr double scatter_noise = 0.11;
/// A peak of height z falls away by itself, and so hides a gap of this times z·Sdq², in steps.
constexpr double natural_gap = 0.3;

/// Calls `visit(power, q²)` for an even sample of the modes, and returns their number. The power
/// is 1 for white noise of rms 1, and q is in radians per `unit` of length.
template <class Amplitude, class Visit>
double sample_modes(const Amplitude& amplitude, const Grid& grid, double unit, const Visit& visit) {
  // Some thousands of modes tell a share to about a percent.
  constexpr std::size_t sampled_side = 64;
  const std::size_t nx = grid.nx(), ny = grid.ny(),
                    per_side = grid.is_profile() ? sampled_side * sampled_side : sampled_side;
  const std::size_t step_x = divide_up(nx, per_side), step_y = divide_up(ny, per_side);
  double count = 0;
  for (std::size_t row = step_y / 2; row < ny; row += step_y) {
    const double qy = 2 * pi * unit / grid.ly() * static_cast<double>(signed_index(row, ny));
    for (std::size_t kx = step_x / 2; kx <= nx / 2; kx += step_x, ++count) {
      const double qx = 2 * pi * unit / grid.lx() * static_cast<double>(kx);
      visit(static_cast<double>(grid.size()) * square(amplitude(kx, row)), qx * qx + qy * qy);
    }
  }
  return count;
}

}  // namespace

template <class T>
bool makes_rough(const T* series, std::size_t n, Target<T>& target, const Grid& grid,
                 double tolerance) {
  const double step = grid.is_profile() ? grid.dx() : std::min(grid.dx(), grid.dy());
  const double gradient = target.mean_squares().gradient * square(step);
  const double laplacian = target.mean_squares().laplacian * square(square(step));
  const double per_height = natural_gap * gradient * (grid.is_profile() ? 2 : 1);
  const double gaps = parallel_sum(n - 1, [=](std::size_t begin, std::size_t end) {
    double sum = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const double low = series[i], high = series[i + 1];
      sum += square(std::max(0.0, high - low - per_height * std::abs(low + high) / 2));
    }
    return sum;
  });
  const double scatter = (series[n - 1] - series[0]) * std::sqrt(gradient);
  const double noise = (gap_noise[grid.is_profile() ? 0 : 1] * gaps + scatter_noise * scatter) /
                       static_cast<double>(n);

  double starved = 0;
  MeanSquares added;
  const double count = sample_modes(target.amplitudes(), grid, step, [&](double power, double q2) {
    if (power >= noise) return;
    ++starved;
    added.gradient += (noise - power) * q2;
    added.laplacian += (noise - power) * q2 * q2;
  });
  // The fewer modes are starved, the better the others can make up for them.
  const double weight = starved / square(count);
  const auto exceeds = [=](double excess, double allowed) {
    return weight * excess > square(1 + allowed) - 1;
  };
  return exceeds(added.gradient / gradient, allowed_slope_error(tolerance)) ||
         exceeds(added.laplacian / laplacian, allowed_curvature_error(tolerance));
}

template <class T>
bool is_band_limited(const Target<T>& target, const Grid& grid) {
  return is_band_limited(std::cref(target.amplitudes()), grid);
}

bool is_band_limited(const std::function<double(std::size_t, std::size_t)>& amplitude,
                     const Grid& grid) {
  // About what a series of normal heights adds.
  constexpr double negligible = 1e-6;
  double empty = 0;
  const double count =
      sample_modes(amplitude, grid, 1, [&](double power, double) { empty += power < negligible; });
  return 2 * empty > count;
}

template bool makes_rough(const float*, std::size_t, Target<float>&, const Grid&, double);
template bool makes_rough(const double*, std::size_t, Target<double>&, const Grid&, double);
template bool is_band_limited(const Target<float>&, const Grid&);
template bool is_band_limited(const Target<double>&, const Grid&);

}  // namespace asperity::detail
