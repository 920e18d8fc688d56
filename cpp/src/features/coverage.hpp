// The fraction of a surface that marks cover.
#pragma once

#include <cstddef>
#include <vector>

#include "features/raster.hpp"

namespace asperity::detail {

/// Counts on probe points of its own, so the result does not depend on the grid's steps.
class Coverage {
 public:
  /// Starts with the marks that the pattern has. `expected` sets the number of probes.
  Coverage(const Pattern& pattern, const Grid& grid, double expected);

  void add(const Mark& mark);
  double share() const { return static_cast<double>(count_) / static_cast<double>(probes_.size()); }

 private:
  const Pattern& pattern_;
  Grid probes_;
  Raster raster_;
  std::vector<bool> covered_;
  std::vector<Mark> images_;
  std::size_t count_ = 0;
};

/// Adds `mark(0)`, `mark(1)` and so on, at least one, until they come nearest to `coverage`.
/// Returns what they cover.
double add_until_covered(Pattern& pattern, const Grid& grid, double coverage,
                         const std::function<Mark(std::size_t)>& mark);

/// Whether a coverage is as near as probes can tell.
inline bool is_near_coverage(double covered, double asked) {
  constexpr double probe_scatter = 0.004;
  return std::abs(covered / asked - 1) <= probe_scatter;
}

/// Warns where the marks, such as "dimples", miss their coverage by more than 2% of it.
void judge_coverage(const char* what, double covered, double asked, Report& report);

}  // namespace asperity::detail
