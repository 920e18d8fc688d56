#include "heights/pearson_density.hpp"

#include <algorithm>
#include <cmath>

#include "heights/normal.hpp"

namespace asperity::detail {

PearsonDensity::PearsonDensity(double lean_, double tail_) : lean(lean_), tail(tail_) {
  if (lean * lean + std::abs(tail) < 1e-16) return;
  const double discriminant = lean * lean - 4 * tail, root = std::sqrt(std::abs(discriminant));
  if (discriminant < 0) {
    form = Form::no_real_root;
    m = 1 + 1 / (2 * tail);
    nu = -lean / (tail * root);
    centre = -lean / (2 * tail);
    width = root / (2 * tail);
    peak_ = std::asinh(-nu / (2 * m - 1));
    return;
  }
  form = tail < 0 ? Form::between_roots : Form::beyond_roots;
  near = 2 / (lean + root);
  p = root > 0 ? near / root : HUGE_VAL;
  if (tail < 0) {
    q = -1 / (tail * near * root);
  } else {
    q = tail > 0 ? 1 + 1 / tail : HUGE_VAL;
  }
  share_ = std::min(p, q) / (p + q);
}

PearsonDensity PearsonDensity::with_shape(SkewKurtosis shape) {
  const double beta1 = shape.ssk * shape.ssk;
  const double tail = (2 * shape.sku - 3 * beta1 - 6) / (6 * (shape.sku - beta1 - 1));
  return {std::abs(shape.ssk) * (0.5 - tail) / std::sqrt(1 - tail), tail};
}

// Each form is written in differences from the peak, since the exponents grow without bound
// towards the borders between types, and the plain formulas cancel there.
double PearsonDensity::log_density(double s) const {
  if (form == Form::normal) return -s * s / 2;
  if (form == Form::no_real_root) {
    const double half = 2 * std::sinh(s / 2), y = std::sinh(peak_);
    const double rise = half * std::cosh(peak_ + s / 2);
    const double growth = half * std::sinh(peak_ + s / 2) / std::cosh(peak_);
    return (1 - 2 * m) * std::log1p(growth) - nu * std::atan2(rise, 1 + y * (y + rise));
  }
  const double t = p <= q ? s : -s, least = std::min(p, q);
  if (share_ == 0) return least * (t - std::expm1(t));
  if (t > 700) return least * (t - (t + std::log(share_)) / share_);
  return least * (t - std::log1p(share_ * std::expm1(t)) / share_);
}

double PearsonDensity::value(double s) const {
  if (form == Form::normal) return s;
  if (form == Form::no_real_root) {
    if (std::isinf(s)) return s;
    const double rise = 2 * std::sinh(s / 2) * std::cosh(peak_ + s / 2);
    return width * (rise + nu * tail / (2 * m - 1));
  }
  if (form == Form::beyond_roots) return near * (std::expm1(s) - tail) / (1 + tail);
  const double rise = std::expm1(std::min(s, 600.0));
  return near * (1 - share_) * rise / (1 + share_ * rise);
}

double PearsonDensity::smooth_length(double s) const {
  // A slowly changing density bends only between its peak and where exp(s) reaches 1/share.
  const double bend = share_ > 0 ? -std::log(share_) : HUGE_VAL;
  const double t = p <= q ? s : -s;
  constexpr double within_bend = 0.7;
  return std::max(within_bend, std::max(-t, t - bend) / 4);
}

Step PearsonDensity::step() const {
  if (form != Form::between_roots || p + q > 2) return {};
  const double at = -normal_quantile(share_);
  return {at, std::max(1e-9, p * (1 - share_) / normal_density(at))};
}

}  // namespace asperity::detail
