// Skewness and kurtosis as a target: which pairs exist, and how to land on one exactly.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "asperity/statistics.hpp"

namespace asperity::detail {

struct SkewKurtosis {
  double ssk = 0;
  double sku = 3;
};

inline SkewKurtosis shape_of(const Moments& moments) { return {moments.ssk, moments.sku}; }

/// Pearson's bound: the least kurtosis at this skewness, which only two levels have.
inline double least_kurtosis(double ssk) { return ssk * ssk + 1; }

/// That of the gamma distribution with this skewness: one mode and an exponential tail.
inline double natural_kurtosis(double ssk) { return 3 + 1.5 * ssk * ssk; }

/// The greatest skewness of `n` points: that of one spike on a plane.
double greatest_skewness(std::size_t n);

/// The greatest kurtosis of `n` points at this skewness: that of one spike and one pit.
double greatest_kurtosis(double ssk, std::size_t n);

/// Whether the shape lies within those three limits.
bool within_limits(SkewKurtosis shape, std::size_t n);

/// The shape asked for, a missing value taking its Gaussian one. Refuses one that no distribution
/// has, or, where `n` is given, no `n` points.
SkewKurtosis checked_shape(std::optional<double> ssk, std::optional<double> sku,
                           std::optional<std::size_t> n = {});

/// A smooth curve needs a kurtosis above Pearson's bound by this fraction.
inline constexpr double curve_margin = 1e-6;

/// Refuses a shape that no smooth curve of a normal value has, to the digits of a double.
SkewKurtosis require_continuous(SkewKurtosis shape);

/// The larger relative error of the two moments; infinite for NaN.
double miss(SkewKurtosis achieved, SkewKurtosis target);

/// Whether the moments count as exact: to 1e-9, or to 12 digits where that is more.
bool is_exact(SkewKurtosis achieved, SkewKurtosis target);

/// "ssk=-3 and sku=15", with digits enough to show a miss.
std::string describe(SkewKurtosis shape);

/// Solves `exact(parameters) = target` where `exact` is costly and `solve(shape)` inverts a cheap
/// model of it, by aiming the model beside the target (Broyden's method on that aim). The last
/// call of `exact` is with the best parameters found, whose shape is returned.
template <class Solve, class Exact>
SkewKurtosis aim_model_at(SkewKurtosis target, const Solve& solve, const Exact& exact) {
  constexpr int max_steps = 12;
  constexpr double rounding = 1e-13;
  constexpr double diverged = 1e6;
  SkewKurtosis aim = target;
  auto best = solve(aim);
  SkewKurtosis now = exact(best), best_shape = now;
  double inverse[2][2] = {{1, 0}, {0, 1}};
  int setbacks = 0;
  for (int step = 0; step < max_steps && miss(best_shape, target) > rounding; ++step) {
    const double error[2] = {target.ssk - now.ssk, target.sku - now.sku};
    const double move[2] = {inverse[0][0] * error[0] + inverse[0][1] * error[1],
                            inverse[1][0] * error[0] + inverse[1][1] * error[1]};
    aim = {aim.ssk + move[0], aim.sku + move[1]};
    if (!(miss(aim, target) < diverged)) break;
    const auto parameters = solve(aim);
    const SkewKurtosis before = now;
    now = exact(parameters);
    if (miss(now, target) < miss(best_shape, target)) {
      best = parameters;
      best_shape = now;
      setbacks = 0;
    } else if (++setbacks == 2 || is_exact(best_shape, target)) {
      break;
    }
    // Kurtosis varies as the square of skewness, so its change is weighed less.
    const double change[2] = {now.ssk - before.ssk, now.sku - before.sku};
    const double weighed[2] = {change[0], change[1] / (4 * target.sku)};
    const double norm = change[0] * weighed[0] + change[1] * weighed[1];
    if (!(norm > 0)) break;
    for (int row = 0; row < 2; ++row) {
      const double defect = move[row] - inverse[row][0] * change[0] - inverse[row][1] * change[1];
      for (int column = 0; column < 2; ++column) {
        inverse[row][column] += defect * weighed[column] / norm;
      }
    }
  }
  return setbacks > 0 ? exact(best) : best_shape;
}

}  // namespace asperity::detail
