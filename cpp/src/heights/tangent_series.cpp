// The analytic height series of Francisco and Brunetière (2015), section 5.1.
//
// Both curves are sampled evenly between a negative and a positive limit. They are solved for a
// negative skewness, and mirrored afterwards, so that the steep end has the small, exact indices.
#include <algorithm>
#include <array>
#include <cmath>

#include "heights/families.hpp"
#include "heights/quadrature.hpp"
#include "kernels/constants.hpp"
#include "kernels/memory.hpp"
#include "kernels/moments.hpp"
#include "kernels/parallel.hpp"
#include "numerics/roots.hpp"

namespace asperity::detail {
namespace {

/// Something of each of the first four powers of the heights.
using Powers = std::array<double, 4>;

/// The integrals from 0 to y of y^k·(1 + sign·y^m + y^2m + sign·y^3m ...), for y below 1/2, where
/// the closed forms cancel.
Powers integrals_by_series(double y, int m, double sign) {
  Powers sums{};
  const double ratio = sign * std::pow(y, m);
  for (int k = 1; k <= 4; ++k) {
    double term = std::pow(y, k + 1);
    for (int j = 0; m * j < 56; ++j, term *= ratio) sums[k - 1] += term / (k + 1 + m * j);
  }
  return sums;
}

/// Eq. 21: tan x from -(1 - a)·π/2 to (1 - b)·π/2.
class Tangent {
 public:
  Tangent(double a, double b, std::size_t n)
      : low_gap_(a * pi / 2),
        high_gap_(b * pi / 2),
        last_(static_cast<double>(n - 1)),
        step_(((1 - a) + (1 - b)) * (pi / 2) / last_) {}

  /// The angle is counted from the nearer pole, which keeps the digits of the extreme heights.
  double operator()(double i) const {
    if (i < zero()) return -1 / std::tan(low_gap_ + i * step_);
    return 1 / std::tan(high_gap_ + (last_ - i) * step_);
  }

  double step() const { return step_; }
  double zero() const { return (pi / 2 - low_gap_) / step_; }

  /// Eq. 25: the integrals of the powers of |height| over x, from 0 to position `i`.
  Powers integrals(double i) const {
    const double t = std::abs((*this)(i));
    if (t < 0.5) return integrals_by_series(t, 2, -1);
    const double first = std::log1p(t * t) / 2, second = t - std::atan(t);
    return {first, second, t * t / 2 - first, t * t * t / 3 - second};
  }

 private:
  double low_gap_, high_gap_, last_, step_;
};

/// Eq. 28, the exponential series: sign(x)·(1 - exp(-|x|)), with x = 0 at position `zero`.
class Plateaus {
 public:
  Plateaus(double zero, double step) : zero_(zero), step_(step) {}

  double operator()(double i) const {
    return std::copysign(std::expm1(-step_ * std::abs(i - zero_)), i - zero_);
  }

  double step() const { return step_; }
  double zero() const { return zero_; }

  Powers integrals(double i) const {
    const double e = std::abs((*this)(i));
    if (e < 0.5) return integrals_by_series(e, 1, 1);
    const double first = step_ * std::abs(i - zero_) - e, second = first - e * e / 2;
    const double third = second - e * e * e / 3;
    return {first, second, third, third - e * e * e * e / 4};
  }

