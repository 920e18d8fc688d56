// The contour at which the autocorrelation first falls to a threshold, seen from lag 0.
#include <cmath>
#include <vector>

#include "analysis/correlation.hpp"
#include "analysis/parameters.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/parallel.hpp"
#include "numerics/roots.hpp"

namespace asperity::detail {
namespace {

/// Where the search in one direction ended: at the threshold, or at the end of the lags.
struct Ray {
  double angle = 0, length = 0;
  bool decayed = false;
};

class Contour {
 public:
  Contour(const SurfaceView& surface, Reach reach, double threshold)
      : acf_(autocorrelation(surface, reach)),
        periodic_(surface.periodic),
        last_x_(periodic_ ? acf_.nx : acf_.nx / 2),
        last_y_(periodic_ ? acf_.ny : acf_.ny / 2),
        threshold_(threshold) {}

  Ray along(double angle) const {
    // Points per unit of length, along each axis.
    const double u = std::cos(angle) / acf_.step_x, v = std::sin(angle) / acf_.step_y;
    const double end =
        v == 0 ? last_x_ / std::abs(u) : std::min(last_x_ / std::abs(u), last_y_ / std::abs(v));
    const double stride = 0.5 / std::max(std::abs(u), std::abs(v));
    const auto excess = [&](double length) {
      return acf_.interpolated(u * length, v * length, periodic_) - threshold_;
    };
    double inside = 0, outside = std::min(stride, end);
    for (std::size_t step = 2;; ++step) {
      const double above = excess(outside);
      if (above <= 0) break;
      if (std::isnan(above))
        return {angle, inside, false};  // No two measured points have this lag.
      if (outside == end) return {angle, end, false};
      if (step % block_size == 0) checkpoint();
      inside = outside;
      outside = std::min(static_cast<double>(step) * stride, end);
    }
    const double length =
        root_between(excess, {outside, excess(outside)}, {inside, excess(inside)}, 0);
    return {angle, length, true};
  }

  std::vector<Ray> fan(double first, double spacing, std::size_t count) const {
    std::vector<Ray> rays(count);
    parallel_for(count, [&](std::size_t k, std::size_t) {
      rays[k] = along(first + spacing * static_cast<double>(k));
    });
    return rays;
  }

  /// The first of `rays` in this order, sharpened by ever narrower fans around it.
  template <class Order>
  Ray extreme(const std::vector<Ray>& rays, const Order& order) const {
    Ray best = *std::min_element(rays.begin(), rays.end(), order);
    double width = rays[1].angle - rays[0].angle;
    // Together they refine the angle 30000 times, beyond what the lags can tell.
    constexpr int rounds = 5, narrowing = 8;
    for (int round = 0; round < rounds; ++round, width /= narrowing) {
      for (const Ray& ray : fan(best.angle - width, width / narrowing, 2 * narrowing + 1))
        best = std::min(best, ray, order);
    }
    return best;
  }

 private:
  Table acf_;
  bool periodic_;
  double last_x_, last_y_, threshold_;
};

/// On an ellipse 1/r² = a + b·cos 2θ + c·sin 2θ. The rays are evenly spaced over half a turn.
std::optional<double> ellipse_axis(const std::vector<Ray>& rays) {
  const auto n = static_cast<double>(rays.size());
  const auto value = [&](const Ray& ray) { return std::pow(rays[0].length / ray.length, 2); };
  double a = 0, b = 0, c = 0, misfit = 0;
  for (const Ray& ray : rays) {
    a += value(ray) / n;
    b += 2 * value(ray) * std::cos(2 * ray.angle) / n;
    c += 2 * value(ray) * std::sin(2 * ray.angle) / n;
  }
  for (const Ray& ray : rays) {
    const double fitted = a + b * std::cos(2 * ray.angle) + c * std::sin(2 * ray.angle);
    misfit += std::pow(fitted / value(ray) - 1, 2) / n;
  }
  constexpr double radius_tolerance = 0.01;
  if (std::sqrt(misfit) > 2 * radius_tolerance) return std::nullopt;
  return std::atan2(-c, -b) / 2 / radians_per_degree;
}

Decay decay_within(const SurfaceView& surface, Reach reach, double threshold) {
  const Contour contour(surface, reach, threshold);
  if (surface.grid.is_profile()) {
    const Ray ray = contour.along(0);
    return {ray.decayed ? ray.length : not_defined, ray.length, !ray.decayed, std::nullopt};
  }
  constexpr std::size_t directions = 720;
  const std::vector<Ray> rays = contour.fan(0, pi / directions, directions);
  const Ray fastest = contour.extreme(rays, [](const Ray& a, const Ray& b) {
    return a.decayed != b.decayed ? a.decayed : a.length < b.length;
  });
  const Ray slowest =
      contour.extreme(rays, [](const Ray& a, const Ray& b) { return a.length > b.length; });
  const bool outlasts =
      !slowest.decayed ||
      std::any_of(rays.begin(), rays.end(), [](const Ray& ray) { return !ray.decayed; });
  return {fastest.decayed ? fastest.length : not_defined, slowest.length, outlasts,
          outlasts ? std::nullopt : ellipse_axis(rays)};
}

}  // namespace

Decay correlation_decay(const SurfaceView& surface, double threshold) {
  require_between("threshold", threshold, 0, 1);
  const Grid& grid = surface.grid;
  if (!surface.periodic && grid.size() > 4 * block_size) {
    // Most textures decay early, and short lags need little padding.
    const Reach near{grid.nx() / 4 + 2, grid.ny() / 4 + 2};
    const Decay decay = decay_within(surface, near, threshold);
    const double safe_x = grid.lx() / 4 - grid.dx(), safe_y = grid.ly() / 4 - grid.dy();
    const double safe = grid.is_profile() ? safe_x : std::min(safe_x, safe_y);
    if (!decay.outlasts_field && decay.longest < safe) return decay;
  }
  return decay_within(surface, {}, threshold);
}

}  // namespace asperity::detail
