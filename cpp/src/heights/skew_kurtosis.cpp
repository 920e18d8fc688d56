#include "heights/skew_kurtosis.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>

#include "heights/quadrature.hpp"
#include "kernels/checks.hpp"
#include "numerics/roots.hpp"

namespace asperity::detail {
namespace {

/// Lets a value that was computed from a limit's own formula pass it.
constexpr double slack = 1 + 1e-13;

bool has_skewness(double ssk, std::size_t n) {
  return 1 + std::abs(ssk) <= (1 + greatest_skewness(n)) * slack;
}

std::string named(const char* name, const std::optional<double>& given, double value) {
  return text(std::setprecision(12), name, "=", value,
              given ? "" : " (the Gaussian value, taken as none was given)");
}

}  // namespace

double greatest_skewness(std::size_t n) {
  const auto count = static_cast<double>(n);
  return (count - 2) / std::sqrt(count - 1);
}

double greatest_kurtosis(double ssk, std::size_t n) {
  const auto spike_and_pit = [n](double depth) {
    Quadrature levels;
    levels.add(1, 1);
    levels.add(-depth, 1);
    levels.add(0, static_cast<double>(n - 2));
    return levels.moments();
  };
  const auto excess = [&](double depth) { return std::abs(ssk) - spike_and_pit(depth).ssk; };
  return spike_and_pit(root_of_increasing(excess, {0, 1, 1, 1}, 1e-15)).sku;
}

bool within_limits(SkewKurtosis shape, std::size_t n) {
  return shape.sku * slack >= least_kurtosis(shape.ssk) && has_skewness(shape.ssk, n) &&
         shape.sku <= greatest_kurtosis(shape.ssk, n) * slack;
}

SkewKurtosis checked_shape(std::optional<double> ssk, std::optional<double> sku,
                           std::optional<std::size_t> n) {
  const SkewKurtosis shape{require_finite("ssk", ssk.value_or(0)),
                           require_finite("sku", sku.value_or(3))};
  const std::string skewness = named("ssk", ssk, shape.ssk);
  const std::string kurtosis = named("sku", sku, shape.sku);
  if (shape.sku * slack < least_kurtosis(shape.ssk)) {
    refuse(kurtosis, " is impossible with ", skewness,
           ": every distribution has sku >= ssk**2 + 1 = ", std::setprecision(12),
           least_kurtosis(shape.ssk), ".",
           sku ? ""
               : text(" A natural value is sku=", std::setprecision(3), natural_kurtosis(shape.ssk),
                      "."));
  }
  if (!n || within_limits(shape, *n)) return shape;
  if (!has_skewness(shape.ssk, *n)) {
    refuse(skewness, " is impossible on ", *n,
           " points, which have |ssk| <= ", greatest_skewness(*n),
           " and sku <= ", least_kurtosis(greatest_skewness(*n)),
           ". Ask for less, or use more points.");
  }
  refuse(kurtosis, " is impossible on ", *n, " points: with ", skewness,
         " they have sku <= ", std::setprecision(9), greatest_kurtosis(shape.ssk, *n),
         ", and with any skewness sku <= ", least_kurtosis(greatest_skewness(*n)),
         ". Ask for less, or use more points.");
}

SkewKurtosis require_continuous(SkewKurtosis shape) {
  constexpr double greatest = 1e9;
  if (shape.sku < least_kurtosis(shape.ssk) * (1 + curve_margin)) {
    refuse(describe(shape), " lie on the bound sku = ssk**2 + 1, where there are only two levels ",
           "and no curve. Give sku above ", std::setprecision(10),
           least_kurtosis(shape.ssk) * (1 + curve_margin), ".");
  }
  if (shape.sku > greatest) refuse("sku=", shape.sku, " is too high: give at most ", greatest, ".");
  return shape;
}

double miss(SkewKurtosis achieved, SkewKurtosis target) {
  if (std::isnan(achieved.ssk + achieved.sku)) return std::numeric_limits<double>::infinity();
  return std::max(std::abs(achieved.ssk - target.ssk) / std::max(1.0, std::abs(target.ssk)),
                  std::abs(achieved.sku - target.sku) / target.sku);
}

bool is_exact(SkewKurtosis achieved, SkewKurtosis target) {
  // What the docs promise, or for a huge kurtosis its rounding.
  static constexpr double promised = 1e-9, rounding = 1e-12;
  const auto near = [](double value, double wanted) {
    return std::abs(value - wanted) <= std::max(promised, rounding * std::abs(wanted));
  };
  return near(achieved.ssk, target.ssk) && near(achieved.sku, target.sku);
}

std::string describe(SkewKurtosis shape) {
  const double ssk = std::abs(shape.ssk) < 1e-12 ? 0 : shape.ssk;
  return text(std::setprecision(10), "ssk=", ssk, " and sku=", shape.sku);
}

}  // namespace asperity::detail
