#include <algorithm>
#include <cmath>
#include <functional>

#include "heights/families.hpp"
#include "heights/normal.hpp"
#include "heights/pearson_curve.hpp"
#include "kernels/parallel.hpp"
#include "numerics/roots.hpp"

namespace asperity::detail {
namespace {

/// The curve whose `n` quantiles have the target shape, or else the nearest. For each tail, one
/// lean gives the skewness; along that line the kurtosis grows with the tail. Both are searched by
/// their inverse sinh, since they run from 0 over many decades.
PearsonCurve solve_pearson(SkewKurtosis target, std::size_t n,
                           const NormalSeriesQuadrature& quadrature) {
  constexpr double tolerance = 1e-14;
  // The density is followed down to e^-32 of one point's share, which is rounding.
  constexpr double rounding_depth = 32, rounding = 1e-13;
  // The continuous distribution has no skewness from a tail of 1/3 on.
  constexpr double longest_skewed_tail = 0.3;
  // From two levels to a lone spike. The first steps are short, since the guesses are near.
  constexpr double least_arc = -16, greatest_arc = 8, tail_step = 0.03, lean_step = 0.1;
  const double depth = rounding_depth + std::log(static_cast<double>(n)),
               ssk = std::abs(target.ssk);
  const auto shape = [&](const PearsonDensity& density) {
    checkpoint();
    const PearsonCurve curve(density, false, depth);
    const Moments result = quadrature(density.step()).map(std::cref(curve)).moments();
    // With too great a lean every point rounds to the lower limit. That counts as too skewed.
    const double too_much = 2 * static_cast<double>(n);
    return result.sq > rounding * std::abs(result.mean) ? shape_of(result)
                                                        : SkewKurtosis{too_much, too_much};
  };
  const auto with_skewness = [&](double tail_arc) {
    const double tail = std::sinh(tail_arc);
    const auto density = [&](double arc) { return PearsonDensity(std::sinh(arc), tail); };
    if (ssk == 0) return density(0);
    // The search starts from the lean of the continuous distribution.
    const double low_tail = std::min(tail, longest_skewed_tail);
    const double guess = ssk * (0.5 - low_tail) / std::sqrt(1 - low_tail);
    const double greatest = 4 * std::sqrt(static_cast<double>(n) * (1 + std::abs(tail)));
    const auto excess = [&](double arc) { return shape(density(arc)).ssk - ssk; };
    const Search search{0, std::asinh(greatest), std::asinh(guess), lean_step * std::min(1.0, ssk)};
    return density(root_of_increasing(excess, search, tolerance * std::max(1.0, ssk)));
  };
  const auto excess = [&](double arc) {
    return std::log(shape(with_skewness(arc)).sku / target.sku);
  };
  const bool has_member = target.sku > least_kurtosis(ssk);
  const double guess = has_member ? std::asinh(PearsonDensity::with_shape(target).tail) : -HUGE_VAL;
  const double arc =
      root_of_increasing(excess, {least_arc, greatest_arc, guess, tail_step}, tolerance);
  return {with_skewness(arc), target.ssk < 0, depth};
}

}  // namespace

void pearson_series(SkewKurtosis target, std::size_t n, double* out) {
  const NormalSeriesQuadrature quadrature(n);
  const auto write = [&](const PearsonCurve& curve) {
    parallel_blocks(n, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        out[i] = curve.quantile(midpoint_probability(i, n), midpoint_probability(n - 1 - i, n));
      }
    });
    return shape_of(moments(out, n));
  };
  aim_model_at(target, [&](SkewKurtosis aim) { return solve_pearson(aim, n, quadrature); }, write);
}

}  // namespace asperity::detail
