#include "kernels/bessel.hpp"

#include <algorithm>
#include <cmath>

namespace asperity::detail {

// K = ½∫exp(order·t - x·cosh t) dt over the real line, where the trapezoid rule converges
// exponentially. The sum starts at the integrand's peak.
double log_bessel_k(double order, double x) {
  const double peak = std::asinh(order / x), curvature = std::hypot(order, x);
  // Steps this short, and this share of the peak's width, make the rule exact to rounding.
  constexpr double longest_step = 0.25, step_in_widths = 0.6, negligible = 1e-18;
  const double step = std::min(longest_step, step_in_widths / std::sqrt(curvature));
  const double top = order * peak - curvature;
  double sum = 1;
  for (const double direction : {step, -step}) {
    double term = 1;
    for (int i = 1; term > negligible; ++i) {
      const double t = peak + i * direction;
      term = std::exp(order * t - x * std::cosh(t) - top);
      sum += term;
    }
  }
  return top + std::log(sum * step / 2);
}

}  // namespace asperity::detail
