// Autocorrelations that are constant on ellipses, and the two simplest of them.
#include <algorithm>
#include <cmath>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/simd/curves.hpp"
#include "textures/correlation.hpp"

namespace asperity::detail {
namespace {

Correlation decaying(const Ellipse& ellipse, const Grid& grid, bool of_root, double negligible) {
  const double rate = -std::log(ellipse.threshold), reach = -std::log(negligible) / rate;
  return elliptic_correlation(
      ellipse, grid, of_root ? reach : std::sqrt(reach), [=](double* values, std::size_t n) {
        dispatch([&](auto isa) { simd::decay(isa, rate, of_root, values, n); });
      });
}

}  // namespace

Pair direction(double degrees) {
  const double turned = std::fmod(require_finite("angle", degrees), 180);
  if (std::abs(turned) == 90) return {0, 1};
  return {std::cos(turned * radians_per_degree), std::sin(turned * radians_per_degree)};
}

Ellipse::Ellipse(double length_x, std::optional<double> length_y, double angle, double threshold)
    : along(require_positive("length_x", length_x)),
      across(require_positive("length_y", length_y.value_or(length_x))),
      angle(require_finite("angle", angle)),
      threshold(require_between("threshold", threshold, 0, 1)) {}

Correlation elliptic_correlation(const Ellipse& ellipse, const Grid& grid, double reach,
                                 const std::function<void(double*, std::size_t)>& of_square) {
  const Pair axis = ellipse.along == ellipse.across ? Pair{1, 0} : direction(ellipse.angle);
  const Pair u{axis.x / ellipse.along, axis.y / ellipse.along};
  const Pair v{-axis.y / ellipse.across, axis.x / ellipse.across};
  Correlation correlation;
  correlation.evaluate = [=](const double* x, double y, std::size_t n, double* out) {
    for (std::size_t i = 0; i < n; ++i) {
      const double along = u.x * x[i] + u.y * y, across = v.x * x[i] + v.y * y;
      out[i] = along * along + across * across;
    }
    of_square(out, n);
  };
  correlation.threshold = ellipse.threshold;
  correlation.decay = {1 / std::hypot(u.x, v.x), 1 / std::hypot(u.y, v.y)};
  correlation.fit_reach = {std::hypot(axis.x * ellipse.along, axis.y * ellipse.across),
                           std::hypot(axis.y * ellipse.along, axis.x * ellipse.across)};
  if (grid.is_profile()) correlation.fit_reach = {correlation.decay.x, 0};
  correlation.reach = {reach * correlation.fit_reach.x, reach * correlation.fit_reach.y};
  correlation.mirrored = axis.x == 0 || axis.y == 0;

  const bool along_x = correlation.decay.x < grid.dx() * (1 - length_rounding);
  if (along_x || (!grid.is_profile() && correlation.decay.y < grid.dy() * (1 - length_rounding))) {
    correlation.warning =
        text("The grid cannot resolve the texture: along ", along_x ? "x" : "y",
             " the autocorrelation falls to ", ellipse.threshold, " within a length of ",
             along_x ? correlation.decay.x : correlation.decay.y, ", less than the step of ",
             along_x ? grid.dx() : grid.dy(), ". Use a finer grid or a longer length.");
  }
  return correlation;
}

Correlation correlation_of(const Exponential& texture, const Grid& grid) {
  constexpr double negligible = 1e-10;
  return decaying(Ellipse(texture), grid, true, negligible);
}

Correlation correlation_of(const Gaussian& texture, const Grid& grid) {
  // Its spectrum falls so fast that any larger step at the end would show in it.
  constexpr double negligible = 1e-17;
  return decaying(Ellipse(texture), grid, false, negligible);
}

}  // namespace asperity::detail
