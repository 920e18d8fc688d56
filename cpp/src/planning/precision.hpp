#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "asperity/report.hpp"
#include "kernels/checks.hpp"
#include "kernels/transform.hpp"

namespace asperity::detail {

/// Refuses a mean and rms height that `T` cannot hold, and warns where it holds them coarsely.
template <class T>
void check_precision(Scale scale, std::size_t n, Report& report) {
  using Limits = std::numeric_limits<T>;
  constexpr bool single = std::is_same_v<T, float>;
  const char* type = single ? "float32" : "float64";
  const double highest = std::abs(scale.offset) + 2 * scale.factor * std::sqrt(n);
  if (!(highest < Limits::max() && scale.factor > Limits::min() / Limits::epsilon())) {
    refuse("sq=", scale.factor, " with mean=", scale.offset, " is beyond the range of ", type,
           ": choose another unit.");
  }
  const double step = Limits::epsilon() * std::abs(scale.offset) / scale.factor;
  // In Sq. It adds a ten-millionth to the variance.
  constexpr double harmless_step = 1e-3;
  if (step < harmless_step) return;
  const std::string cause =
      text("Beside mean=", scale.offset, ", ", type, " holds heights only in steps of up to ", step,
           " times sq=", scale.factor, ": use a smaller mean", single ? " or float64." : ".");
  if (step > 1) refuse(cause);
  report.warnings.push_back(cause);
}

}  // namespace asperity::detail