 private:
  double zero_, step_;
};

/// The shape of the `n` points in a time independent of n. As in Eq. 24, a sum is an integral in
/// closed form with corrections at its ends; a few more points are kept there, for the poles.
template <class Curve>
SkewKurtosis closed_form_shape(const Curve& curve, std::size_t n) {
  constexpr std::size_t kept = 24;
  Powers sums{};
  const auto add_point = [&](std::size_t i, double weight) {
    const double y = curve(static_cast<double>(i));
    for (double& sum : sums) sum += weight *= y;
  };
  const auto add_run = [&](std::size_t begin, std::size_t end, double sign) {
    if (end - begin <= 4 * kept) {
      for (std::size_t i = begin; i < end; ++i) add_point(i, 1);
      return;
    }
    for (std::size_t i = 0; i < kept + 3; ++i) {
      add_point(begin + i, end_weight(i, kept));
      add_point(end - 1 - i, end_weight(i, kept));
    }
    const Powers from = curve.integrals(begin + kept - 0.5), to = curve.integrals(end - kept - 0.5);
    for (int k = 0; k < 4; ++k) sums[k] += (k % 2 ? sign : 1) * (to[k] - from[k]) / curve.step();
  };
  const auto count = static_cast<double>(n);
  const auto negative = static_cast<std::size_t>(std::clamp(std::ceil(curve.zero()), 0.0, count));
  add_run(0, negative, -1);
  add_run(negative, n, 1);
  for (double& sum : sums) sum /= count;
  const auto [m, raw2, raw3, raw4] = sums;
  const double variance = raw2 - m * m;
  return {(raw3 - m * (3 * variance + m * m)) / (variance * std::sqrt(variance)),
          (raw4 - m * (4 * raw3 - m * (6 * raw2 - 3 * m * m))) / (variance * variance)};
}

constexpr double solver_tolerance = 1e-14;

/// For each `b`, one `a` gives the skewness; along that line the kurtosis falls as `b` grows.
Tangent solve_tangent(SkewKurtosis target, std::size_t n) {
  const double least = std::log(1e-9 / static_cast<double>(n)), greatest = -1e-7;
  double log_a = -1;
  const auto with_skewness = [&](double log_b) {
    const auto curve = [&](double x) { return Tangent(std::exp(x), std::exp(log_b), n); };
    const auto excess = [&](double x) { return closed_form_shape(curve(x), n).ssk - target.ssk; };
    log_a = root_of_increasing(excess, {least - 20, log_b, log_a, 0.5}, solver_tolerance);
    return curve(log_a);
  };
  const auto shortfall = [&](double log_b) {
    return std::log(target.sku / closed_form_shape(with_skewness(log_b), n).sku);
  };
  return with_skewness(root_of_increasing(shortfall, {least, greatest, -1, 1}, solver_tolerance));
}

/// For each step, one place of the zero gives the skewness, from the step on at which the zero
/// can be the first point. Along that line the kurtosis falls as the step grows.
Plateaus solve_exponential(SkewKurtosis target, std::size_t n) {
  const double middle = static_cast<double>(n - 1) / 2;
  const double even = -std::log(2 * middle), greatest = std::log(50.0);
  const auto too_skewed = [&](double log_step) {
    return target.ssk - closed_form_shape(Plateaus(0, std::exp(log_step)), n).ssk;
  };
  const double least =
      root_of_increasing(too_skewed, {even - 16, greatest, even, 1}, solver_tolerance);
  double zero = middle / (1 + target.ssk * target.ssk);
  const auto with_skewness = [&](double log_step) {
    const auto curve = [&](double x) { return Plateaus(x, std::exp(log_step)); };
    const auto excess = [&](double x) { return closed_form_shape(curve(x), n).ssk - target.ssk; };
    zero = root_of_increasing(excess, {0, middle, zero, 0.5 + zero / 4}, solver_tolerance);
    return curve(zero);
  };
  const auto shortfall = [&](double log_step) {
    return std::log(target.sku / closed_form_shape(with_skewness(log_step), n).sku);
  };
  return with_skewness(
      root_of_increasing(shortfall, {least, greatest, least + 1, 1}, solver_tolerance));
}

/// The shape nearest to `target` that the curves of `solve` have on `n` points.
template <auto solve>
SkewKurtosis nearest_shape(SkewKurtosis target, std::size_t n) {
  return closed_form_shape(solve(target, n), n);
}

/// Writes the standardised series of that shape, polished on the points themselves.
template <auto solve>
SkewKurtosis write_series(SkewKurtosis target, std::size_t n, double* out) {
  const auto write = [&](const auto& curve) {
    parallel_blocks(n, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) out[i] = curve(static_cast<double>(i));
    });
    return shape_of(moments(out, n));
  };
  const SkewKurtosis shape =
      aim_model_at(target, [n](SkewKurtosis aim) { return solve(aim, n); }, write);
  rescale(out, n, 0, 1);
  return shape;
}

/// Eq. 30: some points from each curve. With one mean and one variance for both parts, the
/// moments of Eq. 32 are plain averages, so each part can make up exactly what the other lacks.
/// The tangent's share is a quarter, as half of it would put the least kurtosis out of reach.
SkewKurtosis write_mixed(SkewKurtosis target, std::size_t n, double* out) {
  const std::size_t tangents = n / 4, rest = n - tangents;
  const double share = static_cast<double>(tangents) / static_cast<double>(n);
  const auto remainder = [&](SkewKurtosis part, double its_share) {
    return SkewKurtosis{(target.ssk - its_share * part.ssk) / (1 - its_share),
                        std::max(1.0, (target.sku - its_share * part.sku) / (1 - its_share))};
  };
  // The tangent part is kept off its own limit, to leave it room for the last correction.
  constexpr double room = 1.001;
  const SkewKurtosis lowest = nearest_shape<solve_tangent>(target, tangents);
  const SkewKurtosis wanted = remainder({lowest.ssk, room * lowest.sku}, share);
  const SkewKurtosis exponential = write_series<solve_exponential>(wanted, rest, out + tangents);
  Buffer<double> tangent(tangents);
  write_series<solve_tangent>(remainder(exponential, 1 - share), tangents, tangent.data());
  // Merged in place: the writing never overtakes the exponential part, at the end of `out`.
  for (std::size_t i = 0, t = 0, e = tangents; t < tangents; ++i) {
    out[i] = e == n || tangent[t] <= out[e] ? tangent[t++] : out[e++];
  }
  return shape_of(moments(out, n));
}

/// Eq. 17 chooses by fixed lines in the plane. What each curve reaches is a surer guide.
void write_negatively_skewed(SkewKurtosis target, std::size_t n, double* out) {
  constexpr double model_error = 1e-7;
  const double tangent_miss = miss(nearest_shape<solve_tangent>(target, n), target);
  if (tangent_miss < model_error && is_exact(write_series<solve_tangent>(target, n, out), target)) {
    return;
  }
  const SkewKurtosis exponential = nearest_shape<solve_exponential>(target, n);
  const double exponential_miss = miss(exponential, target);
  if (exponential_miss < model_error &&
      is_exact(write_series<solve_exponential>(target, n, out), target)) {
    return;
  }
  // Each of the two parts needs points enough for a shape of its own.
  constexpr std::size_t fewest_to_mix = 16;
  const bool between = exponential.sku < target.sku * (1 + model_error) && n >= fewest_to_mix;
  if (between &&
      miss(write_mixed(target, n, out), target) < std::min(tangent_miss, exponential_miss)) {
    return;
  }
  if (tangent_miss < exponential_miss) {
    write_series<solve_tangent>(target, n, out);
  } else {
    write_series<solve_exponential>(target, n, out);
  }
}

}  // namespace

void tangent_series(SkewKurtosis target, std::size_t n, double* out) {
  write_negatively_skewed({-std::abs(target.ssk), target.sku}, n, out);
  if (target.ssk <= 0) return;
  std::reverse(out, out + n);
  shift_and_scale(out, n, 0, -1, out);
}

}  // namespace asperity::detail
