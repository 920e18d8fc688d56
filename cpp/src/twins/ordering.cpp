#include "twins/ordering.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/constants.hpp"
#include "kernels/parallel.hpp"
#include "kernels/ranks.hpp"
#include "twins/targets.hpp"

namespace asperity::detail {
namespace {

/// The sum of the differences to the neighbours along one axis, whose points are `stride` apart.
/// Those well below `steep` hardly count.
double pull(const double* z, std::size_t i, std::size_t n, std::size_t stride, bool periodic,
            double steep) {
  const std::size_t across = periodic ? (n - 1) * stride : 0;
  const double before = *(i > 0 ? z - stride : z + across),
               after = *(i + 1 < n ? z + stride : z - across);
  if (steep == 0) return before + after - 2 * *z;
  const auto flow = [&](double other) {
    const double squared = square((other - *z) / steep);
    return (other - *z) * squared / (squared + 1);
  };
  return flow(before) + flow(after);
}

}  // namespace

void trim_slope(double* z, const Grid& grid, bool periodic, const double* sorted, double slope,
                double steep) {
  const std::size_t nx = grid.nx(), ny = grid.ny(), n = grid.size();
  Buffer<double> trial(n), scratch(n);
  RankMapper<double> ranks;
  const auto excess_after = [&](double rate) {
    parallel_each(n, [&](std::size_t k) {
      trial[k] = z[k] + rate * (pull(z + k, k % nx, nx, 1, periodic, steep) +
                                pull(z + k, k / nx, ny, nx, periodic, steep));
    });
    ranks.map(sorted, trial.data(), n, trial.data(), scratch.data());
    return forward_slope(trial.data(), grid) / slope - 1;
  };
  // At the strongest rate the shortest wave just vanishes, or doubles.
  const double excess = forward_slope(z, grid) / slope - 1;
  const double strongest = std::copysign(grid.is_profile() ? 0.25 : 0.125, excess);
  double rate = strongest, left = excess_after(rate);
  // The slope is nearly linear in the rate, and each trial costs a rank mapping.
  constexpr int max_steps = 4;
  constexpr double near_enough = 1e-3;
  for (int step = 0; step < max_steps && std::abs(left) > near_enough; ++step) {
    const double secant = rate * excess / (excess - left);
    if (!(secant / strongest > 0 && secant / strongest < 1)) break;
    rate = secant;
    left = excess_after(rate);
  }
  if (std::abs(left) < std::abs(excess)) std::copy_n(trial.data(), n, z);
}

}  // namespace asperity::detail
