#include "heights/pearson_curve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heights/normal.hpp"
#include "kernels/constants.hpp"

namespace asperity::detail {
namespace {

/// The logarithm of the density falls by less over a panel, so that its series is exact to
/// rounding.
constexpr double most_fall = 1.5;
/// A panel is tried a little longer than the last, and cut back until it is within that.
constexpr double panel_growth = 1.5, panel_cut = 0.6;
constexpr int max_panel_cuts = 200;
/// Newton's method doubles the digits, so the step after one this small would be rounding.
constexpr double last_newton_change = 1e-8;
constexpr int max_quantile_steps = 10;
/// Keeps the first guess finite where the density is level.
constexpr double least_fall = 1e-9;

}  // namespace

PearsonCurve::PearsonCurve(const PearsonDensity& density, bool mirrored, double depth)
    : density_(density), mirrored_(mirrored), lower_(cover(-1, depth)), upper_(cover(1, depth)) {}

std::vector<PearsonCurve::Panel> PearsonCurve::cover(double side, double depth) const {
  std::vector<Panel> panels;
  double inner = 0, level = 0, length = 1;
  while (level > -depth) {
    length = std::min(panel_growth * length, density_.smooth_length(inner));
    double next = density_.log_density(inner + side * length);
    for (int cut = 0; cut < max_panel_cuts && !(level - next < most_fall); ++cut) {
      length *= panel_cut;
      next = density_.log_density(inner + side * length);
    }
    panels.push_back(fit_panel(inner + side * length, inner));
    panels.back().growth = level - next;
    inner += side * length;
    level = next;
  }
  std::reverse(panels.begin(), panels.end());
  for (std::size_t i = 1; i < panels.size(); ++i) {
    panels[i].beyond = panels[i - 1].beyond + panels[i - 1].mass;
  }
  return panels;
}

PearsonCurve::Panel PearsonCurve::fit_panel(double outer, double inner) const {
  static const auto cosines = [] {
    std::array<std::array<double, terms>, terms> table{};
    for (std::size_t j = 0; j < terms; ++j) {
      for (std::size_t k = 0; k < terms; ++k) table[j][k] = std::cos(pi * k * (j + 0.5) / terms);
    }
    return table;
  }();
  Panel panel{(outer + inner) / 2, (inner - outer) / 2, 0, 0, 0, {}, {}};
  auto& c = panel.density;
  const double scale = 2 * std::abs(panel.half) / terms;
  for (const auto& row : cosines) {
    const double f = scale * std::exp(density_.log_density(panel.middle + panel.half * row[1]));
    for (std::size_t k = 0; k < terms; ++k) c[k] += f * row[k];
  }
  for (std::size_t k = 1; k <= terms; ++k) {
    const double term = (c[k - 1] - (k < terms ? c[k + 1] : 0)) / (2.0 * k);
    panel.integral[k] = term;
    panel.integral[0] += k % 2 ? term : -term;
    if (k % 2) panel.mass += 2 * term;
  }
  c[0] /= 2;
  return panel;
}

double PearsonCurve::locate(const std::vector<Panel>& panels, double mass) {
  if (mass == 0) return -panels.front().half * HUGE_VAL;
  const auto starts_after = [](double m, const Panel& panel) { return m < panel.beyond; };
  const Panel& panel = *(std::upper_bound(panels.begin(), panels.end(), mass, starts_after) - 1);
  const double wanted = std::min(mass - panel.beyond, panel.mass);
  // Newton's method, from where an exponential density would have that mass.
  const double growth = std::max(panel.growth, least_fall);
  double x = 2 * std::log1p(wanted / panel.mass * std::expm1(growth)) / growth - 1;
  for (int step = 0; step < max_quantile_steps; ++step) {
    double before = x, now = 1, density = 0, integral = 0;
    for (std::size_t k = 0; k <= terms; ++k) {
      density += panel.density[k] * now;
      integral += panel.integral[k] * now;
      before = std::exchange(now, 2 * x * now - before);
    }
    if (!(density > 0)) break;
    const double change = (wanted - integral) / density;
    x = std::clamp(x + change, -1.0, 1.0);
    if (std::abs(change) < last_newton_change) break;
  }
  return panel.middle + panel.half * x;
}

double PearsonCurve::quantile(double below, double above) const {
  if (!(below >= 0 && above >= 0)) return NAN;
  if (mirrored_) std::swap(below, above);
  const double left = lower_.back().beyond + lower_.back().mass;
  const double total = left + upper_.back().beyond + upper_.back().mass;
  const bool low = below < above ? below * total <= left : above * total > total - left;
  const double value = density_.value(locate(low ? lower_ : upper_, (low ? below : above) * total));
  return mirrored_ ? -value : value;
}

double PearsonCurve::operator()(double u) const {
  const double tail = normal_cdf(-std::abs(u));
  return u < 0 ? quantile(tail, 1 - tail) : quantile(1 - tail, tail);
}

}  // namespace asperity::detail
