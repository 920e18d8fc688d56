// The heights of a request, in the forms that methods need. Each records them in the report.
#pragma once

#include <optional>

#include "heights/johnson_curve.hpp"
#include "heights/series.hpp"
#include "planning/plan.hpp"

namespace asperity::detail {

/// The sorted, standardised heights. `family` serves where only ssk or sku is given.
template <class T>
Buffer<T> exact_heights(Request<T>& request, Family family = Family::johnson);

/// Whether `refined` may impose the moments alone: they are asked for, or no `heights` are named
/// beside ssk or sku.
bool may_free_heights(const Options& options);

/// The skewness and kurtosis of such a request.
template <class T>
SkewKurtosis asked_moments(Request<T>& request);

/// The shape for a method that translates normal values, or none for Gaussian heights. Refuses
/// any `heights` but Johnson's system and, where `or_pearson`, Pearson's.
template <class T>
std::optional<SkewKurtosis> shape_to_translate(Request<T>& request, bool or_pearson = false);

/// Passes near-normal values through a Johnson curve, in place.
class JohnsonTranslation {
 public:
  /// Where `exact`, the curve is fitted anew to the values of each call. Without a shape, it is
  /// a straight line.
  JohnsonTranslation(std::optional<SkewKurtosis> shape, bool exact);

  /// Takes values of mean 0 and rms 1, and leaves them with `scale`. Returns the shape that they
  /// have instead, where an exact one was missed.
  template <class T>
  std::optional<SkewKurtosis> operator()(T* z, std::size_t n, Scale scale) const;

  /// Tells of such a miss.
  void warn(const char* what, const std::optional<SkewKurtosis>& instead, Report& report) const;

 private:
  std::optional<SkewKurtosis> shape_;
  std::optional<JohnsonFit> of_normal_;
};

/// The series of `n` heights that the options ask for. Where it misses them, the report says so.
HeightSeries reported_series(const Options& options, std::size_t n, Report& report,
                             Family family = Family::johnson, Extremes extremes = {});

}  // namespace asperity::detail
