#include "heights/johnson_curve.hpp"

#include "kernels/parallel.hpp"
#include "numerics/roots.hpp"

namespace asperity::detail {
namespace {

/// Below this rate a curve is straight to rounding; above the other, S_B is a step.
constexpr double least_rate = 1e-8;
constexpr double greatest_bounded_rate = 1e9;
/// The exponent of S_U stays this far within the range of a double.
constexpr double greatest_exponent = 600;
/// The searches end at the rounding of a skewness, and of the logarithm of a kurtosis.
constexpr double skewness_rounding = 2e-15, kurtosis_rounding = 1e-14;
/// Curves of usual heights have about this much more rate than the lognormal one.
constexpr double usual_excess_rate = 0.3;

/// The values of `lean` beyond which a curve is lognormal to rounding over the range.
ValueRange lean_limits(bool bounded, double rate, ValueRange range) {
  constexpr double far = 40;
  if (bounded) return {rate * range.low - far, rate * range.high + far};
  return {-rate * range.high - far, -rate * range.low + far};
}

}  // namespace

JohnsonCurve::Affine JohnsonCurve::affine() const {
  if (!bounded_) return {gentle() ? side_ * (bend_ - 1) : 0, 2 * std::exp(-std::abs(lean_))};
  if (!gentle()) return {side_ < 0 ? -1.0 : 0.0, 1};
  return {side_ < 0 ? -1 / bend_ : -1, 1 + 1 / bend_};
}

// At one rate, skewness grows with the lean, from one lognormal curve to its mirror image. So the
// lognormal curve of the target skewness has the least rate that can reach it. From there, with
// the skewness held, a greater rate raises the kurtosis of S_U and lowers that of S_B.
JohnsonCurve solve_johnson(SkewKurtosis target, ValueRange range, const MomentsThrough& moments) {
  const double ssk_tolerance = skewness_rounding * std::max(1.0, std::abs(target.ssk));
  const double greatest_unbounded_rate = greatest_exponent / std::max(-range.low, range.high);
  const double side = target.ssk < moments({false, least_rate, 0}).ssk ? -1 : 1;

  const auto lognormal = [&](double rate) {
    const ValueRange limits = lean_limits(false, rate, range);
    return moments({false, rate, side > 0 ? limits.high : limits.low});
  };
  const double lognormal_rate =
      root_of_increasing([&](double rate) { return side * (lognormal(rate).ssk - target.ssk); },
                         {least_rate, greatest_unbounded_rate, 0.5, 0.5}, ssk_tolerance);
  const bool bounded = target.sku < lognormal(lognormal_rate).sku;

  // Each search for the lean starts from the last, at which S_B keeps the place of its step.
  JohnsonCurve last{bounded, 1, side};
  const auto with_skewness = [&](double rate) {
    checkpoint();
    const ValueRange limits = lean_limits(bounded, rate, range);
    const auto excess = [&](double lean) {
      return moments({bounded, rate, lean}).ssk - target.ssk;
    };
    const double guess =
        last.lean() * (bounded && rate > 1 ? rate / std::max(1.0, last.rate()) : 1);
    const Search search{limits.low, limits.high, guess, 0.5};
    return last = {bounded, rate, root_of_increasing(excess, search, ssk_tolerance)};
  };
  // Kurtosis spans many decades, so both it and the rate are searched by their logarithms.
  const auto excess = [&](double log_ratio) {
    const double sku = moments(with_skewness(lognormal_rate * std::exp(log_ratio))).sku;
    return (bounded ? -1 : 1) * std::log(sku / target.sku);
  };
  const double greatest_rate = bounded ? greatest_bounded_rate : greatest_unbounded_rate;
  const Search search{0, std::log(greatest_rate / lognormal_rate),
                      std::log1p(usual_excess_rate / lognormal_rate), 0.5};
  return with_skewness(lognormal_rate *
                       std::exp(root_of_increasing(excess, search, kurtosis_rounding)));
}

JohnsonFit fit_johnson(SkewKurtosis target, ValueRange range, const MomentsThrough& model,
                       const MomentsThrough& exact) {
  JohnsonFit fit{{false, least_rate, 0}, {}};
  aim_model_at(
      target, [&](SkewKurtosis aim) { return solve_johnson(aim, range, model); },
      [&](const JohnsonCurve& curve) {
        fit = {curve, exact(curve)};
        return shape_of(fit.moments);
      });
  return fit;
}

JohnsonFit fit_to_normal(SkewKurtosis target) {
  const JohnsonCurve curve = solve_johnson(target, normal_range, normal_through);
  return {curve, normal_through(curve)};
}

Moments normal_through(const JohnsonCurve& curve) {
  return normal_quadrature(curve.step()).map(curve).moments();
}

}  // namespace asperity::detail
