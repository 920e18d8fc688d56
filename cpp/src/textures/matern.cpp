#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "kernels/bessel.hpp"
#include "kernels/checks.hpp"
#include "textures/correlation.hpp"

namespace asperity::detail {
namespace {

/// M(s) = 2^(1-ν)/Γ(ν)·s^ν·K_ν(s), as a function of t = ln s.
struct Curve {
  explicit Curve(double smoothness)
      : nu(smoothness), log_factor((1 - nu) * std::log(2.0) - std::log(std::tgamma(nu))) {}

  double value(double t) const {
    return std::exp(log_factor + nu * t + log_bessel_k(nu, std::exp(t)));
  }
  double slope(double t) const {
    return -std::exp(log_factor + (nu + 1) * t + log_bessel_k(nu - 1, std::exp(t)));
  }
  double where(double level) const {
    double low = -200, high = 8;
    for (int step = 0; step < 60; ++step) {
      const double middle = (low + high) / 2;
      (value(middle) > level ? low : high) = middle;
    }
    return low;
  }

  double nu, log_factor;
};

/// Cubic Hermite interpolation of the curve: a Bessel function at every lag would be too slow.
class Tabulated {
 public:
  Tabulated(const Curve& curve, double first, double last)
      : curve_(curve), first_(first), step_((last - first) / intervals) {
    for (int i = 0; i <= intervals; ++i) {
      const double t = first + i * step_;
      nodes_.push_back({curve.value(t), curve.slope(t) * step_});
    }
  }

  double operator()(double t) const {
    const double place = (t - first_) / step_;
    if (place < 0) return t < -300 ? 1 : curve_.value(t);
    if (!(place < intervals)) return 0;
    const auto i = static_cast<std::size_t>(place);
    const Node &a = nodes_[i], &b = nodes_[i + 1];
    const double f = place - static_cast<double>(i), rise = b.value - a.value;
    const double cubic = a.slope + b.slope - 2 * rise;
    return a.value + f * (a.slope + f * (rise - a.slope - cubic + f * cubic));
  }

 private:
  static constexpr int intervals = 3000;
  struct Node {
    double value, slope;
  };

  Curve curve_;
  double first_, step_;
  std::vector<Node> nodes_;
};

}  // namespace

void check(const Matern& texture) {
  static_cast<void>(Ellipse(texture));
  if (!(texture.smoothness >= 0.05 && texture.smoothness <= 100)) {
    refuse("smoothness=", texture.smoothness,
           " is not usable: give 0.05 to 100, or use Gaussian, which is its limit.");
  }
}

Correlation correlation_of(const Matern& texture, const Grid& grid) {
  check(texture);
  const Ellipse ellipse(texture);
  const Curve curve(texture.smoothness);
  const double rim = curve.where(ellipse.threshold);
  // The table spans the logarithms of the lags, from the least step until the curve is rounding.
  constexpr double negligible = 1e-15, margin = 0.1;
  const double end = std::max(curve.where(negligible), rim + margin);
  const double least_lag = (grid.is_profile() ? grid.dx() : std::min(grid.dx(), grid.dy())) /
                           std::max(ellipse.along, ellipse.across);
  const double start = rim + std::log(std::clamp(least_lag, 1e-30, 1.0)) - margin;
  const auto table = std::make_shared<const Tabulated>(curve, start, end);
  return elliptic_correlation(
      ellipse, grid, std::exp(end - rim), [=](double* values, std::size_t n) {
        for (double* v = values; v < values + n; ++v) {
          *v = *v == 1 ? ellipse.threshold : (*table)(rim + std::log(*v) / 2);
        }
      });
}

}  // namespace asperity::detail
