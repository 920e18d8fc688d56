// Johnson's translation curves, and the one that gives some values a skewness and a kurtosis.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "heights/quadrature.hpp"
#include "heights/skew_kurtosis.hpp"

namespace asperity::detail {

/// An increasing curve of a standardised value u. Up to an offset and a scale, chosen so that no
/// digits are lost, it is S_U, sinh(rate·u + lean), or S_B, 1/(1 + exp(lean - rate·u)).
/// Skewness grows with `lean`. Both become the lognormal S_L at a large `lean`, and a straight
/// line at a small `rate`.
class JohnsonCurve {
 public:
  JohnsonCurve(bool bounded, double rate, double lean)
      : bounded_(bounded),
        rate_(rate),
        lean_(lean),
        side_(lean < 0 ? -1 : 1),
        bend_(std::exp((bounded ? -1 : -2) * std::abs(lean))) {}

  double operator()(double u) const {
    if (bounded_ && !gentle()) return side_ / (1 + std::exp(side_ * (lean_ - rate_ * u)));
    const double x = std::clamp(side_ * rate_ * u, -700.0, 700.0);
    if (gentle()) {
      const double rise = std::expm1(x);
      return side_ * rise * (bounded_ ? 1 / (1 + bend_ * (1 + rise)) : 1 + bend_ * std::exp(-x));
    }
    const double e = std::exp(x);
    return side_ * (e - bend_ / e);
  }

  bool bounded() const { return bounded_; }
  double rate() const { return rate_; }
  double lean() const { return lean_; }
  Step step() const { return bounded_ ? Step{lean_ / rate_, 1 / rate_} : Step{}; }

  struct Affine {
    double offset, scale;
  };
  /// The curve is offset + scale·f, with f the formula of S_U or S_B above.
  Affine affine() const;

 private:
  /// Below this the plain formulas lose digits to cancellation.
  static constexpr double gentle_rate = 0.1;
  bool gentle() const { return rate_ < gentle_rate; }

  bool bounded_;
  double rate_, lean_, side_, bend_;
};

/// The moments of some fixed values, of mean 0 and rms 1, after they have gone through a curve.
using MomentsThrough = std::function<Moments(const JohnsonCurve&)>;

/// The least and the greatest of those values.
struct ValueRange {
  double low, high;
};

/// The curve that gives the values the target shape, or else the nearest. It brackets both
/// parameters, so it needs no start and cannot diverge, but calls `moments` a few hundred times.
JohnsonCurve solve_johnson(SkewKurtosis target, ValueRange range, const MomentsThrough& moments);

struct JohnsonFit {
  JohnsonCurve curve;
  /// Of the values through the curve, by the last call of `exact`. The shape may miss the target.
  Moments moments;
};

/// The same in a few calls of `exact`, given a cheap `model` of it. Where the model is too poor
/// to lead to the target, the moments of the result show it.
JohnsonFit fit_johnson(SkewKurtosis target, ValueRange range, const MomentsThrough& model,
                       const MomentsThrough& exact);

/// The moments of the standard normal distribution through a curve.
Moments normal_through(const JohnsonCurve& curve);

inline constexpr ValueRange normal_range{-normal_reach, normal_reach};

/// The curve that gives the standard normal distribution itself the target shape.
JohnsonFit fit_to_normal(SkewKurtosis target);

}  // namespace asperity::detail
