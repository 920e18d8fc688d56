// The sorted heights that a method places on a surface.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "asperity/options.hpp"
#include "asperity/statistics.hpp"
#include "heights/drawing.hpp"
#include "kernels/memory.hpp"

namespace asperity::detail {

/// Heights in increasing order, with mean 0 and rms 1.
struct HeightSeries {
  Buffer<double> values;
  /// What was asked: the options' values, or the series' own for measured heights and quantiles.
  double ssk = 0;
  double sku = 3;
  /// Whether the heights were given, and none of them was negative.
  bool positive = false;
  /// Set where the values miss those moments.
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  /// The moments in the scale in which the heights were given.
  Moments own;
};

/// Whether the options ask for any shape of the height distribution.
inline bool asks_for_shape(const Options& options) {
  return options.ssk || options.sku || !std::holds_alternative<std::monostate>(options.heights);
}

inline const char* name_of(Family family) {
  return family == Family::johnson ? "johnson" : family == Family::pearson ? "pearson" : "tangent";
}

/// For `Report::heights`. `family` serves where the options name none.
const char* name_of_heights(const Options& options, Family family = Family::johnson);

/// The `n` heights that `options.ssk`, `sku` and `heights` ask for; normal quantiles where they
/// ask for none. `family` serves where only ssk or sku is given. Refuses what no `n` points can
/// have.
HeightSeries make_height_series(const Options& options, std::size_t n,
                                Family family = Family::johnson, Extremes extremes = {});

}  // namespace asperity::detail
